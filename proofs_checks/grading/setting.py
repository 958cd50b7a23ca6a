"""From an assignment, or from the options that stand for one, to an exam for the whole class."""

import logging
from collections.abc import Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from fairgraph.errors import InputError
from fairgraph.files import naming, read_bytes
from fairgraph.model.numbers import require_choice, whole
from fairgraph.usercode import load_object
from proofs_checks.auditing.accepting import Acceptance
from proofs_checks.auditing.api import ALL_FAMILIES, read_draw, read_subject
from proofs_checks.auditing.campaign import Campaign
from proofs_checks.auditing.flows.families import FLOW_FAMILIES
from proofs_checks.auditing.rankings.families import FAMILIES
from proofs_checks.auditing.rankings.faults import Guarantee
from proofs_checks.grading.assignment import Assignment, ReductionAssignment, SolverAssignment
from proofs_checks.grading.exams.base import Exam
from proofs_checks.grading.exams.formats import ProgramFormat
from proofs_checks.grading.exams.ranking_ideas import RankingIdeas, read_ranking_limits
from proofs_checks.grading.exams.reductions import (
    ProblemName,
    ReductionParts,
    ReductionShares,
    file_of,
)
from proofs_checks.grading.exams.solver_parts import FullFlows, SolverPart, SolverParts
from proofs_checks.grading.exams.solver_shares import SolverShares
from proofs_checks.grading.submissions.classes import lone_submission
from proofs_checks.grading.submissions.entries import Submission
from proofs_checks.hosting.loaders import Loader, from_pickle, packed
from proofs_checks.hosting.terms import Confinement
from proofs_checks.verification import verify_reduction
from reductions import Reduction, Source
from reductions.problems.base import is_built_in
from reductions.registry import PROBLEMS

DEFAULT_CASES = 300
_LOADING_SECONDS = 10
_LARGEST_FILE = 16 * 2**20
_REDUCTION_POINTS = {"answer": 6, "forward": 2, "backward": 2, "promises": 2}

# The ready-made solvers, by the beginnings of their names. What solves another problem may serve
# as a step: a ranking may be reduced to a flow, and a min-cost flow may start from a maximum one.
_OUR_FLOWS = "fairgraph.flow.", "fairgraph.networks.", "proofs_checks.auditing.flows."
_MIN_COST_SOLVERS = (
    *_OUR_FLOWS,
    "networkx.algorithms.flow.mincost.",
    "networkx.algorithms.flow.networksimplex.",
    "networkx.algorithms.flow.capacityscaling.",
)
_FLOW_SOLVERS = (
    *_OUR_FLOWS,
    "networkx.algorithms.flow.",
    "networkx.algorithms.matching.",
    "networkx.algorithms.bipartite.matching.",
    "scipy.optimize._lsap.",
    "igraph.cut.",
    "igraph.matching.",
)
_RANKING_SOLVERS = "fairgraph.solvers.", "proofs_checks.oracle.", "proofs_checks.auditing.rankings."
_GADGETS = "reductions.paper.", "reductions.classic.", "reductions.solving.", "fairgraph.solvers."


def confinement_for(
    family: str | None, memory: int, allow_solvers: bool, forbidden: Iterable[str] = ()
) -> Confinement:
    """The limits on a solver of some family or, with none, on a reduction."""
    ready_made: tuple[str, ...]
    if allow_solvers:
        ready_made = ()
    elif family in FLOW_FAMILIES:
        is_min_cost = FLOW_FAMILIES[family].problem == "min-cost"
        ready_made = _MIN_COST_SOLVERS if is_min_cost else _FLOW_SOLVERS
    else:
        ready_made = _GADGETS if family is None else _RANKING_SOLVERS
    return Confinement(memory, _LOADING_SECONDS, (*ready_made, *forbidden), _LARGEST_FILE)


def defined_in(assignment: Assignment) -> str | None:
    """The name that a submission must define, or None if it is a program."""
    if isinstance(assignment, ReductionAssignment):
        return assignment.object
    assert isinstance(assignment, SolverAssignment)
    return assignment.function if assignment.write is None else None


