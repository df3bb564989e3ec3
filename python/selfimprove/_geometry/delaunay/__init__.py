"""The triangulation of one instance, in the plane or in a periodic box."""
