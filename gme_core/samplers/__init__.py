"""Samplers: each turns data into one symmetric matrix Q. A new one is a new file in this folder."""
