"""Getting jobs done: worker processes, checkpoints, and an optional Dask cluster."""
