"""Gravity models, their reference fields, and the quantities computed from them. All in SI units."""
