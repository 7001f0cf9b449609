"""One module or folder for each tab, and what they share."""
