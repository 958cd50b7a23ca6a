"""``fairgraph audit``."""

import re
from itertools import chain, count
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from fairgraph.cli.output import (
    Exit,
    json_option,
    note,
    print_json,
    print_table,
    progress_bar,
    say,
)
from fairgraph.errors import InputError
from proofs_checks.commands import (
    assignment_option,
    case_options,
    edge_list_option,
    family_option,
    jobs_option,
    scheduler_option,
)

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from proofs_checks.auditing.report import Failure

_EXITS = {"passed": Exit.ANSWER, "failed": Exit.REFUTED, "skipped": Exit.UNDECIDED}

_LIMIT = re.compile(r"(\w+)=(\d{1,30})(?:(?:\^|\*\*)(\d{1,2}))?([-+]\d{1,30})?")

_Findings = tuple[dict[str, Any], "Failure | None"]


@click.command(short_help="Hunt for a smallest instance that a solver gets wrong.")
@click.argument("reference", metavar="[FILE.py:FUNCTION]", required=False)
@click.option("--command", metavar="CMD", help="Audit a program: JSON, or DIMACS for flow.")
@click.option("--builtin", is_flag=True, help="Check each of our own methods against Z3.")
@assignment_option
@family_option
@edge_list_option
@click.option(
    "--cases",
    type=click.IntRange(min=1),
    metavar="N",
    help="How many to try: 1,000, or with --builtin 100 a family.",
)
@case_options
@click.option(
    "--accept",
    metavar="FILE.py:FUNCTION",
    help="Try only cases, drawn or shrunk, for which your function is true.",
)
@click.option(
    "--limit",
    "limits",
    multiple=True,
    metavar="NAME=N",
    help="Draw flow cases up to this size or number, as in capacity=2^31-1 or cost=1000.",
)
@click.option("--loops", is_flag=True, help="Also draw arcs from a node to itself.")
@click.option("--unlimited", is_flag=True, help="Also draw arcs with no capacity limit.")
@click.option("--unbalanced", is_flag=True, help="Also draw supplies that do not add up to 0.")
@click.option("--float-costs", is_flag=True, help="Also draw costs that are floats.")
@click.option(
    "--tolerance",
    type=float,
    metavar="T",
    help="Allow this relative error in a total of float costs (default 1e-9).",
)
@click.option("--no-shrink", is_flag=True, help="Report the first failing case as it was drawn.")
@click.option("--keep-going", is_flag=True, help="Go on after a fault, and count each kind.")
@click.option(
    "--time-limit",
    type=float,
    metavar="S",
    help="Allow S seconds for each answer (default 5). It does not limit the whole run.",
)
@jobs_option
@scheduler_option
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    help="Save a counterexample here, not in counterexample.json, .min or .max.",
)
@json_option
def audit(
    reference: str | None,
    command: str | None,
    builtin: bool,
    assignment: str | None,
    family: str | None,
    jobs: int,
    scheduler: str | None,
    output: str | None,
    as_json: bool,
    **settings: Any,
) -> None:
    """Try a solver on hard small instances, and shrink the first one that it gets wrong.

    For ranking, FUNCTION takes a fairgraph.Instance and returns a list of item indices, or None if
    there is no ranking. For flows, it is called as the function named below is. It runs in another
    process, and may decline a case by raising proofs_checks.Skip. An installed function is named
    by its module, as in networkx:maximum_flow.

    \b
    Families of rankings:
      disjoint-upper  disjoint groups, upper bounds
      disjoint-lower  disjoint groups, lower bounds
      disjoint        disjoint groups, both bounds
      overlap         overlapping groups, both bounds
      general         the same, with a matrix of weights that need not be Monge
      overlap-upper   overlapping groups, upper bounds
      abundant        the same, with any matrix, under the paper's abundance condition
      shares          each group is owed its share of the items in every prefix

    \b
    Families of min-cost flow, called as networkx.min_cost_flow:
      flow-nonnegative  no cost is negative
      flow-dag          no cycle, and costs of any sign
      flow              any graph and costs, negative cycles included
      flow-lower        the same, with lower bounds

    \b
    Other families of flows:
      max-flow    called as networkx.maximum_flow
      min-cut     called as networkx.minimum_cut
      matching    called as networkx.bipartite.maximum_matching
      assignment  called as scipy.optimize.linear_sum_assignment
    """
    from fairgraph.files import require_writable
    from fairgraph.usercode import split_reference
    from fairgraph.workers import open_executor
    from proofs_checks.auditing.command_lines import join_command
    from proofs_checks.commands.grade import try_assignment

    if assignment is not None:
        try_assignment(reference, assignment, "solver", as_json)
        return
    if [reference is not None, command is not None, builtin].count(True) != 1:
        raise click.UsageError("give one of FILE.py:FUNCTION, --command and --builtin.")
    given = _given(settings)
    solver = reference if command is None else _split(command)
    if output is not None:
        references = reference, given.get("cases_from"), given.get("accept")
        files = [split_reference(name)[0] for name in references if name]
        require_writable(output, inputs=[*files, *(solver if isinstance(solver, list) else ())])
    with open_executor(jobs, scheduler) as executor:
        if solver is None:
            document, failure = _audit_ours(family, given, executor, as_json)
        else:
            document, failure = _audit_theirs(solver, family, given, executor, as_json)
    saved = None if failure is None else _save(failure, output)
    if as_json:
        print_json(document | {"saved": saved})
    elif failure is not None and saved is not None:
        say(failure.advice(join_command([f"./{saved}" if saved.startswith("-") else saved])))
    raise click.exceptions.Exit(_EXITS[document["status"]])


