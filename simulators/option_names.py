"""The names of the orders and engines. It imports no library, so --help lists them quickly."""

from collections.abc import Iterable

# An order's place here is part of its seed, so a new one goes at the end.
ORDERS = ("bfs", "dfs", "dfs-scan", "traversal", "random", "given", "bfs-tree", "degeneracy")
WITHOUT_START = ("random", "given", "degeneracy")  # these need not be traversals
BREADTH_FIRST = ("bfs", "bfs-tree")
ENGINES = ("fast", "literal", "pseudocode")  # the fastest first


def check_choice(what: str, choice: object, known: Iterable[str]) -> None:
    if not isinstance(choice, str) or choice not in known:
        raise ValueError(f"unknown {what} {choice!r}; use one of {', '.join(known)}")
