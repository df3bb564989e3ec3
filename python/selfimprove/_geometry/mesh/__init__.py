"""The arrays of a mesh: as the library reads them, as users see them, and in other packages."""
