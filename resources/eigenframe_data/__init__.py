"""Icons, catalogues and example projects, read through importlib.resources."""
