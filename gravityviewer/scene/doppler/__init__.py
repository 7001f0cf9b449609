"""The Doppler gravity tab's view and content."""
