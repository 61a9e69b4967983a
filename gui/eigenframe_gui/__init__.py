"""The window and the reports. Nothing in this package is public API."""
