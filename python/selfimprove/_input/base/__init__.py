"""What all input conversion shares: `Data`, dtypes, exact casts, units, labels and errors."""
