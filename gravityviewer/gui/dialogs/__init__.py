"""The window's questions."""
