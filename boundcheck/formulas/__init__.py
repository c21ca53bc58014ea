"""Reading, evaluating and printing a formula. Nothing here knows of claims."""
