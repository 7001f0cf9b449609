"""The Water tab's view and content."""
