"""A proof as a reader or another solver can check it. Nothing here uses the prover."""
