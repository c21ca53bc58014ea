"""Measuring the checker's own error rates, on cases whose answers are known."""
