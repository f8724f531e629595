"""The released rules of `gme embed`, `map`, `cluster`, `compare` and `sweep`, frozen. Nothing new goes here."""
