"""Readers for model files and users' tables. docs/formats.md lists what they accept."""
