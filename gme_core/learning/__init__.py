"""Studies of a view, and what only several views together can tell."""
