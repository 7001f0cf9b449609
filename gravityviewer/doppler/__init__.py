"""Vertical gravity from line-of-sight accelerations.

Equation numbers are those of Kunze, "Local Harmonic Analysis of Planetary Doppler Gravity Data".
"""
