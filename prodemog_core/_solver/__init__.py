"""The search, curves and laws, statistics and root finding."""
