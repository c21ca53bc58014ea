"""The routes to the runtime T.

`pseudocode`, `literal` and `all_colourings` follow the paper step by step. `exact`, `distribution`
and `fast` rest on `reduction`, of which the first three know nothing.
"""
