"""`Data`, the common form that every container is read into."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from ..._support.arrays import Array


class Kind(NamedTuple):
    """What values stand for. Only those of one kind can be compared."""

    name: str
    unit: str | None = None
    # If the values are integer codes: the categories or the pandas dtype that they stand for.
    coded: object = None


NUMBERS, TEXT, BYTES = Kind("numbers"), Kind("text"), Kind("bytes")
TIMES, ZONED_TIMES, DURATIONS = Kind("times"), Kind("times in a zone"), Kind("durations")
GEOMETRIES = Kind("geometries")  # Shapely's, which only coordinates may be

_KINDS = dict.fromkeys("biufc", NUMBERS) | {"U": TEXT, "S": BYTES, "M": TIMES, "m": DURATIONS}
_NAN_VALUES = {"f": "nan", "c": "nan", "m": "NaT", "M": "NaT"}


def kind_of(values: Array) -> Kind:
    """Return the kind that an array's dtype implies."""
    return _KINDS.get(values.dtype.kind) or Kind(str(values.dtype))


class Data(NamedTuple):
    """Values, exactly as they were given.

    They are Python's own objects if they are strings, geometries, or numbers that no dtype holds.
    """

    values: Array
    kind: Kind
    # True where a value is absent, and so arbitrary. NaN and NaT are absent too, unless objects.
    mask: Array | None = None
    origin: str = ""  # the column that the first of them came from, for a message

    @property
    def has_nan(self) -> bool:
        """Whether the dtype has a value that means absent: NaN or NaT."""
        return self.values.dtype.kind in _NAN_VALUES

    def absent(self) -> Array:
        """Tell for each value whether it is absent."""
        is_nan = self.values != self.values if self.has_nan else np.zeros(self.values.shape, bool)
        return np.asarray(is_nan if self.mask is None else is_nan | self.mask)

    def placeholder(self) -> object:
        """Return the value to put where one is absent."""
        if self.values.dtype.kind == "O":
            return {TEXT: "", BYTES: b""}.get(self.kind, 0)
        if self.has_nan:
            return np.array(_NAN_VALUES[self.values.dtype.kind], self.values.dtype)[()]
        return np.zeros((), self.values.dtype)[()]

    def filled(self) -> "Data":
        """Put the placeholder where the mask is set, and drop the mask if that is NaN or NaT."""
        if self.mask is None or not self.mask.any():
            return self._replace(mask=None)
        values = self.values.copy()
        values[self.mask] = self.placeholder()
        return self._replace(values=values, mask=None if self.has_nan else self.mask)

    def masking(self, mask: Array) -> "Data":
        """Return the data with more values absent."""
        return self._replace(mask=mask if self.mask is None else self.mask | mask)

    def measured_in(self, unit: str | None) -> "Data":
        """Return the data with a unit attached, unless that is None."""
        return self if unit is None else self._replace(kind=Kind(f"numbers in {unit}", unit))


def item_name(position: int, shape: tuple[int, ...]) -> str:
    """Name an item by its position in the flattened array."""
    if not shape:
        return "it"
    index = [int(i) for i in np.unravel_index(position, shape)]
    return f"item {index[0] if len(index) == 1 else index}"


@contextmanager
def error_context(location: str) -> Iterator[None]:
    """Prefix the message of a TypeError or a ValueError with where in the input it arose."""
    try:
        yield
    except (TypeError, ValueError) as error:
        if type(error) not in (TypeError, ValueError):
            raise
        raise type(error)(f"{location}: {error}") from None
