"""The one door through which all that a user passes comes in.

`holders.read` turns anything into `Data`: a NumPy array, a record of what is absent, and the kind
of thing that the values stand for. No value changes on the way. `values`, `coordinates`, `fields`,
`keys` and `ids` then each bring that into the form that their job needs, or refuse it. Arguments
are matched by position, and `alignment` warns where their labels disagree with that.
"""
