"""The methods that give the runtime T.

`pseudocode`, `literal` (with `dead_ends`), `static` and `all_colourings` follow the paper step by
step. `exact`, `rational`, `distribution` and `fast` rest on `reduction`, of which the others know
nothing.
"""
