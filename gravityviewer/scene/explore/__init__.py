"""The Explore tab's view and content."""
