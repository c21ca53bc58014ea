"""From measurements to verdicts. Nothing here simulates; docs/decisions.md states the rules."""
