"""Graphs, point clouds and distance matrices, and the conversions between them."""
