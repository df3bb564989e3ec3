"""Sorting."""

from functools import lru_cache
from typing import Any

import numpy as np
from numpy import ndarray
from numpy.ma import MaskedArray
from numpy.typing import ArrayLike, NDArray

from .._input.base.dtypes import SORTABLE
from .._input.ordering.keys import By, read_keys
from .._input.ordering.values import Values, read_table_values, read_values
from .._models.grouping import Grouping, find_groups
from .._models.model import Method, Model, for_one_instance
from .._native.buffers import address
from .._native.header import SI_DESCENDING
from .._support.arrays import Array
from .calls import ARGSORT, SORT, Missing, Ties, binning, ranking
from .rows import as_stack, can_write_directly, check_out
from .small import MAX_BYTES, Call


class Sorter(Model):
    """A sorter that learns from every instance it sorts, until it is frozen.

    Its answers equal NumPy's stable sort from the first call on, for any dtype at any time.
    Calls on a live sorter run one at a time, and calls on a frozen one run in parallel.

    Parameters
    ----------
    method : {"auto", "general", "entropy"}
        "auto" picks the fastest strategy for the data. "general" learns nothing. "entropy" is the
        paper's sorter. It makes few comparisons if each source keeps to a few ranks, and otherwise
        more than a merge sort.
    threads : int, optional
        The most threads that a call may use. By default, every core of the process.
    seed : int
        Seeds the random choices, which change the time but never the answer.
    epsilon : float, optional
        For "entropy": above 0 and at most 1, and 0.25 by default. The model trains for O(n^ε)
        rounds and takes O(n^(1+ε)) space.
    memory_limit : int, optional
        For "entropy": the most bytes that the model may take. It lowers `epsilon` to fit.

    Examples
    --------
    >>> sorter = Sorter()
    >>> sorter.argsort([0.3, 0.1, 0.2]).tolist()
    [1, 2, 0]
    >>> sorter.sort([0.4, 0.1], sources=[0, 2]).tolist()
    [0.1, 0.4]
    """

    _constructor = "si_sorter_new"
    _MAX_UNINTERRUPTED_BYTES = 1 << 25

    def argsort(
        self,
        values: ArrayLike,
        axis: int | str = -1,
        *,
        by: By | None = None,
        descending: bool = False,
        out: NDArray[np.intp] | None = None,
        sources: ArrayLike | None = None,
        progress: bool = False,
    ) -> NDArray[np.intp]:
        """Return the indices that put each instance in stable order.

        Parameters
        ----------
        values : array_like
            An instance or a stack, of bool, integers, float16/32/64, datetime64, timedelta64
            or strings (S or U). It may be a list, a data frame or any other container. NaN, NaT,
            NA, None, null and masked items are absent, and go last in input order.
        axis : int or str
            The axis along which an instance lies. That of a labelled array may be named.
        by : array_like or tuple of array_like, optional
            Makes `values` a column of a long table, of which these are the key columns: integers,
            times, strings or categories. The rows that agree in every key are an instance, and
            the instances ascend by their keys. Rows with a missing key go last.
        descending : bool
            Put the largest first. Ties still keep their input order, and absent items go last.
        out : ndarray of intp, optional
            Where to write the result. It may have any strides, and overlap the input.
        sources : array_like of int, optional
            Which source gave each item: one row of distinct ids for all instances, or an id
            for every item of `values`. By default an item's position is its id.
        progress : bool
            Show a bar that counts the instances done. It needs tqdm.

        Returns
        -------
        ndarray of intp
            Positions along `axis`, in the shape of `values`. With `by`, they are the table's rows,
            group after group: ``numpy.lexsort((values, by))``.

        Raises
        ------
        TypeError
            If `values`, `out` or `sources` has the wrong dtype.
        ValueError
            If the shapes or pandas' indexes do not match, or an id is repeated within an instance.
        """
        return self._answer(ARGSORT, values, axis, by, descending, out, sources, progress)

    def sort(
        self,
        values: ArrayLike,
        axis: int | str = -1,
        *,
        by: By | None = None,
        descending: bool = False,
        out: Array | None = None,
        sources: ArrayLike | None = None,
        progress: bool = False,
    ) -> Array:
        """Return the values of each instance in stable order, with their bits unchanged.

        Parameters
        ----------
        values, axis, by, descending, sources, progress
            As for `argsort`.
        out : ndarray, optional
            Where to write the result, with the shape and dtype of `values`, and masked if that
            is. It may be `values` itself.

        Returns
        -------
        ndarray
            With the shape and dtype of `values`, and masked if that is. pandas' nullable
            integers, booleans and strings come back masked, and its times in UTC.
        """
        return self._answer(SORT, values, axis, by, descending, out, sources, progress)

    def rank(
        self,
        values: ArrayLike,
        axis: int | str = -1,
        *,
        by: By | None = None,
        ties: Ties = "average",
        pct: bool = False,
        missing: Missing = "keep",
        descending: bool = False,
        out: NDArray[np.float64] | None = None,
        sources: ArrayLike | None = None,
        progress: bool = False,
    ) -> Any:
        """Return each item's position in the order of its instance, from 1 on.

        Parameters
        ----------
        values, axis, by, descending, sources, progress
            As for `argsort`.
        ties : {"average", "min", "max", "dense", "ordinal", "first"}
            What equal values get: the mean, the first or the last of the ranks that they span,
            one more than the value before them, or each its own rank in input order, which pandas
            calls "first".
        pct : bool
            Divide each rank by the number of ranked items, or for "dense" by the highest rank.
        missing : {"keep", "first", "last"}
            Whether absent items get NaN, or tie for the lowest ranks or for the highest.
        out : ndarray of float64, optional
            Where to write the result. It may have any strides, and overlap the input.

        Returns
        -------
        ndarray, DataFrame, Series or DataArray of float64
            In the shape of `values` and with its labels, and NaN for absent items and for rows with
            a missing key. If `out` is given, it is returned instead.
        """
        call = ranking(ties, pct, missing)
        return self._answer(call, values, axis, by, descending, out, sources, progress)

    def quantile_bins(
        self,
        values: ArrayLike,
        q: int,
        axis: int | str = -1,
        *,
        by: By | None = None,
        out: NDArray[np.float64] | None = None,
        sources: ArrayLike | None = None,
        progress: bool = False,
    ) -> Any:
        """Return each item's bin, where bins split its instance at evenly spaced quantiles.

        An item on an edge is in the lower bin, so equal items share one, and some may stay empty.
        −∞ is in the first bin, and +∞ in the last.

        Parameters
        ----------
        values, axis, by, out, sources, progress
            As for `rank`.
        q : int
            The number of bins, such as 10 for deciles.

        Returns
        -------
        ndarray, DataFrame, Series or DataArray of float64
            From 0 to q − 1, and otherwise as for `rank`.
        """
        return self._answer(binning(q), values, axis, by, False, out, sources, progress)

    def train_add(
        self,
        values: ArrayLike,
        axis: int | str = -1,
        *,
        by: By | None = None,
        sources: ArrayLike | None = None,
        progress: bool = False,
    ) -> None:
        """Learn from an instance or a stack, without returning a result.

        Parameters
        ----------
        values, axis, by, sources, progress
            As for `argsort`.

        Raises
        ------
        RuntimeError
            If the sorter is frozen.
        """
        read, groups = self._read(values, axis, by, sources, order_only=True)
        stack, rows, _ids = as_stack(read.keys, read.axis, sources, groups)
        self._run("si_train_add", stack, size=rows.nbytes, progress=progress)

    def _read(
        self, given: Any, axis: int | str, by: By | None, sources: Any, *, order_only: bool
    ) -> tuple[Values, Grouping | None]:
        if by is None:
            return read_values(given, axis, order_only=order_only, sources=sources), None
        values = read_table_values(given, axis, order_only=order_only)
        keys = read_keys(by, len(values.keys), {"values": given, "sources": sources})
        return values, find_groups(self, keys)

    def _answer(
        self,
        call: Call,
        given: Any,
        axis: Any,
        by: By | None,
        descending: bool,
        out: Array | None,
        sources: ArrayLike | None,
        progress: bool,
    ) -> Array:
        """Answer a call. An ndarray of a sortable dtype needs no input conversion."""
        if by is None and type(given) is ndarray and type(given.dtype) in SORTABLE:
            return self._solve(call, given, axis, descending, out, sources, progress)
        values, groups = self._read(given, axis, by, sources, order_only=call is not SORT)
        return self._solve_read(call, values, descending, out, sources, progress, groups)

    def _solve(
        self,
        call: Call,
        array: Array,
        axis: Any,
        descending: bool,
        out: Array | None,
        sources: ArrayLike | None,
        progress: bool,
        groups: Grouping | None = None,
    ) -> Array:
        if (
            array.ndim == 1
            and 0 < array.nbytes <= MAX_BYTES
            and axis == -1
            and out is sources is None
            and groups is None
            and not progress
        ):
            return call.on_small(self._handle, array, descending)

        stack, rows, ids = as_stack(array, axis, sources, groups)
        dtype = array.dtype if call.dtype is None else call.dtype
        target = None
        if out is not None:
            check_out(out, array.shape, dtype)
            target = out if axis == -1 else np.moveaxis(out, axis, -1)
        if target is None or not can_write_directly(target, rows, ids, in_place=call is SORT):
            result = np.empty(rows.shape, dtype)
        else:
            result = target
        flags = call.flags | (SI_DESCENDING if descending else 0)
        arguments = flags, *call.options, address(result), result.size
        self._run(call.name, stack, *arguments, size=rows.nbytes, progress=progress)
        if out is not None and result is target:
            return out
        if not dtype.isnative:
            result.byteswap(inplace=True)
        return _deliver(result if axis == -1 else np.moveaxis(result, -1, axis), out)

    def _solve_read(
        self,
        call: Call,
        values: Values,
        descending: bool,
        out: Array | None,
        sources: ArrayLike | None,
        progress: bool,
        groups: Grouping | None = None,
    ) -> Array:
        if values.masked is not None:
            bare = values._replace(masked=None)
            order = self._solve_read(ARGSORT, bare, descending, None, sources, progress, groups)
            return _deliver(np.take_along_axis(values.masked, order, values.axis), out)
        keys, absent, axis, *_ = values
        # Strings have no value like NaN, so a second pass deals with those that are absent.
        second = _shared("general", 1)
        if absent is None:
            result = self._solve(call, keys, axis, descending, out, sources, progress, groups)
        elif call is ARGSORT:
            order = self._solve(call, keys, axis, descending, None, sources, progress)
            absent_last = second.argsort(np.take_along_axis(absent, order, axis), axis)
            result = _deliver(np.take_along_axis(order, absent_last, axis), out)
        else:  # Dense ranks keep the order and the ties of any dtype, in floats.
            dense = self._solve(ranking("dense"), keys, axis, descending, None, sources, progress)
            dense[absent] = np.nan
            result = second._solve(call, dense, axis, False, out, None, False)
        return values.with_labels(result) if call.dtype == np.float64 and out is None else result


