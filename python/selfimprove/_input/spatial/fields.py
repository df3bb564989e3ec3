"""Values at the points of a mesh, to interpolate."""

from typing import Any

from ..._support.arrays import Array
from ..arguments.numbers import nearest_floats, read_numbers
from ..base.data import Data
from ..base.units import check_unit


def read_field_values(values: Any, points: tuple[int, ...]) -> Data:
    """Read a row for each of some points: those of an instance, or of each round of a stack."""
    data = read_numbers("values", values, "hold numbers", "biufc")
    shape = data.values.shape
    if shape[: len(points)] != points:
        each = " points in each of ".join(map(str, points[::-1]))
        each += " rounds" if len(points) > 1 else " points"
        raise ValueError(f"values must have a row for each of {each}, not {shape}")
    return data


def read_fields(values: Any, fill_value: Any, *points: int) -> list[tuple[Array, float]]:
    """Return doubles and a fill value for the real part, and for the imaginary part if any.

    Large integers become the nearest doubles, as all arithmetic on them rounds.
    """
    data = read_field_values(values, points)
    fill = read_fill_value(fill_value, data)
    parts = ("real", "imag") if data.values.dtype.kind == "c" else ("real",)
    return [(_part(data, part), float(_part(fill, part))) for part in parts]


def read_fill_value(fill_value: Any, data: Data) -> Data:
    """Read one number, which must be compatible with the dtype and the unit of the values."""
    is_complex = data.values.dtype.kind == "c"
    wanted, dtypes = ("hold numbers", "biufc") if is_complex else ("hold real numbers", "biuf")
    fill = read_numbers("fill_value", fill_value, wanted, dtypes)
    if shape := fill.values.shape:
        raise ValueError(f"fill_value must be one number, not an array of shape {shape}")
    check_unit("fill_value", fill.kind.unit, "the values", data.kind.unit)
    return fill


def _part(data: Data, name: str) -> Array:
    return nearest_floats(data._replace(values=getattr(data.values, name)))
