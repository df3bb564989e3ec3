"""What the cells of a picture are filled with."""

from typing import Any

import numpy as np

from ..._support.extras import optional
from ..arguments.numbers import nearest_floats, read_numbers
from ..containers.nested import shape_of


def read_fill(color: Any, cells: int) -> dict[str, Any]:
    """Return the keyword of a Matplotlib collection for one colour, or a colour or value each."""
    if color is None:
        return {"facecolor": "none"}
    shape, matplotlib = shape_of(color), optional("matplotlib.colors")
    # As in Matplotlib's scatter, three or four numbers are values if there are that many cells.
    if isinstance(color, str) or (shape != (cells,) and matplotlib.is_color_like(color)):
        return {"facecolor": color}
    are_names = shape == (cells,) and isinstance(next(iter(color), None), str)
    if are_names or shape in ((cells, 3), (cells, 4)):
        return {"facecolor": list(color)}
    data = read_numbers("color", color, "hold numbers", "biufc")
    if data.values.shape != (cells,):
        raise ValueError(
            f"color must be one colour, or have a value or a colour for each of {cells} points,"
            f" not shape {data.values.shape}"
        )
    if data.values.dtype.kind == "c":
        raise TypeError("color must be real: take abs() or numpy.angle() of it")
    return {"array": np.ma.masked_invalid(nearest_floats(data))}
