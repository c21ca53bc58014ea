"""The names of the orders and engines. This imports nothing, so that --help can list them quickly."""

# An order's place here is part of its seed, so a new one goes at the end.
ORDERS = ("bfs", "dfs", "dfs-scan", "traversal", "random", "given", "bfs-tree")
BREADTH_FIRST = ("bfs", "bfs-tree")
ENGINES = ("fast", "literal")
