"""Graphs: the type, named families, insertion orders and path lengths."""