def _deliver(result: Array, out: Array | None) -> Array:
    if out is None:
        return result
    check_out(out, result.shape, result.dtype)
    if isinstance(result, MaskedArray) and not isinstance(out, MaskedArray):
        raise TypeError("out must be a masked array, as the values are")
    out[...] = result
    return out


@lru_cache(typed=True)
def _shared(method: Method, threads: int | None) -> Sorter:
    return for_one_instance(Sorter, method, threads)


def _call_without_model(
    call: Call,
    given: Any,
    axis: int | str,
    by: By | None,
    descending: bool,
    out: Array | None,
    sources: ArrayLike | None,
    method: Method,
    threads: int | None,
    progress: bool,
) -> Array:
    """Answer a module-level call. A stack gets a new model, and one instance a shared one."""
    if by is not None:
        sorter = Sorter(method, threads=threads)
        return sorter._answer(call, given, axis, by, descending, out, sources, progress)
    if type(given) is ndarray and type(given.dtype) in SORTABLE:
        sorter = Sorter(method, threads=threads) if given.ndim > 1 else _shared(method, threads)
        return sorter._solve(call, given, axis, descending, out, sources, progress)
    values = read_values(given, axis, order_only=call is not SORT, sources=sources)
    sorter = Sorter(method, threads=threads) if values.keys.ndim > 1 else _shared(method, threads)
    return sorter._solve_read(call, values, descending, out, sources, progress)


