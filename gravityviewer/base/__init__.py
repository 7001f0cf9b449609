"""Helpers that know nothing about gravity."""
