"""The four algorithms on one graph: `analyse()` and the `graph` command."""
