"""Buckling and vibration."""
