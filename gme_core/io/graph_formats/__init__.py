"""Readers for the files of graph programs, one format a module. `recognition.read_graph_file` is the way in."""
