"""Check runtime theorems by exact computation and Monte Carlo."""
