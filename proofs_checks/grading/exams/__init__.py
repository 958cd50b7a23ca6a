"""The exams. Each is made once for the class, and then gives one submission its `Grade`.

An assignment's are `solver_parts` and `reductions`. With no assignment, the score is the share of
cases passed: that is `solver_shares`, and the second exam in `reductions`.
"""
