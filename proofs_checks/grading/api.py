"""`grade`: from a folder and a teacher's options to a grade for each file."""

from collections.abc import Callable
from concurrent.futures import Executor
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from fairgraph.errors import InputError, InternalError
from fairgraph.files import FilePath, naming, read_bytes
from fairgraph.model.numbers import require_choice, shown, whole
from fairgraph.usercode import load_object, split_reference
from fairgraph.workers import results_in_order
from proofs_checks.auditing.api import ALL_FAMILIES, read_draw, read_seconds, read_subject
from proofs_checks.auditing.campaign import Campaign
from proofs_checks.auditing.flows.generation import DEFAULT_NODES
from proofs_checks.auditing.rankings.faults import Guarantee
from proofs_checks.auditing.rankings.generation import DEFAULT_ITEMS
from proofs_checks.grading.grades import Grade
from proofs_checks.grading.reductions import ReductionExam
from proofs_checks.grading.solvers import SolverExam
from proofs_checks.hosting.terms import Confinement, Delegated
from reductions import Source
from reductions.registry import PROBLEMS

DEFAULT_CASES = 300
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


def grade(
    folder: FilePath,
    *,
    audit: str | None = None,
    verify: str | None = None,
    cases: int | None = None,
    seed: int = 0,
    time_limit: float = 2,
    memory: int = 1024,
    allow_solvers: bool = False,
    allow_skips: bool = False,
    executor: Executor | None = None,
    progress: Callable[[int, int], None] = lambda done, total: None,
    **options: Any,
) -> list[Grade]:
    """Grade each ``.py`` file of a folder, in a process of its own. That process is no sandbox.

    Parameters
    ----------
    folder
        The submissions.
    audit, verify
        The name of the solver, or of the `reductions.Reduction`, in each file. Give one.
    cases, seed
        How many cases everyone gets (300), or how many larger sources; and their seed.
    time_limit, memory
        Seconds for each answer, and megabytes for each process.
    allow_solvers
        Let a submission call our solvers and reductions, and networkx's min-cost flow.
    allow_skips
        Leave out of the count what a solver skips, or a reduction's precondition turns away.
    executor, progress
        Where to grade, which does not change the grades; and a function that is told how many
        files are done, and how many there are.
    **options
        With `audit`: `family`, `edge_list`, `max_items`, `max_nodes`, `cases_from`, `ratio`,
        `violation` and `feasibility_only`, as for `proofs_checks.audit`. With `verify`: `up_to`,
        and the `source` and `target` problems that were set, by name or as ``FILE.py:CLASS``.

    Returns
    -------
    list of Grade
        In the order of the files' names.

    Raises
    ------
    InputError
        If an option is wrong, or the folder holds no submission. A bad submission never raises.
    InternalError
        If a worker of the executor, or its scheduler, is lost. No grade is then given.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = Path(folder, "ada.py").write_text("def solver(n, arcs, source, sink): ...")
    ...     (ada,) = grade(folder, audit="solve", family="flow", edge_list=True, cases=5)
    >>> ada.score, ada.reason
    (0.0, "ada.py: defines no 'solve' (did you mean 'solver'?)")
    """
    if (audit is None) == (verify is None):
        raise InputError("give the name of a solver to audit, or of a reduction to verify")
    name = str(verify if audit is None else audit)
    if not all(part.isidentifier() for part in name.split(".")):
        raise InputError(
            f"expected the name that each file defines, such as solve, not {shown(name)}"
        )
    for option in options.keys() - (_VERIFY_OPTIONS if audit is None else _AUDIT_OPTIONS):
        raise InputError(f"{option} does not apply to {'a solver' if audit else 'a reduction'}")
    with naming("memory"):
        memory = whole(memory, least=_LEAST_MEGABYTES)
    with naming("cases"):
        cases = None if cases is None else whole(cases, least=int(audit is not None))
    files, seconds = submissions_in(folder), read_seconds(time_limit)
    make_exam = _reduction_exam if audit is None else _solver_exam
    exam = make_exam(cases, seed, seconds, allow_skips, **options)
    if isinstance(exam, ReductionExam):  # the file of the teacher's problems is no submission
        teachers = {problem.rpartition(":")[0] for problem in exam.problems if problem}
        files = [file for file in files if str(file.resolve()) not in teachers]
        if not files:
            raise InputError(f"{folder}: holds no .py file but that of the problems")
    forbidden = () if allow_solvers else exam.forbidden
    confinement = Confinement(memory, 5, forbidden)
    everything = {file.name: _contents(file) for file in submissions_in(folder)}
    tasks = ((file.name, name, everything, confinement) for file in files)
    grades: list[Grade] = []
    progress(0, len(files))
    for result in results_in_order(partial(_grade_one, exam), tasks, executor):
        grades.append(result)
        progress(len(grades), len(files))
    return grades


