"""Past the grid: orders read from closed forms, proofs on chains, and formulas found from values."""
