"""Exact quantities, netted demand, time limits and progress, and numbers as text."""
