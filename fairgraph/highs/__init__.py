"""The one door to HiGHS: exact programs go in, and what it finds in doubles is made exact."""
