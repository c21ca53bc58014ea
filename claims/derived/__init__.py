"""The ten results for all sizes, with explicit constants. docs/derivation.md has the outline."""
