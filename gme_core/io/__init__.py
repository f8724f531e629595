"""Reading files and Python objects into data sets, and writing results out."""
