"""`grade`: from a class's submissions and what was set, to a grade for each student."""

import logging
from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from fairgraph.errors import InputError
from fairgraph.files import FilePath, naming
from fairgraph.model.numbers import whole
from fairgraph.usercode import split_reference
from fairgraph.workers import results_in_order
from proofs_checks.auditing.api import read_seconds
from proofs_checks.grading import setting
from proofs_checks.grading.assignment import (
    Assignment,
    SolverAssignment,
    load_assignment,
    require_name,
)
from proofs_checks.grading.exams.base import Exam
from proofs_checks.grading.grades import Grade
from proofs_checks.grading.submissions.classes import lone_submission, read_class
from proofs_checks.grading.submissions.entries import Submission

_LEAST_MEGABYTES = 256
_AUDIT_OPTIONS = {
    "family",
    "edge_list",
    "max_items",
    "max_nodes",
    "cases_from",
    "ratio",
    "violation",
    "feasibility_only",
}
_VERIFY_OPTIONS = {"up_to", "source", "target"}


def _log(text: str) -> None:
    logging.getLogger(__name__).warning("note: %s", text)


def grade(
    folder: FilePath,
    *,
    assignment: Assignment | FilePath | None = None,
    audit: str | None = None,
    verify: str | None = None,
    cases: int | None = None,
    seed: int = 0,
    time_limit: float = 2,
    memory: int = 1024,
    allow_solvers: bool = False,
    allow_skips: bool = False,
    layout: str = "auto",
    executor: Executor | None = None,
    progress: Callable[[int, int], None] = lambda done, total: None,
    note: Callable[[str], None] = _log,
    **options: Any,
) -> list[Grade]:
    """Grade each student's work, in a process of its own. That process is no sandbox.

    Parameters
    ----------
    folder
        The submissions: a folder or a zip, perhaps as Canvas, Moodle or Gradescope exports it.
    assignment
        An `Assignment`, or the file that holds one. The score is then the share of points earned.
    audit, verify
        With no assignment: the name of the solver, or of the `reductions.Reduction`, in each file.
        The score is then the share of cases passed.
    cases
        With no assignment: how many cases everyone gets (300), or how many larger sources.
    seed
        That of the cases. No feedback shows it.
    time_limit, memory
        With no assignment, which has its own: seconds for each answer, and megabytes.
    allow_solvers
        Let a submission call our solvers and reductions, and those of networkx and scipy.
    allow_skips
        With no assignment: leave out of the count what a solver skips, or a reduction's
        precondition turns away.
    layout
        ``plain`` takes no file's name for a course site's, and ``single`` takes all the files for
        one student's. So does ``upload``, unless several of them each look like a whole solution.
    executor, progress
        Where to grade, which does not change the grades; and a function that is told how many
        students are done, and how many there are.
    note
        Is told of each file that belongs to no student. By default that is logged.
    **options
        With `audit`: `family`, `edge_list`, `max_items`, `max_nodes`, `cases_from`, `ratio`,
        `violation` and `feasibility_only`, as for `proofs_checks.audit`. With `verify`: `up_to`,
        and the `source` and `target` problems that were set, by name or as ``FILE.py:CLASS``.

    Returns
    -------
    list of Grade
        In the order of the students' names.

    Raises
    ------
    InputError
        If an option or the assignment is wrong, a compiler is missing, or there is no submission.
        A bad submission never raises.
    InternalError
        If a worker of the executor, or its scheduler, is lost. No grade is then given.

    Examples
    --------
    >>> import tempfile
    >>> homework = Assignment.for_solver("max-flow", edge_list=True, points={"basics": 5})
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = Path(folder, "ada.py").write_text("def solver(n, arcs, source, sink): ...")
    ...     (ada,) = grade(folder, assignment=homework)
    >>> ada.score, ada.reason
    (0.0, "ada.py: defines no 'solve' (did you mean 'solver'?)")
    """
    if [assignment, audit, verify].count(None) != 2:
        raise InputError("give one of an assignment, a solver to audit and a reduction to verify")
    read = partial(read_class, folder, layout=layout, note=note)
    exam: Exam
    if assignment is not None:
        is_given = dict.fromkeys(options, True) | {
            "cases": cases is not None,
            "allow_skips": allow_skips,
            "time_limit": time_limit != 2,
            "memory": memory != 1024,
        }
        for option in is_given:
            if is_given[option]:
                raise InputError(f"{option} does not apply with an assignment, which says it all")
        homework = load_assignment(assignment)
        if allow_solvers:
            homework = replace(homework, allow_solvers=True)
        teachers = [*setting.files_of(homework), *filter(None, [homework.file])]
        submissions = read(setting.defined_in(homework), teachers=teachers)
        _require_compilers(submissions)
        exam = setting.exam_for(homework, seed)
    else:
        name = str(verify if audit is None else audit)
        require_name(name)
        for option in options.keys() - (_VERIFY_OPTIONS if audit is None else _AUDIT_OPTIONS):
            raise InputError(f"{option} does not apply to {'a solver' if audit else 'a reduction'}")
        seconds = read_seconds(time_limit)
        with naming("memory"):
            memory = whole(memory, least=_LEAST_MEGABYTES)
        named = [options.get(option) for option in ("source", "target", "cases_from")]
        teachers = [
            split_reference(each)[0] for each in named if isinstance(each, str) and ":" in each
        ]
        submissions = read(name, teachers=teachers, shares_folder=True)
        make = setting.reduction_shares if audit is None else setting.solver_shares
        exam = make(name, seed, seconds, memory, allow_solvers, allow_skips, cases, **options)
    grades: list[Grade] = []
    progress(0, len(submissions))
    for result in results_in_order(exam.grade, submissions, executor):
        grades.append(result)
        progress(len(grades), len(submissions))
    return grades


def grade_own(file: FilePath, assignment: Assignment, seed: int = 0) -> Grade:
    """A student's try at an assignment. They need not have the teacher's reference solution."""
    submission = lone_submission(Path(file), setting.defined_in(assignment))
    _require_compilers([submission])
    if isinstance(assignment, SolverAssignment):
        reference = assignment.reference
        if reference and not callable(reference) and not assignment.path_of(reference).exists():
            _log(f"there is no {reference} here, so a textbook solution sets the limit for speed")
            assignment = replace(assignment, reference=None)
    return setting.exam_for(assignment, seed).grade(submission)


def _require_compilers(submissions: list[Submission]) -> None:
    for submission in submissions:
        if submission.sources:
            with naming(f"{submission.name}'s {submission.sources[0]} cannot be graded"):
                submission.language.require_tools()
