"""Superseded by `symbols`."""

SYMBOLS = {"lam": "λ", "lam_star": "λ*", "ell": "ℓ", "eta": "η", "mu": "μ", "pi": "π", "x0": "X₀"}
