"""A model and its loads as arrays, checked and numbered."""
