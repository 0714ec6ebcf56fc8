"""Exact dynamic programs. They work in true costs, so that a large K costs them no digits."""