def files_of(assignment: Assignment) -> list[Path]:
    """The teacher's files that go beside each submission."""
    files = [assignment.path_of(given).resolve() for given in assignment.provided]
    if isinstance(assignment, ReductionAssignment):
        problems = assignment.source, assignment.target
        files += [file_of(problem) for problem in problems if not is_built_in(problem)]
    return files


def exam_for(assignment: Assignment, seed: int) -> Exam:
    """Draw the cases, work out their answers, and time the reference solution.

    Raises
    ------
    InputError
        If the assignment cannot be set as it stands.
    """
    if isinstance(assignment, ReductionAssignment):
        with naming(_title_of(assignment)):
            return _reduction_parts(assignment, seed)
    assert isinstance(assignment, SolverAssignment)
    exam = solver_parts(assignment, seed)
    with naming(_title_of(assignment)):
        exam.calibrate()
    return exam


def _title_of(assignment: Assignment) -> str:
    return "the assignment" if assignment.file is None else assignment.file.name


def _common(assignment: Assignment, family: str | None) -> dict[str, Any]:
    return {
        "defined": defined_in(assignment),
        "seconds": float(assignment.time_limit),
        "confinement": confinement_for(
            family, assignment.memory, assignment.allow_solvers, assignment.forbidden
        ),
        "provided": _contents(files_of(assignment)),
    }


def _contents(files: Iterable[Path]) -> dict[str, bytes]:
    return {file.name: read_bytes(file) for file in files}


def _chosen(points: Mapping[str, float] | None, usual: Mapping[str, float]) -> dict[str, float]:
    """The worth of each part to try, in the usual order."""
    for name in points or ():
        require_choice("part", name, usual)
    worth = usual if points is None else points
    return {name: _plain(worth[name]) for name in usual if name in worth}


def _plain(number: float) -> float:
    return int(number) if number == int(number) else float(number)


def solver_parts(assignment: SolverAssignment, seed: int) -> SolverParts:
    """The exam for a solver, with its reference not yet timed."""
    with naming(_title_of(assignment)):
        subject = _subject_of(assignment)
        points = _chosen(assignment.points, dict.fromkeys(subject.ideas, 1))
        spoken, parts = None, []
        if assignment.write is not None and assignment.read is not None:
            spoken = ProgramFormat(assignment.write, assignment.read)
        for name in list(points):
            cases, idea = subject.cases_for(name, seed), subject.ideas[name]
            if spoken is not None:
                for case in cases:
                    spoken.input_of(case)  # a fault in `write` must not pass for a student's
            if cases:
                keys = {case: subject.key(case) for case in cases}
                parts.append(SolverPart(name, idea.summary, idea.is_timed, keys))
            elif assignment.points is None and name != "basics":
                logging.getLogger(__name__).warning(
                    "note: limits and accept leave no case for the part %s, so it is left out", name
                )
                del points[name]
            else:
                raise InputError(f"limits and accept leave no case for the part {name}")
        return SolverParts(
            **_common(assignment, assignment.family),
            points=points,
            subject=subject,
            parts=parts,
            spoken=spoken,
            reference=_reference_of(assignment),
            slowdown=float(assignment.slowdown),
        )


def _subject_of(assignment: SolverAssignment) -> Any:
    name, limits = assignment.family, assignment.limits
    promise = Guarantee.read(assignment.ratio, assignment.violation, assignment.feasibility_only)
    if name in FAMILIES:
        if assignment.edge_list or assignment.supplies or assignment.extras:
            raise InputError(f"edge_list, supplies and extras are for flows, not for {name}")
        accepts, family = Acceptance.read(assignment.accept), FAMILIES[name]
        return RankingIdeas(family, promise, read_ranking_limits(family, limits), accepts)
    signature = "edge-list" if assignment.edge_list or assignment.write is not None else "graph"
    needs_supplies = FLOW_FAMILIES[name].lower or "supply" in (limits or {})
    if assignment.supplies or (signature == "edge-list" and needs_supplies):
        signature = "supplies"
    flows = read_subject(
        name, signature, promise, limits=limits, accept=assignment.accept, extras=assignment.extras
    )
    return FullFlows(flows.scope) if assignment.full_answer else flows