def argsort(
    values: ArrayLike,
    axis: int | str = -1,
    *,
    by: By | None = None,
    descending: bool = False,
    out: NDArray[np.intp] | None = None,
    sources: ArrayLike | None = None,
    method: Method = "auto",
    threads: int | None = None,
    progress: bool = False,
) -> NDArray[np.intp]:
    """Return the indices that put each instance in stable order, learning along a stack.

    Parameters
    ----------
    values, axis, by, descending, out, sources, progress
        As for `Sorter.argsort`. Use a `Sorter` to keep what is learned for later calls.
    method, threads
        As for `Sorter`.

    Returns
    -------
    ndarray of intp
        Equal to ``numpy.argsort(values, axis, kind="stable")`` when ascending.

    Examples
    --------
    >>> argsort([0, 1, 0], descending=True).tolist()
    [1, 0, 2]
    """
    return _call_without_model(
        ARGSORT, values, axis, by, descending, out, sources, method, threads, progress
    )


def sort(
    values: ArrayLike,
    axis: int | str = -1,
    *,
    by: By | None = None,
    descending: bool = False,
    out: Array | None = None,
    sources: ArrayLike | None = None,
    method: Method = "auto",
    threads: int | None = None,
    progress: bool = False,
) -> Array:
    """Return the values of each instance in stable order, learning along a stack.

    Parameters
    ----------
    values, axis, by, descending, out, sources, progress
        As for `Sorter.sort`. Use a `Sorter` to keep what is learned for later calls.
    method, threads
        As for `Sorter`.

    Returns
    -------
    ndarray
        Equal to ``numpy.sort(values, axis, kind="stable")`` when ascending.

    Examples
    --------
    >>> sort([2.0, float("nan"), 3.0], descending=True).tolist()
    [3.0, 2.0, nan]
    """
    return _call_without_model(
        SORT, values, axis, by, descending, out, sources, method, threads, progress
    )


