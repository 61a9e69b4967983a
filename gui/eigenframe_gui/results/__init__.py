"""The result views.

figures/    results on the frame, as overlays that need no widget, so that reports paint the same pictures
pages/      the controls for each kind of result; `pages.page.Page` is what a new kind implements
details/    tables, plots and the gallery, for the bottom dock
panel       `ResultsPanel`, which chooses the result, shows its page and hands its overlays to the canvas
"""
