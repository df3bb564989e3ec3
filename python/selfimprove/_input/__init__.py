"""Converts and checks everything that a user passes in.

`containers` reads any list, array or data frame into `base.data.Data`: a NumPy array, a mask of the
absent values, and the kind of quantity that they are. No value changes on the way. `ordering`,
`spatial` and `arguments` then convert that to the form that each job needs, or raise an error.
`chunked` does the same lazily, for Dask. Arguments are matched by position, and `base.alignment`
warns when their labels disagree with that.
"""
