"""Predicting labels from those of a few nodes, and scoring the predictions."""
