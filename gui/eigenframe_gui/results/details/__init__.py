"""Tables, plots and the gallery, for the bottom dock."""
