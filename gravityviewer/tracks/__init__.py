"""A planet's gravity spectrum from measurements along arcs.

Equation numbers are those of Wagner and Colombo, "Gravitational Spectra from Direct Measurements".
"""
