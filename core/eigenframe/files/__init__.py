"""The project file, importers and tables."""
