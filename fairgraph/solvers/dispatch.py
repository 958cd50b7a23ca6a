"""`solve`: choose a method, run it, and attach the evidence."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

from fairgraph.limits import NO_DEADLINE, Deadline, LimitReached
from fairgraph.model import Instance, Solution
from fairgraph.model.numbers import exact, require_choice
from fairgraph.solvers.branching.assignment import solve_branching
from fairgraph.solvers.common.answers import infeasible
from fairgraph.solvers.common.assumptions import require_instance, without_idle_properties
from fairgraph.solvers.common.unconstrained import unconstrained_ranking
from fairgraph.solvers.infeasible.conflicts import explained
from fairgraph.solvers.integer.constraint_generation import generate_constraints
from fairgraph.solvers.integer.formulations import depends_on_position
from fairgraph.solvers.integer.milp import solve_milp
from fairgraph.solvers.prefix.relax_and_repair import solve_prefix
from fairgraph.solvers.rounded import solve_rounded
from fairgraph.solvers.states.pruned.search import Search, solve_pruned
from fairgraph.solvers.tuned.approx import solve_approx
from fairgraph.solvers.tuned.dp import solve_dp
from fairgraph.solvers.tuned.greedy import solve_greedy
from fairgraph.solvers.tuned.lp import solve_lp
from fairgraph.solvers.tuned.network import solve_flow

# A method is a function from an instance and a deadline to a solution. To add one, name it here.
# Each imports HiGHS, igraph or scipy only when it runs, so that a small job starts quickly.
_SOLVERS: dict[str, Callable[[Instance, Deadline], Solution]] = {
    "prefix": solve_prefix,
    "flow": solve_flow,
    "flow-igraph": partial(solve_flow, backend="igraph"),
    "greedy": solve_greedy,
    "dp": solve_dp,
    "pruned-dp": solve_pruned,
    "branching": solve_branching,
    "lp": solve_lp,
    "milp": solve_milp,
    "approx": solve_approx,
    "rounded": solve_rounded,
}
METHODS = ("auto", *_SOLVERS)
_SETTLED = ("optimal", "infeasible")

# Past this many positions × types, `auto` first tries only the properties that bind.
_LARGE = 4000
# A packing problem has more types and properties than this, or nearly a type for each item.
_CROWDED = 80
# Past this many positions × (types + properties), not even a quick search of one is worth its cost.
_QUICK_CELLS = 20_000


def solve(
    instance: Instance,
    method: str = "auto",
    *,
    time_limit: float | None = None,
    certificate: bool | None = None,
    explain: bool = True,
) -> Solution:
    """Find the best ranking within the bounds, or the bounds that cannot hold together.

    Parameters
    ----------
    instance
        The weights and the bounds.
    method
        One of `METHODS`. ``"auto"`` takes every instance; the solution says what it chose and why.
    time_limit
        Seconds. Past them the status is ``approximate`` or ``unknown``.
    certificate
        True asks any exact method for one. It is found unless the search for it passes a limit.
        False leaves it out. By default ``auto``, ``prefix``, ``pruned-dp`` and ``branching`` give
        theirs.
    explain
        False skips the search for a *minimal* conflict, which is costly on hard instances.

    Returns
    -------
    Solution
        The status with its evidence: a ranking and its certificate, or a conflict.

    Raises
    ------
    NotApplicable
        If the instance is outside the method's assumptions.

    Examples
    --------
    >>> instance = Instance.from_scores([4, 9, 7, 1], 3, groups="fmmf", at_least={"f": "50%"})
    >>> solution = solve(instance)
    >>> solution.status, solution.ranking, f"{solution.value:.4f}"
    ('optimal', [1, 0, 2], '15.0237')
    """
    require_instance(instance)
    require_choice("method", method, METHODS)
    deadline = Deadline.after(time_limit)
    if method == "auto":
        instance, solution = _auto(instance, deadline)
        solution = _with_advice(instance, solution)
    else:
        solution = replace(_attempt(method, instance, deadline), reason="it was asked for")
    if solution.status == "infeasible":
        solution = explained(instance, solution, deadline, explain, certify=certificate)
    elif certificate and solution.status == "optimal" and solution.certificate is None:
        solution = _certified(instance, solution, deadline)
    return replace(solution, certificate=None) if certificate is False else solution


def _attempt(method: str, instance: Instance, deadline: Deadline) -> Solution:
    """Run one method. A limit that it passes is an answer too."""
    if instance.items < instance.positions:
        return infeasible(method)
    try:
        return _SOLVERS[method](instance, deadline)
    except LimitReached as limit:
        message = str(limit)
        if method == "dp" and deadline.remaining:
            message += "; try auto or milp"
        return Solution("unknown", method, message=message)


def _auto(instance: Instance, deadline: Deadline) -> tuple[Instance, Solution]:
    """A solution, and the part of the instance that it needed."""
    instance = without_idle_properties(instance) if instance.delta > 1 else instance
    if _may_need_few_properties(instance):
        settled = generate_constraints(instance, lambda part: _by_shape(part, deadline))
        if settled is not None:
            part, solution = settled
            needs = f"{len(part.properties)} of the {len(instance.properties)} properties"
            reason = f"the answer needs only {needs}, and there {solution.reason}"
            return part, replace(solution, reason=reason)
    return instance, _by_shape(instance, deadline)


def _may_need_few_properties(instance: Instance) -> bool:
    """Whether it is large enough, and of the right kind, to try some properties before all."""
    return (
        instance.delta > 1
        and instance.is_monge
        and instance.items >= instance.positions
        and instance.positions * instance.q > _LARGE
        and depends_on_position(instance)
    )


def _with_advice(instance: Instance, solution: Solution) -> Solution:
    """If `auto` gave up, name what else to try. It never breaks a bound unasked."""
    if solution.status in _SETTLED or (instance.is_monge and instance.delta <= 1):
        return solution
    if instance.is_monge:
        advice = (
            "the method rounded gets at least the optimum's value, but may break bounds a little"
        )
    else:
        advice = "the method milp may settle it, but in floating point"
    return replace(solution, message=f"{solution.message} ({advice})")


def _by_shape(instance: Instance, deadline: Deadline) -> Solution:
    if instance.items < instance.positions:
        method, reason = "prefix", "there are too few items for any method"
    elif not instance.is_monge:
        method, reason = "branching", "the weights are not Monge"
    elif instance.delta <= 1:
        method, reason = "prefix", "the groups are disjoint and the weights are Monge"
    else:
        return _overlapping(instance, deadline)
    return replace(_attempt(method, instance, deadline), reason=reason)


def _overlapping(instance: Instance, deadline: Deadline) -> Solution:
    """`pruned-dp` for its certificate. It has all the time; `milp` gets what it cannot take."""
    # The reductions make packing problems, in which only the set of items has a value. Prices do
    # little for those, and HiGHS's cuts do much.
    crowd = instance.q + len(instance.properties)
    is_packing = crowd > min(_CROWDED, instance.items / 2) and not depends_on_position(instance)
    first = Solution("unknown")
    if not is_packing or instance.positions * crowd <= _QUICK_CELLS:
        with suppress(LimitReached):
            search = Search(instance, quick=is_packing)
            first = search.run(deadline)
            first = replace(first, reason="the groups overlap and the weights are Monge")
            if first.status in _SETTLED or search.has_branched or not deadline.remaining:
                return first

    reason = (
        f"the groups overlap, and their {instance.q:,} types leave too many states for pruned-dp"
    )
    second = replace(_attempt("milp", instance, deadline), reason=reason)
    if second.status == "optimal":
        if second.value == instance.value(unconstrained_ranking(instance)):
            return _certified(Instance(instance.weights), second, NO_DEADLINE)
        if second.value == first.bound:
            return _with_proof(second, first)
    if second.status in _SETTLED or first.ranking is None:
        return second
    if second.ranking is not None and exact(second.value) > exact(first.value):
        return replace(second, bound=first.bound, certificate=first.certificate, exact=True)
    return first


def _certified(instance: Instance, solution: Solution, deadline: Deadline) -> Solution:
    """Prices belong to the instance, so one method's prices prove another's optimal ranking."""
    instance = without_idle_properties(instance)
    if not instance.is_monge:
        method = "branching"
    elif instance.delta <= 1:
        method = "prefix"
    else:
        method = "pruned-dp"
    return _with_proof(solution, _attempt(method, instance, deadline))


def _with_proof(solution: Solution, proved: Solution) -> Solution:
    if proved.ranking is not None and exact(proved.value) > exact(solution.value):
        message = f"{solution.method} fell short by rounding, so {proved.method} answered"
        return replace(proved, reason=solution.reason, message=proved.message or message)
    proved_limit = proved.value if proved.status == "optimal" else proved.bound
    if solution.value != proved_limit:
        return replace(solution, message=f"no certificate: {proved.method} passed a limit")
    return replace(solution, certificate=proved.certificate, exact=True)
