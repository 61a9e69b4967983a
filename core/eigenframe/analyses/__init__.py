"""A model goes in and a frozen result comes out."""
