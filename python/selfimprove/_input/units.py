"""Units, as pint, astropy and their like attach them. None is converted, as that would round."""


def unit_of(holder: object) -> str | None:
    """Return the name of a quantity's unit."""
    for name in "units", "unit":
        unit = getattr(holder, name, None)
        # A string is only a note, such as a netCDF file's, or the resolution of times.
        if unit is not None and not isinstance(unit, str | bytes):
            return str(unit)
    return None


def check_unit(name: str, unit: str | None, other: str, expected: str | None) -> None:
    """Refuse two units that differ. Bare numbers are taken to be in the other's."""
    if unit is not None and expected is not None and unit != expected:
        raise ValueError(
            f"{name} is in {unit} and {other} in {expected}: convert {name} to {expected} first"
        )
