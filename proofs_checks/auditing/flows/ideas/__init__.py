"""Cases built for one idea at a time, such as that flow must sometimes be taken back.

Random networks seldom test such an idea, so each has builders whose every case does. An idea's
cases leave out what later ideas test. A solver with one slip then fails first where that slip is
meant to show, which is what makes an idea fit to be a part of an assignment.

`catalogue` lists each family's ideas, and `drawing` turns a builder's sketch into a case. The
builders are in `paths`, `degenerate`, `extremes`, `extras`, `matching` and `assignment`. Those of
`mixed` belong to no idea. `shapes` has what the builders of networks share.
"""
