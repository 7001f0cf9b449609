"""Spherical-harmonic synthesis on an ellipsoid. docs/synthesis.md derives the method."""
