"""P, the convex hull of the feasible (x, y): its cuts and its facets."""
