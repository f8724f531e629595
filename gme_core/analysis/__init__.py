"""One analysis from frozen settings, and what several analyses tell together."""