def rank(
    values: ArrayLike,
    axis: int | str = -1,
    *,
    by: By | None = None,
    ties: Ties = "average",
    pct: bool = False,
    missing: Missing = "keep",
    descending: bool = False,
    out: NDArray[np.float64] | None = None,
    sources: ArrayLike | None = None,
    method: Method = "auto",
    threads: int | None = None,
    progress: bool = False,
) -> Any:
    """Return each item's position in the order of its instance, learning along a stack.

    Parameters
    ----------
    values, axis, by, ties, pct, missing, descending, out, sources, progress
        As for `Sorter.rank`. Use a `Sorter` to keep what is learned for later calls.
    method, threads
        As for `Sorter`.

    Returns
    -------
    ndarray, DataFrame, Series or DataArray of float64
        Equal to ``scipy.stats.rankdata(values, ties, axis=axis, nan_policy="omit")`` when
        ascending, and with `by` to pandas' ``values.groupby(by).rank()``.

    Examples
    --------
    >>> rank([7.0, float("nan"), 2.0, 7.0]).tolist()
    [2.5, nan, 1.0, 2.5]
    >>> rank([7, 3, 2, 9], by=["Mon", "Tue", "Mon", "Tue"], pct=True).tolist()
    [1.0, 0.5, 0.5, 1.0]
    """
    call = ranking(ties, pct, missing)
    return _call_without_model(
        call, values, axis, by, descending, out, sources, method, threads, progress
    )


def quantile_bins(
    values: ArrayLike,
    q: int,
    axis: int | str = -1,
    *,
    by: By | None = None,
    out: NDArray[np.float64] | None = None,
    sources: ArrayLike | None = None,
    method: Method = "auto",
    threads: int | None = None,
    progress: bool = False,
) -> Any:
    """Return each item's quantile bin in its instance, learning along a stack.

    Parameters
    ----------
    values, q, axis, by, out, sources, progress
        As for `Sorter.quantile_bins`. Use a `Sorter` to keep what is learned for later calls.
    method, threads
        As for `Sorter`.

    Returns
    -------
    ndarray, DataFrame, Series or DataArray of float64
        What ``pandas.qcut(values, q, labels=False)`` would give in exact arithmetic, and NaN for
        absent items. Edges that coincide are not an error.

    Examples
    --------
    >>> quantile_bins([7.0, float("nan"), 2.0, 9.0, 4.0], 2).tolist()
    [1.0, nan, 0.0, 1.0, 0.0]
    """
    return _call_without_model(
        binning(q), values, axis, by, False, out, sources, method, threads, progress
    )
