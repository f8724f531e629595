"""What an analysis does to data first: filters, scales, blanks, wild values and weights."""
