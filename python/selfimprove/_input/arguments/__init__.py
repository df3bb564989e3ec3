"""Reads the arguments that both jobs take: numbers, source ids and options."""
