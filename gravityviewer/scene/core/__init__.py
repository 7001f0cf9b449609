"""What every tab's view and content are made of."""
