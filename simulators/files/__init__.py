"""A user's own graph: from a file or a Python object to arrays, keeping the vertices' names.

Bad input raises ValueError with a message for the user. What is merged or dropped becomes a note.
"""

TABLES = ("edges", "adjacency", "biadjacency", "adjlist", "sif")
FORMATS = (*TABLES, "dimacs", "metis", "mtx", "pajek", "gml", "graphml", "graph6")
