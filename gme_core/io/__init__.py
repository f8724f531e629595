"""Reading files and Python objects into data sets."""
