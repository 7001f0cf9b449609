"""Turns a View, a frozen description of what is wanted, into a Scene: arrays ready to draw."""
