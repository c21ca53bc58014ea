"""Incremental 2-colouring by randomized local search: graphs, orders and four routes to T."""
