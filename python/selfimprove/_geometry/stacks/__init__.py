"""The triangulations of a stack or of a long table."""
