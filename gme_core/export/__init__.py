"""Results as files: tables, graphs for Gephi, the Embedding Projector pair, and pictures."""