def _reference_of(assignment: SolverAssignment) -> Submission | Loader | None:
    if assignment.reference is None:
        return None
    if callable(assignment.reference):
        return partial(from_pickle, *packed(assignment.reference))
    return lone_submission(assignment.path_of(assignment.reference), defined_in(assignment))


def _reduction_parts(assignment: ReductionAssignment, seed: int) -> ReductionParts:
    usual = dict(_REDUCTION_POINTS)
    if assignment.flips:
        del usual["forward"], usual["backward"]
    if not assignment.promises:
        del usual["promises"]
    settings = _verifier_settings(assignment.up_to, assignment.cases, seed)
    # Whatever is wrong with the teacher's side must show now, and not in each student's grade.
    blank = Reduction(
        "the assignment",
        assignment.source,
        _unwritten,
        promises=assignment.promises,
        target=assignment.target,
        precondition=assignment.precondition,
        flips=assignment.flips,
    )
    verdict = verify_reduction(blank, isolated=False, **settings)
    if not verdict.tried:
        raise InputError(str(verdict.message))
    return ReductionParts(
        **_common(assignment, None),
        points=_chosen(assignment.points, usual),
        settings=settings,
        source=ProblemName.of(assignment.source),
        target=ProblemName.of(assignment.target),
        precondition=assignment.precondition,
        promises=tuple(assignment.promises),
        flips=assignment.flips,
    )


def _unwritten(source: Source) -> None:
    raise NotImplementedError


def _verifier_settings(up_to: int | None, cases: int | None, seed: int) -> dict[str, Any]:
    settings = {}
    for name, value in {"up_to": up_to, "cases": cases, "seed": seed}.items():
        if value is not None:
            with naming(name):
                settings[name] = whole(value)
    return settings


def solver_shares(
    function: str,
    seed: int,
    seconds: float,
    memory: int,
    allow_solvers: bool,
    allow_skips: bool,
    cases: int | None = None,
    family: str | None = None,
    edge_list: bool = False,
    cases_from: Any = None,
    ratio: object = None,
    violation: object = 1,
    feasibility_only: bool = False,
    **sizes: Any,
) -> SolverShares:
    """The exam for a solver, with no assignment. The `sizes` are `max_items` and `max_nodes`."""
    if family is None:
        raise InputError(f"say what the solvers handle with a family: {', '.join(ALL_FAMILIES)}")
    with naming("cases"):
        cases = DEFAULT_CASES if cases is None else whole(cases, least=1)
    promise = Guarantee.read(ratio, violation, feasibility_only)
    subject = read_subject(family, "edge-list" if edge_list else "graph", promise, **sizes)
    campaign = Campaign(subject, seed, seconds, keep_going=True, draw=read_draw(cases_from))
    return SolverShares(
        defined=function,
        seconds=seconds,
        confinement=confinement_for(family, memory, allow_solvers),
        campaign=campaign,
        cases=list(map(campaign.case, range(cases))),
        allow_skips=allow_skips,
    )


def reduction_shares(
    name: str,
    seed: int,
    seconds: float,
    memory: int,
    allow_solvers: bool,
    allow_skips: bool,
    cases: int | None = None,
    up_to: int | None = None,
    source: str | None = None,
    target: str | None = None,
) -> ReductionShares:
    """The exam for a reduction, with no assignment."""
    problems = [None if given is None else _problem(given) for given in (source, target)]
    own = [problem for problem in problems if problem is not None and not is_built_in(problem)]
    names = [None if problem is None else ProblemName.of(problem) for problem in problems]
    return ReductionShares(
        defined=name,
        seconds=seconds,
        confinement=confinement_for(None, memory, allow_solvers),
        provided=_contents(map(file_of, own)),
        settings=_verifier_settings(up_to, cases, seed),
        source=names[0],
        target=names[1],
        allow_skips=allow_skips,
    )


def _problem(given: str) -> type[Source]:
    """From a built-in problem's name, or a teacher's ``FILE.py:CLASS``."""
    if ":" not in given:
        require_choice("problem", given, PROBLEMS)
        return PROBLEMS[given]
    problem = load_object(given)
    if not (isinstance(problem, type) and issubclass(problem, Source)):
        raise InputError(f"{given} is not a subclass of reductions.Source")
    return problem
