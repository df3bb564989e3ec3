"""Triangulations, and the queries on them."""
