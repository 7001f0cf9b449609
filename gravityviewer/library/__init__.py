"""Finds models: bundled, opened and downloaded."""
