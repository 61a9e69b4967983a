"""The tools that edit a model on the canvas, and the commands that go with them.

A tool (`base.CanvasTool`) holds its settings and at most one gesture, which Esc drops without changing the model.
Each finished gesture is one call of `eigenframe.model.edits` and one undo step. `toolbox.Toolbox` keeps the tools and
shows the current one's settings in the strip above the canvas. `commands.commands` is all that the window needs.
"""
