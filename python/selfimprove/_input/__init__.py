"""The one door through which all that a user passes comes in."""
