"""From text to a table, and from a table to edges, points, a matrix or node labels."""
