"""The top eigenpairs of Q, the gap among them, and the embedding."""
