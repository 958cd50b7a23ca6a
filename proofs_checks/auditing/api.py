"""`audit`: from a user's solver and options to a campaign, and from its findings to a report."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import Executor
from fractions import Fraction
from functools import partial
from numbers import Real
from random import Random
from typing import Any, TypeAlias

from fairgraph.errors import InputError
from fairgraph.files import naming
from fairgraph.model import Instance
from fairgraph.model.numbers import exact, require_choice, shown, whole
from fairgraph.usercode import load_object
from proofs_checks.auditing.accepting import Acceptance
from proofs_checks.auditing.campaign import Campaign, Tally
from proofs_checks.auditing.command_lines import join_command
from proofs_checks.auditing.flows.families import FLOW_FAMILIES
from proofs_checks.auditing.flows.scope import DEFAULT_NODES, Scope
from proofs_checks.auditing.flows.subject import Flows
from proofs_checks.auditing.rankings.families import FAMILIES
from proofs_checks.auditing.rankings.faults import Guarantee
from proofs_checks.auditing.rankings.generation import DEFAULT_ITEMS, read_max_items
from proofs_checks.auditing.rankings.subject import Rankings
from proofs_checks.auditing.report import AuditReport, Failure
from proofs_checks.auditing.runners import FunctionRunner, ProgramRunner, Runner
from proofs_checks.hosting.loaders import from_file, from_pickle, packed

Solver: TypeAlias = Callable[..., object] | str | Sequence[str]
Draw: TypeAlias = Callable[[Random], object] | str

ALL_FAMILIES = (*FAMILIES, *FLOW_FAMILIES)
DEFAULT_CASES = 1000
_LONGEST_SECONDS = 86_400


def audit(
    solver: Solver,
    family: str,
    *,
    cases: int = DEFAULT_CASES,
    seed: int = 0,
    ratio: object = None,
    violation: object = 1,
    feasibility_only: bool = False,
    time_limit: float = 5,
    max_items: int = DEFAULT_ITEMS,
    max_nodes: int = DEFAULT_NODES,
    edge_list: bool = False,
    keep_going: bool = False,
    cases_from: Draw | None = None,
    accept: Callable[..., object] | str | None = None,
    shrink: bool = True,
    limits: Mapping[str, int] | None = None,
    loops: bool = False,
    unlimited: bool = False,
    unbalanced: bool = False,
    float_costs: bool = False,
    tolerance: float | None = None,
    executor: Executor | None = None,
    progress: Callable[[int], None] = lambda cases: None,
) -> AuditReport:
    """Hunt for a smallest instance that a solver gets wrong. The solver runs in another process.

    Parameters
    ----------
    solver
        A function, ``"FILE.py:FUNCTION"``, an installed one such as ``"networkx:maximum_flow"``,
        or a program's command line as a list. For ranking, the function takes an `Instance` and
        returns item indices, or None for infeasible. For a flow family, it is called as networkx's
        or scipy's function for that problem is. It may raise `Skip`.
    family
        For ranking, ``disjoint-upper``, ``disjoint-lower``, ``disjoint``, ``overlap``, ``general``,
        ``overlap-upper``, ``abundant`` or ``shares``. For min-cost flow, ``flow-nonnegative``,
        ``flow-dag``, ``flow`` or ``flow-lower``. The other flow families are ``max-flow``,
        ``min-cut``, ``matching`` and ``assignment``.
    cases, seed, max_items, max_nodes
        How many cases to draw, from which seed, and of up to how many items or nodes.
    ratio, violation, feasibility_only
        A weaker promise: a share of the optimum (``0.5``, ``"1/3"``, ``"delta+2"``), a factor by
        which bounds may be missed, or no claim about the value.
    time_limit
        Seconds for each answer. A solver that takes longer is said to hang.
    edge_list
        Call a flow solver with plain lists, as ``f(n, arcs, source, sink)``. For matching that is
        ``f(left, right, edges)``, and for assignment ``f(rows)``.
    keep_going
        Go on after a fault, and count each kind.
    cases_from
        A function, or ``"FILE.py:FUNCTION"``, that makes a case from a `random.Random`.
    accept
        A function, or ``"FILE.py:FUNCTION"``, that every case must pass, drawn or shrunk. It is
        given the solver's argument, or a tuple of them if there are several.
    shrink
        Whether to make the first failure smaller.
    limits
        For a flow family, the largest sizes and numbers, as in ``{"capacity": 2**31 - 1}``. No
        case passes them, and some cases reach the limits on numbers.
    loops, unlimited, unbalanced, float_costs
        For a flow family, also draw arcs from a node to itself, arcs with no capacity limit,
        supplies that do not add up to 0, or costs that are floats.
    tolerance
        The relative error that is allowed in a total of float costs: by default 10⁻⁹.
    executor, progress
        Where to run batches of cases, which does not change the result; and a function that is
        told how many more are done.

    Returns
    -------
    AuditReport
        True for a pass.

    Raises
    ------
    InputError
        If an option is wrong, or the solver cannot be loaded.
    InternalError
        If a worker or the scheduler is lost. Nothing is then known about the solver.

    Examples
    --------
    >>> report = audit(lambda instance: None, "disjoint")
    >>> bool(report), report.failure.kind, report.counterexample
    (False, 'false-infeasible', <Instance: 1 items, 1 positions, 0 properties>)
    >>> audit(lambda n, arcs, source, sink: (0, 0), "flow", edge_list=True).failure.message
    'states a flow of 0, but the maximum flow is 1'
    >>> audit("networkx:minimum_cut", "min-cut", cases=20).status
    'passed'
    """
    name, make_runner = _read_solver(solver)
    signature = "edge-list" if edge_list else "graph"
    if not (isinstance(solver, str) or callable(solver)):
        if edge_list:
            raise InputError("a program is given DIMACS, so an edge list does not apply")
        signature = "dimacs"
    promise = Guarantee.read(ratio, violation, feasibility_only)
    extras = {
        "loops": loops,
        "unlimited": unlimited,
        "unbalanced": unbalanced,
        "float-costs": float_costs,
    }
    subject = read_subject(
        family,
        signature,
        promise,
        max_items,
        max_nodes,
        limits=limits,
        accept=accept,
        extras=[extra for extra, is_wanted in extras.items() if is_wanted],
        tolerance=tolerance,
    )
    seconds, draw = read_seconds(time_limit), read_draw(cases_from)
    campaign = Campaign(subject, seed, seconds, keep_going, draw, may_shrink=shrink)
    with naming("cases"):
        cases = whole(cases, least=1)
    tally, failure = campaign.run(make_runner, cases, executor, progress)
    return report_of(name, family, campaign, tally, failure)


def assert_passes_audit(solver: Solver, family: str, **options: Any) -> None:
    """`audit` for a test file.

    Parameters
    ----------
    solver, family, **options
        As for `audit`.

    Raises
    ------
    AssertionError
        Unless the solver passes. It explains the fault, and says how to rebuild the case.

    Examples
    --------
    >>> assert_passes_audit(lambda instance: [], "disjoint")  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    AssertionError: Failed at case 1 (family disjoint, seed 0): wrong-length...
    """
    __tracebackhide__ = True
    report = audit(solver, family, **options)
    if isinstance(case := report.counterexample, Instance):
        raise AssertionError(f"{report}\nTo try it: fairgraph.Instance.from_dict({case.to_dict()})")
    if not report:
        raise AssertionError(f"{report}\nAs DIMACS:\n{case.dimacs()}" if case else str(report))


def read_subject(
    family: str,
    signature: Any,
    promise: Guarantee | None = None,
    max_items: object = DEFAULT_ITEMS,
    max_nodes: object = DEFAULT_NODES,
    *,
    limits: object = None,
    accept: object = None,
    extras: Iterable[str] = (),
    tolerance: object = None,
) -> Any:
    """The `Subject` for a family's name. `signature` and `extras` are those of a `FlowFamily`."""
    require_choice("family", family, ALL_FAMILIES)
    promise, extras = promise or Guarantee(), frozenset(extras)
    if family in FAMILIES:
        for option, is_given in [
            ("an edge list", signature == "edge-list"),
            ("a limit", bool(limits)),
            ("a tolerance", tolerance is not None),
            *((f"--{extra}", True) for extra in sorted(extras)),
        ]:
            if is_given:
                raise InputError(f"{option} is for the flow families, not for {family}")
        if max_nodes != DEFAULT_NODES:
            raise InputError(f"the size of a case of {family} is in items, not in nodes")
        most = read_max_items(max_items)
        return Rankings(FAMILIES[family], promise, most, Acceptance.read(accept))
    if max_items != DEFAULT_ITEMS:
        raise InputError(f"the size of a case of {family} is in nodes, not in items")
    if promise != Guarantee():
        raise InputError("a flow solver is held to the optimum: a weaker promise does not apply")
    scope = Scope.read(FLOW_FAMILIES[family].called(signature, extras), max_nodes, limits, accept)
    if tolerance is None:
        return Flows(scope)
    if "float-costs" not in extras:
        raise InputError("a tolerance needs --float-costs: whole numbers are judged exactly")
    with naming("the tolerance"):
        share = Fraction(exact(tolerance, as_written=True))
        if not 0 <= share < 1:
            raise InputError(f"must be 0 or more and below 1, not {shown(tolerance)}")
    return Flows(scope, share)


