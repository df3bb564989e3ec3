"""Sorts and ranks."""
