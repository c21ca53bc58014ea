"""Cutting a claim into jobs, and doing one. Only here is a claim's own code run."""
