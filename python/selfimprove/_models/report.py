"""The report on a model's state and its last call."""

import dataclasses

from .._display.html import table


@dataclasses.dataclass(frozen=True, kw_only=True, repr=False)
class Report:
    """What a model has learned, and how it solved its last call.

    Attributes
    ----------
    phase : {"training", "limiting", "frozen"}
        A live model is "training" until it uses what it learned, and then "limiting".
    strategy : {"general", "window", "buckets", "ordered", "repair", "entropy"}
        The one that solved most instances of the last call. "general" uses nothing learned.
    rounds : int
        Instances learned from.
    sources : int
        Sources known.
    model_bytes : int
        Memory that the learned state takes.
    entropy_bits : float or None
        The entropy of an item's position in the typical instance, estimated on rounds that the
        model was not built on. None until the training has ended. This and the fields below are
        None under any method but "entropy".
    comparisons : float or None
        Comparisons, or geometric predicates, for each item present in the last call.
    epsilon : float or None
        The one in effect.
    memory_limited : bool or None
        Whether `memory_limit` has shortened the training, and so lowered `epsilon`.
    over_budget : int or None
        Instances of the last call that hit the work budget, and were solved from scratch.
    """

    phase: str
    strategy: str
    rounds: int
    sources: int
    model_bytes: int
    entropy_bits: float | None = None
    comparisons: float | None = None
    epsilon: float | None = None
    memory_limited: bool | None = None
    over_budget: int | None = None

    def __repr__(self) -> str:
        fields = ", ".join(f"{name}={value!r}" for name, value in self._fields())
        return f"{type(self).__name__}({fields})"

    def _repr_html_(self) -> str:
        return table(type(self).__name__, self._rows())

    def _fields(self) -> list[tuple[str, object]]:
        return [(name, value) for name, value in vars(self).items() if value is not None]

    def _rows(self) -> list[tuple[str, str]]:
        formats = {int: ",", float: ".3g"}
        return [(name, format(v, formats.get(type(v), ""))) for name, v in self._fields()]