def read_seconds(time_limit: object) -> float:
    """The limit for each answer."""
    if not (isinstance(time_limit, Real) and 0 < float(time_limit) <= _LONGEST_SECONDS):
        raise InputError(
            f"the time limit must be more than 0 and at most {_LONGEST_SECONDS:,} seconds, "
            f"not {shown(time_limit)}"
        )
    return float(time_limit)


def read_draw(cases_from: Draw | None) -> Callable[[Random], object] | None:
    """The user's function that draws cases, if there is one."""
    draw = load_object(cases_from) if isinstance(cases_from, str) else cases_from
    if cases_from is not None and not callable(draw):
        raise InputError(f"cases come from a function of a random.Random, not {shown(draw)}")
    return draw


def report_of(
    name: str, family: str, campaign: Campaign, tally: Tally, failure: Failure | None
) -> AuditReport:
    """What a campaign found about the solver of some name."""
    return AuditReport(
        name,
        family,
        str(campaign.subject.promise),
        campaign.seed,
        tally.tried,
        failure,
        dict(tally.faults.most_common()),
        tally.skipped,
        tuple(sorted(tally.notes)),
        campaign.keep_going,
    )


def _read_solver(solver: Solver) -> tuple[str, Callable[[], Runner]]:
    folder = os.getcwd()
    if isinstance(solver, str):
        return solver, partial(FunctionRunner, solver, partial(from_file, solver), folder)
    if callable(solver):
        name = getattr(solver, "__name__", "the solver")
        return name, partial(FunctionRunner, name, partial(from_pickle, *packed(solver)), folder)
    if not isinstance(solver, Sequence) or not solver:
        raise InputError(
            f"a solver is a function, 'FILE.py:FUNCTION' or a command line, not {shown(solver)}"
        )
    arguments = [str(argument) for argument in solver]
    return join_command(arguments), partial(ProgramRunner, arguments, folder)
