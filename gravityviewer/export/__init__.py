"""Writes scenes to files: figures, animations, grids and tables. Every file is written atomically."""
