"""The worker, and how the window's parts hand it their work."""
