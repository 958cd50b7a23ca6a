"""When proportional rules conflict: the least slack with which they do not."""

import logging
import math
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from fairgraph.limits import Deadline
from fairgraph.model import Instance
from fairgraph.solvers import solve
from fairgraph.tables.posing.list_problem import ListProblem

# With no time limit given, how long the search for a slack that works may take.
SLACK_SECONDS = 60.0
# Bounds loosen just *past* each threshold, so the slacks that work have no least member.
# The answer is therefore the least on a grid.
STEP = Fraction(1, 1000)

_log = logging.getLogger(__name__)


class Slack(NamedTuple):
    """A slack that works, or None if none does. If `settled`, one `STEP` less does not work."""

    works: Fraction | None
    settled: bool


def smallest_slack(problem: ListProblem, time_limit: float) -> Slack:
    """Search above the slack of an infeasible problem. More slack never hurts, so bisect."""
    deadline = Deadline.after(time_limit)
    given = next(rule.share for rule in problem.rules if rule.kind == "proportional")
    # With this much, a group of one row may fill every position, and none has a minimum.
    fails, works = math.floor(given / STEP), math.ceil(problem.size / STEP)
    if not (answer := _is_feasible(problem, works * STEP, deadline)):
        return Slack(None, settled=answer is not None)
    stride = 128  # the answer is usually small, so gallop up to it
    while works - fails > 1:
        trial = min(fails + stride, (fails + works) // 2)
        answer = _is_feasible(problem, trial * STEP, deadline)
        if answer is None:
            return Slack(works * STEP, settled=False)
        if answer:
            works = trial
        else:
            fails = trial
        stride *= 2
    return Slack(works * STEP, settled=True)


def _is_feasible(problem: ListProblem, slack: Fraction, deadline: Deadline) -> bool | None:
    """Whether some ranking keeps the rules with this slack; None if time runs out."""
    if not (remaining := deadline.remaining):
        return None
    _log.info("trying slack %g", slack)
    rules = tuple(
        replace(rule, share=slack) if rule.kind == "proportional" else rule
        for rule in problem.rules
    )
    # With equal scores, the first ranking found is the best.
    properties = replace(problem, rules=rules).properties
    zeros = np.zeros(len(problem.rows), int)
    level = Instance.from_scores(zeros, problem.positions, properties=properties)
    solution = solve(level, time_limit=remaining, certificate=False, explain=False)
    if solution.status == "infeasible":
        return False
    return True if solution.ranking is not None and not solution.violations else None
