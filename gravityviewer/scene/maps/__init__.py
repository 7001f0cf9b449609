"""Draws a layer as a map: projections, sampling, colours, contours and overlays."""
