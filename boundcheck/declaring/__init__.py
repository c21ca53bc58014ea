"""What a user writes: claims, forms, formulas, grids and front matter; and finding a suite."""
