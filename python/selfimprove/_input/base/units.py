"""Units, as pint, astropy and their like attach them. None is converted, as that would round."""

import sys
from typing import Any

from ..._support.extras import is_instance

# The formats in which pint may have displayed a unit.
_FORMATS = [short + style for short in ("", "~") for style in ("", "D", "P", "C", "H", "L", "Lx")]


class _PintName(str):
    """The name of a pint unit, which does not change with the format that pint displays."""

    unit: Any

    def __reduce__(self) -> tuple[type[str], tuple[str]]:
        return str, (str(self),)


def unit_of(container: object) -> str | None:
    """Return the name of a quantity's unit."""
    for name in "units", "unit":
        unit = getattr(container, name, None)
        # A string is only a note, such as a netCDF file's, or the resolution of times.
        if unit is not None and not isinstance(unit, str | bytes):
            return _name(unit)
    return None


def _name(unit: object) -> str:
    if not is_instance(unit, "pint.facets.plain", "PlainUnit"):
        return str(unit)
    util = sys.modules["pint.util"]
    factors = sorted(util.to_units_container(unit).items())  # N * m is the same unit as m * N
    name = _PintName(util.UnitsContainer(dict(factors)))
    name.unit = unit
    return name


def check_unit(name: str, unit: str | None, other: str, expected: str | None) -> None:
    """Refuse two units that differ. Numbers without a unit are taken to have the other unit."""
    if unit is None or expected is None or unit == expected:
        return
    if not _is_displayed_as(unit, expected) and not _is_displayed_as(expected, unit):
        raise ValueError(
            f"{name} is in {unit} and {other} in {expected}: convert {name} to {expected} first"
        )


def _is_displayed_as(name: str, text: str) -> bool:
    """An older pickle has its unit as pint displayed it, and other libraries use symbols."""
    if not isinstance(name, _PintName) or isinstance(text, _PintName):
        return False
    return any(format(name.unit, style) == text for style in _FORMATS)
