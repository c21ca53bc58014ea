"""The names of the orders and engines. This imports nothing, so that --help can list them quickly."""

ORDERS = ("bfs", "dfs", "dfs-scan", "traversal", "random", "given")
ENGINES = ("fast", "literal")
