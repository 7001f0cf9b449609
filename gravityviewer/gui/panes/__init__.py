"""The widgets that show a scene: maps, plots and tables."""
