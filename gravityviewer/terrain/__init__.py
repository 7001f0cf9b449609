"""Gravity with the terrain: the true geoid, Bouguer and isostatic maps, the crust, and admittance."""
