"""The errors for objects that cannot be read. Each says what to pass instead."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

_EXPECTED = ". Expected "
_VALUES = "numbers, strings, dates, datetimes or durations, with None for what is missing"


def unreadable_error(thing: object, location: str) -> TypeError:
    """Return the error for an object that is neither a value nor a container of some."""
    problem = f"{location} is a {type(thing).__name__} ({thing!r:.40})"
    if isinstance(thing, list | tuple) or isinstance(getattr(thing, "shape", None), tuple):
        problem += ": make one list of all the rows"
    elif hasattr(thing, "__iter__"):
        problem += ": make a list of its values, as with list(...)"
    elif hasattr(thing, "__float__"):
        problem += ": convert it with float() or astype(float), if it may be rounded"
    return TypeError(f"{problem}{_EXPECTED}{_VALUES}")


@contextmanager
def expecting(forms: str) -> Iterator[None]:
    """Make any `unreadable_error` say that these forms are expected, and not values to sort."""
    try:
        yield
    except TypeError as error:
        problem, found, _ = str(error).rpartition(_EXPECTED)
        if not found:
            raise
        raise TypeError(f"{problem}{_EXPECTED}{forms}") from None


def check_one_array(given: Any) -> None:
    """Refuse an object that stands for several arrays, whichever library it is from."""
    cls = type(given)
    if any(base.__name__.endswith(("GroupBy", "Resampler")) for base in cls.__mro__):
        raise TypeError(
            f"a {cls.__name__} has been split into groups already: pass the columns themselves, "
            'and the key column as by=, as in rank(table["value"], by=table["day"])'
        )
    for attribute in "data_vars", "variables":  # xarray's, and netCDF's
        if hasattr(cls, attribute):
            names = [*getattr(given, attribute)] or ["name"]
            raise TypeError(
                f"a {cls.__name__} is not one array: pass one of its variables, as in "
                f"data[{names[0]!r}], or join several with to_dataarray() or numpy.stack"
            )
