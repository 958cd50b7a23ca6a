"""``fairgraph grade``, and a student's own try at an assignment."""

import math
import os
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from click.core import ParameterSource

from fairgraph.cli.output import Exit, json_option, note, print_json, print_table, say, working
from fairgraph.errors import InputError
from fairgraph.wording import plural
from proofs_checks.commands import (
    assignment_option,
    case_options,
    edge_list_option,
    family_option,
    jobs_option,
    make_folder,
    scheduler_option,
)

if TYPE_CHECKING:
    from proofs_checks.grading.grades import Grade

_WIDEST_REASON = 70


@click.command(short_help="Grade a class's solvers or reductions.")
@click.argument("folder", metavar="SUBMISSIONS")
@assignment_option
@click.option(
    "--layout",
    type=click.Choice(["auto", "plain", "single"]),
    default="auto",
    help="plain takes no file's name for a course site's; single takes all for one student's.",
)
@click.option("--audit", metavar="FUNCTION", help="Audit the function of this name in each file.")
@click.option("--verify", metavar="OBJECT", help="Verify the reduction of this name in each file.")
@family_option
@edge_list_option
@click.option(
    "--cases",
    type=int,
    metavar="N",
    help="How many cases everyone gets (300), or how many larger sources (30).",
)
@case_options
@click.option(
    "--from",
    "source",
    metavar="PROBLEM",
    help="The problem to reduce from: a name, or FILE.py:CLASS.",
)
@click.option("--to", "target", metavar="PROBLEM", help="The problem to reduce to, likewise.")
@click.option("--up-to", type=int, metavar="N", help="Try every source of up to size N, as verify.")
@click.option(
    "--time-limit", type=float, metavar="S", help="Allow S seconds an answer (default 2)."
)
@click.option("--memory", type=int, metavar="MB", help="Allow each file this much (default 1024).")
@click.option(
    "--allow-solvers",
    is_flag=True,
    help="Let a file call ready-made solvers: ours, networkx's and scipy's.",
)
@click.option(
    "--allow-skips", is_flag=True, help="Leave the cases that a file declines out of its score."
)
@jobs_option
@scheduler_option
@click.option("-o", "--output", metavar="FILE.csv", help="Write the table of grades.")
@click.option(
    "--feedback", metavar="FOLDER", help="Write each student's feedback and counterexample."
)
@click.option("--gradescope", metavar="FILE.json", help="Write Gradescope's results.json.")
@click.option(
    "--points",
    type=float,
    metavar="P",
    help="Full marks are P there (default: the assignment's points, or 1).",
)
@json_option
def grade(
    folder: str,
    jobs: int,
    scheduler: str | None,
    output: str | None,
    feedback: str | None,
    gradescope: str | None,
    points: float | None,
    as_json: bool,
    **settings: Any,
) -> None:
    """Put the same cases to each student's work, and give each a score from 0 to 1.

    SUBMISSIONS is a folder or a zip, perhaps as Canvas, Moodle or Gradescope exports it. With
    --assignment, the score is the share of points earned, and each part is all or nothing. With
    --audit or --verify it is the share of cases passed. Work that does not load, or that calls a
    ready-made solver, scores 0 with its reason.

    Each student's work runs in a process of its own, with limits on time, memory and output. That
    is no sandbox: it can do whatever you can. Grade code that you do not trust in a container.
    """
    from fairgraph.files import require_writable, write_json
    from fairgraph.workers import open_executor
    from proofs_checks.grading import api
    from proofs_checks.grading.assignment import load_assignment
    from proofs_checks.grading.submissions.classes import NoSubmission

    if [settings[name] for name in ("assignment", "audit", "verify")].count(None) != 2:
        raise click.UsageError(
            "give one of --assignment FILE.py, --audit FUNCTION and --verify OBJECT."
        )
    if points is not None and not 0 < points < math.inf:
        raise InputError("--points must be a positive number")
    if output and gradescope and Path(output).resolve() == Path(gradescope).resolve():
        raise InputError("-o and --gradescope name the same file")
    for path in filter(None, [output, gradescope]):
        require_writable(path, _inputs(folder, settings))
    if feedback is not None:
        make_folder(feedback)
    if gradescope and settings["assignment"] and settings["layout"] == "auto":
        settings["layout"] = "upload"  # Gradescope runs this once for each student
    given = {
        key: value for key, value in settings.items() if value is not None and value is not False
    }
    if "assignment" in given:
        limits = {name: given.pop(name) for name in ("time_limit", "memory") if name in given}
        given["assignment"] = replace(load_assignment(given["assignment"]), **limits)
    notes: list[str] = []
    try:
        with open_executor(jobs, scheduler) as executor, working("grading") as progress:
            grades = api.grade(
                folder, executor=executor, progress=progress, note=notes.append, **given
            )
    except NoSubmission as error:
        # A student sees only this file. One that holds earlier results is not replaced.
        if gradescope is not None and not Path(gradescope).exists():
            write_json(gradescope, {"score": 0, "output": "\n".join([*notes, str(error)])})
        raise
    finally:
        for text in notes:
            note(f"note: {text}")
    if as_json:
        submissions = [each.to_dict() for each in grades]
        print_json({"seed": settings["seed"], "submissions": submissions, "notes": notes})
    try:
        _write_all(_outputs(grades, output, feedback, gradescope, points))
    finally:
        if not as_json:
            _print_grades(grades)


