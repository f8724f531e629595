"""What a visitor's session holds: choices, the URL, the data and the selection."""
