"""Many items: one fleet, and one table of orders."""