def submissions_in(folder: FilePath) -> list[Path]:
    """The ``.py`` files of a folder, less hidden ones such as macOS leaves in an archive."""
    try:
        paths = sorted(Path(folder).iterdir(), key=lambda path: (path.stem.casefold(), path.name))
    except OSError as error:
        raise InputError(f"{folder}: cannot be read as a folder: {error.strerror}") from None
    files = [p for p in paths if p.suffix.lower() == ".py" and p.name[0] != "." and not p.is_dir()]
    if not files:
        raise InputError(f"{folder}: holds no .py file; those in its subfolders are not graded")
    return files


def _solver_exam(
    cases: int | None,
    seed: int,
    seconds: float,
    allow_skips: bool,
    family: str | None = None,
    edge_list: bool = False,
    max_items: int = DEFAULT_ITEMS,
    max_nodes: int = DEFAULT_NODES,
    cases_from: Any = None,
    ratio: object = None,
    violation: object = 1,
    feasibility_only: bool = False,
) -> SolverExam:
    if family is None:
        raise InputError(f"say what the solvers handle with a family: {', '.join(ALL_FAMILIES)}")
    promise = Guarantee.read(ratio, violation, feasibility_only)
    subject = read_subject(
        family, "edge-list" if edge_list else "graph", promise, max_items, max_nodes
    )
    campaign = Campaign(subject, seed, seconds, keep_going=True, draw=read_draw(cases_from))
    drawn = list(map(campaign.case, range(cases or DEFAULT_CASES)))
    return SolverExam(family, campaign, drawn, allow_skips)


def _reduction_exam(
    cases: int | None,
    seed: int,
    seconds: float,
    allow_skips: bool,
    up_to: int | None = None,
    source: str | None = None,
    target: str | None = None,
) -> ReductionExam:
    settings = {}
    for name, value in {"up_to": up_to, "cases": cases, "seed": seed}.items():
        if value is not None:
            with naming(name):
                settings[name] = whole(value)
    return ReductionExam(settings, (_problem(source), _problem(target)), allow_skips, seconds)


def _problem(given: str | None) -> str | None:
    """A built-in problem's name, or a teacher's ``FILE.py:CLASS`` with the file's full path."""
    if given is None:
        return None
    if ":" not in given:
        require_choice("problem", given, PROBLEMS)
        return given
    problem = load_object(given)
    if not (isinstance(problem, type) and issubclass(problem, Source)):
        raise InputError(f"{given} is not a subclass of reductions.Source")
    file, name = split_reference(given)
    return f"{file.resolve()}:{name}"


def _contents(file: Path) -> bytes | InputError:
    try:
        return read_bytes(file) if file.is_file() else InputError(f"{file.name}: is not a file")
    except InputError as error:
        return error


def _grade_one(
    exam: SolverExam | ReductionExam,
    task: tuple[str, str, dict[str, bytes | InputError], Confinement],
) -> Grade:
    """Files are copied, so that a cluster need not have them, and what they write is dropped."""
    file, function, everything, confinement = task
    name, reference = Path(file).stem, f"{file}:{function}"
    try:
        if isinstance(unread := everything[file], InputError):
            raise unread
        with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            for neighbour, contents in everything.items():
                if isinstance(contents, bytes):
                    Path(folder, neighbour).write_bytes(contents)
            return exam.grade(name, reference, confinement, folder)
    except InputError as error:
        return Grade(name, "error", str(error), str(error))
    except Delegated as call:
        reason = f"it calls {call}, which does the work that was set"
        return Grade(name, "delegated", reason, f"{reference}: {reason}.")
    except OSError as error:
        raise InternalError(f"{file} could not be run: {error}") from None