def _given(settings: dict[str, Any]) -> dict[str, Any]:
    """The options that the user gave, as `proofs_checks.audit` takes them."""
    given = {key: value for key, value in settings.items() if value is not None}
    if limits := given.pop("limits"):
        given["limits"] = dict(map(_limit, limits))
    if given.pop("no_shrink"):
        given["shrink"] = False
    return given


def _limit(text: str) -> tuple[str, int]:
    """Read ``cost=1000``, ``cost=10^9`` or ``capacity=2^31-1``."""
    match = _LIMIT.fullmatch("".join(text.split()))
    if match is None:
        raise InputError(f"--limit: expected NAME=N, as in capacity=2^31-1, not {text!r}")
    name, base, power, offset = match.groups()
    return name, int(base) ** int(power or 1) + int(offset or 0)


def _split(command: str) -> list[str]:
    from proofs_checks.auditing.command_lines import split_command

    try:
        arguments = split_command(command)
    except ValueError as error:
        raise InputError(f"--command: {str(error).lower()}") from None
    if not arguments:
        raise InputError("--command: is empty")
    return arguments


def _audit_theirs(
    solver: str | list[str],
    family: str | None,
    settings: dict[str, Any],
    executor: "Executor | None",
    quiet: bool,
) -> _Findings:
    from proofs_checks.auditing import api

    if family is None:
        raise InputError(f"say what it handles with --family: {', '.join(api.ALL_FAMILIES)}")
    with progress_bar("auditing", settings.get("cases", api.DEFAULT_CASES)) as advance:
        report = api.audit(solver, family, executor=executor, progress=advance, **settings)
    if not quiet:
        say(str(report))
    return report.to_dict(), report.failure


def _audit_ours(
    family: str | None, settings: dict[str, Any], executor: "Executor | None", quiet: bool
) -> _Findings:
    from proofs_checks.auditing.rankings.builtin import DEFAULT_CASES, audit_builtin
    from proofs_checks.auditing.rankings.families import FAMILIES
    from proofs_checks.auditing.rankings.generation import DEFAULT_ITEMS

    for name, value in settings.items():
        is_given = value is not False or name == "shrink"
        if is_given and name not in ("cases", "seed", "max_items"):
            flag = {"limits": "limit", "shrink": "no-shrink"}.get(name, name.replace("_", "-"))
            raise InputError(f"--{flag} does not apply to --builtin")
    families = list(FAMILIES) if family is None else [family]
    cases, seed = settings.get("cases", DEFAULT_CASES), settings["seed"]
    max_items, total = settings.get("max_items", DEFAULT_ITEMS), cases * len(families)
    with progress_bar("auditing", total) as advance:
        results = audit_builtin(families, cases, seed, max_items, executor, advance)
    failures = {result.method: result.failure for result in results if result.failure}
    if not quiet:
        rows = [
            [r.method, len(r.families), r.cases, r.failure.kind if r.failure else "agrees"]
            for r in results
        ]
        print_table(["method", "families", "cases", "against Z3"], rows)
        for method, failure in failures.items():
            say(f"\n{failure.explain(method)}")
        if not failures:
            say(f"\nPassed: no fault in {total:,} cases (seed {seed}), each solved by Z3.")
    first = next(iter(failures.values()), None)
    document = {
        "status": "failed" if failures else "passed",
        "seed": seed,
        "cases": total,
        "counterexample": None if first is None else first.instance.to_dict(),
        "original": None if first is None else first.original.to_dict(),
        "methods": [result.to_dict() for result in results],
    }
    return document, first


def _save(failure: "Failure", output: str | None) -> str | None:
    """Write the counterexample. Unless it was named, no other file is replaced."""
    from fairgraph.files import write_file

    suffix, text = failure.saved_as()
    numbered = (f"counterexample-{number}{suffix}" for number in count(2))
    names = chain([f"counterexample{suffix}"], numbered)
    path = output or next(name for name in names if _is_free_for(text, Path(name)))
    try:
        write_file(path, text)
    except InputError as error:  # the verdict matters more than the file
        note(f"warning: {error}")
        return None
    return path


def _is_free_for(text: str, path: Path) -> bool:
    try:
        return path.read_text("utf-8") == text
    except (OSError, ValueError):
        return not path.exists()