def _inputs(folder: str, settings: dict[str, Any]) -> Iterator[str | Path]:
    """The files that no output may replace."""
    from proofs_checks.grading.submissions.languages import is_code

    yield folder
    for name in ("assignment", "cases_from", "source", "target"):
        if settings[name] is not None:
            yield from (settings[name], settings[name].rpartition(":")[0])
    for parent, _, names in os.walk(folder):
        yield from filter(is_code, (Path(parent, name) for name in names))


def _outputs(
    grades: list["Grade"],
    output: str | None,
    feedback: str | None,
    gradescope: str | None,
    points: float | None,
) -> Iterator[tuple[Path, str]]:
    import json

    from proofs_checks.grading.outputs import as_csv, as_gradescope, feedback_files

    if output is not None:
        yield Path(output), as_csv(grades)
    if gradescope is not None:
        yield Path(gradescope), json.dumps(as_gradescope(grades, points)) + "\n"
    if feedback is not None:
        for name, text in feedback_files(grades):
            yield Path(feedback, name), text


def _write_all(files: Iterable[tuple[Path, str]]) -> None:
    """A table that is open in Excel must not cost the run, so what fails is written elsewhere."""
    from tempfile import mkdtemp

    from fairgraph.files import write_file

    refuge, errors = None, []
    for path, text in files:
        try:
            write_file(path, text)
        except InputError as error:
            errors.append(error)
            refuge = refuge or mkdtemp(prefix="fairgraph-grades-")
            write_file(Path(refuge, path.name), text)
    if len(errors) == 1:
        raise InputError(f"{errors[0]}; it is saved in {refuge} instead")
    if errors:
        raise InputError(f"{errors[0]}; it and {len(errors) - 1:,} more are saved in {refuge}")


def _print_grades(grades: list["Grade"]) -> None:
    has_ids = any(each.id for each in grades)
    header = ["name", "id"] if has_ids else ["name"]
    header += ["score", "status", "reason"]
    rows = []
    for each in grades:
        who = [each.name, each.id] if has_ids else [each.name]
        rows.append([*who, f"{each.score:.4f}", each.status, _cut(each.reason)])
    print_table(header, rows)
    statuses = Counter(each.status for each in grades).most_common()
    counts = ", ".join(f"{count:,} {status}" for status, count in statuses)
    say(f"\n{plural(len(grades), 'submission')}: {counts}. A pass is a test, not a proof.")
    for each in grades:
        if each.notes:
            say(f"{each.name}: {'; '.join(each.notes)}")


def _cut(text: str) -> str:
    return text if len(text) <= _WIDEST_REASON else f"{text[: _WIDEST_REASON - 3]}..."


def try_assignment(file: str | None, assignment: str, kind: str, as_json: bool) -> None:
    """What ``audit`` and ``verify`` do with ``--assignment``: grade one file, and exit.

    The `kind` is ``"solver"`` or ``"reduction"``.
    """
    from proofs_checks.grading.api import grade_own
    from proofs_checks.grading.assignment import (
        ReductionAssignment,
        SolverAssignment,
        load_assignment,
        require_name,
    )

    context = click.get_current_context()
    for option in context.command.params:
        is_given = context.get_parameter_source(str(option.name)) is ParameterSource.COMMANDLINE
        is_apt = option.name in ("assignment", "seed", "as_json")
        if is_given and isinstance(option, click.Option) and not is_apt:
            raise click.UsageError(f"{option.opts[-1]} does not apply with --assignment.")
    if file is None:
        raise click.UsageError("give the file to try.")
    homework = load_assignment(assignment)
    if isinstance(homework, ReductionAssignment) != (kind == "reduction"):
        other = "verify" if kind == "solver" else "audit"
        raise InputError(f"{assignment}: sets no {kind}; try it with: fairgraph {other}")
    path, _, name = file.rpartition(":")
    if path.endswith(".py"):  # FILE.py:NAME, as without an assignment
        require_name(name)
        file = path
        if isinstance(homework, SolverAssignment):
            homework = replace(homework, function=name)
        elif isinstance(homework, ReductionAssignment):
            homework = replace(homework, object=name)
    with working("grading"):
        result = grade_own(file, homework, context.params["seed"])
    if as_json:
        print_json(result.to_dict())
    else:
        say(result.letter().rstrip())
    exits = {"passed": Exit.ANSWER, "undecided": Exit.UNDECIDED}
    raise click.exceptions.Exit(exits.get(result.status, Exit.REFUTED))
