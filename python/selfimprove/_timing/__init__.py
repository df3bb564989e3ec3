"""`compare`, which times and checks the library on a user's data."""
