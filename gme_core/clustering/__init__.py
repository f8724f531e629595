"""Clusters of a view, and scores for them."""
