"""Solving the lists: one after another, or in several processes."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import NamedTuple

import numpy as np

from fairgraph.errors import InputError, NotApplicable
from fairgraph.limits import Deadline, LimitReached
from fairgraph.model import Instance, Solution
from fairgraph.solvers import solve
from fairgraph.solvers.refine.ties import break_ties
from fairgraph.tables.flag_names import IN_SHELL
from fairgraph.tables.posing.list_problem import ListProblem
from fairgraph.tables.ranking.smallest_slack import SLACK_SECONDS, Slack, smallest_slack
from fairgraph.workers import open_executor, results_in_order


class SolvedList(NamedTuple):
    """A solution on a problem's own items and, if proportional rules conflict, what would help."""

    solution: Solution
    slack: Slack | None


def solve_all(
    problems: list[ListProblem], time_limit: float | None, jobs: int
) -> Iterator[SolvedList]:
    """Answer the problems in order, each within its own time limit."""
    jobs = min(jobs, len(problems))
    size = 1 if jobs == 1 else 1 + len(problems) // (32 * jobs)
    batches = (problems[start : start + size] for start in range(0, len(problems), size))
    work = partial(_answers, time_limit=time_limit, in_shell=IN_SHELL.get())
    with open_executor(jobs) as executor:
        yield from chain.from_iterable(results_in_order(work, batches, executor))


def _answers(
    problems: list[ListProblem], time_limit: float | None, in_shell: bool
) -> list[SolvedList]:
    IN_SHELL.set(in_shell)  # a worker words its errors as its parent does
    return [_answer(problem, time_limit) for problem in problems]


def _answer(problem: ListProblem, time_limit: float | None) -> SolvedList:
    deadline = Deadline.after(time_limit)
    try:
        solution = solve_problem(problem, deadline, explain=not problem.request.relax)
    except (InputError, NotApplicable) as error:
        query = "" if problem.query is None else f"query {problem.query!r}: "
        raise type(error)(f"{query}{error}") from None
    if solution.status != "infeasible" or all(r.kind != "proportional" for r in problem.rules):
        return SolvedList(solution, None)
    seconds = SLACK_SECONDS if time_limit is None else deadline.remaining
    return SolvedList(solution, smallest_slack(problem, seconds))


def solve_problem(problem: ListProblem, deadline: Deadline, *, explain: bool) -> Solution:
    """The best ranking, relaxed and with its ties broken if that was asked for."""
    instance, request = problem.instance, problem.request
    if problem.is_fair and request.method == "auto" and problem.size == instance.items:
        # Prices that prove the optimum under no bounds prove it under any that it keeps.
        solution = solve(Instance(instance.weights), time_limit=deadline.remaining)
        solution = replace(solution, reason="the order by score alone keeps every rule")
    else:
        solution = solve(instance, request.method, time_limit=deadline.remaining, explain=explain)
    if problem.is_fair and solution.status == "optimal":
        # A method may break ties its own way, and nobody should move without need.
        plain = problem.plain_order[: problem.positions].tolist()
        if plain != solution.ranking:
            return replace(solution, ranking=plain, value=instance.value(plain))
        return solution
    preferred = None
    if request.breaks_ties:
        preferred = np.concatenate([problem.plain_order, np.flatnonzero(problem.scores.missing)])
    if request.relax and solution.status == "infeasible":
        from fairgraph.solvers.refine.least_violation import least_violation  # slow to load

        relaxed = least_violation(instance, deadline, preferred)
        if relaxed.status == "unknown":
            message = "the rules conflict, and a limit on time or size ended the relaxed search"
            return replace(relaxed, message=message)
        return relaxed
    if preferred is None or solution.ranking is None:
        return solution
    # A list in which the tie-break was passed over would be taken for one in which it was not.
    try:
        if solution.status != "optimal":
            raise LimitReached(solution.message)
        return break_ties(instance, solution, preferred, deadline)
    except LimitReached:
        message = "a ranking was found, but a limit passed before its ties were settled"
        return Solution("unknown", solution.method, reason=solution.reason, message=message)
