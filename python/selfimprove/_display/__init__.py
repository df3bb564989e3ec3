"""What notebooks and figures show."""
