"""``fairgraph prove``."""

import json
import shutil
import sys
import textwrap
from contextlib import redirect_stdout
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import click

from fairgraph.cli.output import (
    Exit,
    json_option,
    print_json,
    print_table,
    progress_bar,
    say,
    time_limit_option,
)
from fairgraph.limits import Deadline, LimitReached
from fairgraph.wording import plural

if TYPE_CHECKING:
    from proofs_checks.theorems import Check, Outcome

# Up to this many checks are described in full; more get a line each.
_FEW = 4
_NARROWEST_SCOPE = 20
_MOST_VALUES_SHOWN = 60


@dataclass(frozen=True)
class _Options:
    deep: bool
    without: tuple[str, ...]
    statement: bool
    smt2: str | None
    coq: str | None


@click.command(short_help="Run the machine proofs of the paper's results, or your own.")
@click.argument("names", nargs=-1, metavar="[NAME | FILE.py]...")
@click.option("--deep", is_flag=True, help="Raise the sizes of the bounded checks; takes minutes.")
@click.option("--list", "only_list", is_flag=True, help="Describe the checks, and run none.")
@click.option(
    "--statement", is_flag=True, help="Print each theorem as the kernel saw it, with ∀ and Σ."
)
@click.option(
    "--without",
    multiple=True,
    metavar="HYPOTHESIS",
    help="Drop one of a check's hypotheses, to see what goes wrong.",
)
@click.option(
    "--smt2", metavar="FOLDER", help="Write each obligation as a file, for another solver."
)
@click.option("--coq", metavar="FOLDER", help="Write each theorem and its proof as a file for Coq.")
@time_limit_option
@json_option
def prove(
    names: tuple[str, ...],
    deep: bool,
    only_list: bool,
    statement: bool,
    without: tuple[str, ...],
    smt2: str | None,
    coq: str | None,
    time_limit: float | None,
    as_json: bool,
) -> None:
    """Prove the paper's theorems, and check its errata and the claims that go past it.

    A NAME is a check, a kind (induction, symbolic, bounded or counterexample) or a result's number,
    such as 8.3. With none, every check runs. FILE.py runs the theorems in a file of your own, and
    FILE.py:NAME one of them.

    Exits 1 if any check is refuted, or else 3 if any is undecided, as a proof with a gap is.
    """
    from fairgraph.smt import interruptible

    if without and not names:
        raise click.UsageError("--without needs the name of a check.")
    for flag, folder in (("--smt2", smt2), ("--coq", coq)):
        if folder is not None and (only_list or not folder):
            raise click.UsageError(f"{flag} needs the name of a folder, and cannot go with --list.")
    options = _Options(deep, without, statement, smt2, coq)
    with interruptible():  # Even importing the checks makes objects of Z3.
        checks = _select(names, options)
        if only_list:
            _list(checks, options, as_json)
            return
        outcomes = _run(checks, options, Deadline.after(time_limit))
    if as_json:
        holds = all(outcome.holds for outcome in outcomes)
        print_json({"holds": holds, "deep": deep, "checks": [o.to_dict() for o in outcomes]})
    else:
        _print_outcomes(outcomes, options)
        _print_files(outcomes, options)
    if any(map(_is_a_finding, outcomes)):
        raise click.exceptions.Exit(Exit.REFUTED)
    if not all(outcome.holds for outcome in outcomes):
        raise click.exceptions.Exit(Exit.UNDECIDED)


def _is_a_finding(outcome: "Outcome") -> bool:
    """A refuted step in a user's proof is one, even if the theorem is true."""
    from proofs_checks.theorems import CHECKS

    is_users = CHECKS.get(outcome.check.name) is not outcome.check
    return outcome.status == "fails" or (is_users and outcome.step is not None)


def _select(names: tuple[str, ...], options: _Options) -> list["Check"]:
    from proofs_checks.theorems import select_checks
    from proofs_checks.theorems.engine.own import checks_in, names_a_file

    built_in = [name for name in names if not names_a_file(name)]
    checks = select_checks(built_in) if built_in or not names else []
    for file in filter(names_a_file, dict.fromkeys(names)):
        checks += checks_in(file, select_checks())
    for check in checks:
        check.require_hypotheses(options.without)
    if (options.statement or options.coq) and not any(map(_is_theorem, checks)):
        flag = "--coq" if options.coq else "--statement"
        raise click.UsageError(f"{flag} needs a theorem, which is a check of the kind induction.")
    listed = [check.name.lower().strip("-") for check in checks]  # Some disks ignore case.
    repeated = [name for name in listed if listed.count(name) > 1]
    if repeated and (options.coq or options.smt2):
        raise click.UsageError(f"Two checks are called {repeated[0]}, and would share a file.")
    return checks


def _is_theorem(check: "Check") -> bool:
    return check.kind == "induction"


def _run(checks: list["Check"], options: _Options, deadline: Deadline) -> list["Outcome"]:
    outcomes = []
    with progress_bar("checking", len(checks)) as advance:
        for check in checks:
            with redirect_stdout(sys.stderr):  # What a user's proof prints is not our answer.
                outcomes.append(_run_one(check, options, deadline))
            advance(1)
    return outcomes


def _run_one(check: "Check", options: _Options, deadline: Deadline) -> "Outcome":
    # Once the time is up, each remaining check stops at its first claim, as unknown.
    without = options.without
    outcome = check.run(
        deep=options.deep, without=without, time_limit=deadline.remaining, smt2=options.smt2
    )
    if not _is_theorem(check):
        return outcome
    try:
        if options.statement and outcome.formal is None and deadline.remaining:
            outcome = replace(outcome, formal=check.formal(without))
        if options.coq is not None:
            path = check.write_coq(options.coq, without=without, time_limit=deadline.remaining)
            outcome = replace(outcome, files=(*outcome.files, path))
    except LimitReached as limit:
        if outcome.holds:  # Otherwise the outcome has the cause already.
            detail = f"{outcome.detail}, but it was not written for Coq: {limit}"
            outcome = replace(outcome, status="unknown", detail=detail)
    return outcome


def _list(checks: list["Check"], options: _Options, as_json: bool) -> None:
    def formal(check: "Check") -> str | None:
        if not (options.statement and _is_theorem(check)):
            return None
        with redirect_stdout(sys.stderr):
            return check.formal(options.without)

    if as_json:
        listed = [check.to_dict(deep=options.deep) | {"formal": formal(check)} for check in checks]
        print_json({"deep": options.deep, "checks": listed})
        return
    for check in checks:
        _describe(check, options.deep, f"{check.name} ({check.kind})")
        _print_statement(formal(check))
        say()


def _describe(check: "Check", deep: bool, heading: str) -> None:
    say(heading)
    if check.statement:
        _paragraph(check.statement)
    _paragraph(f"Scope: {check.scope(deep=deep)}.")
    if check.hypotheses:
        _paragraph(f"Hypotheses: {', '.join(check.hypotheses)}.")


def _paragraph(text: str, start: str = "  ") -> None:
    say(textwrap.fill(text, 100, initial_indent=start, subsequent_indent=" " * len(start)))


def _print_statement(formal: str | None) -> None:
    if formal is not None:
        say("\n" + textwrap.indent(formal, "  ") + "\n")


def _print_files(outcomes: list["Outcome"], options: _Options) -> None:
    endings = [path.suffix for outcome in outcomes for path in outcome.files]
    has_others = not all(_is_theorem(outcome.check) for outcome in outcomes)
    if options.smt2 is not None:
        say(f"Wrote {plural(endings.count('.smt2'), 'obligation')} to {options.smt2}.")
        if has_others:
            say("Only a check of the kind induction is sure to have a file for every step.")
    if options.coq is not None:
        files = plural(endings.count(".v"), "file")
        say(f"Wrote {files} to {options.coq}. Coq has not run yet: give each file to coqc.")
        if has_others:
            say("Only a check of the kind induction has a file for Coq.")


def _print_table(outcomes: list["Outcome"]) -> None:
    """A row for each check. Its scope is folded to fit the terminal, and never cut."""
    heads = [[outcome.check.name, outcome.check.kind, outcome.status] for outcome in outcomes]
    taken = sum(2 + max(6, *map(len, column)) for column in zip(*heads, strict=True))
    width = max(_NARROWEST_SCOPE, shutil.get_terminal_size((120, 0)).columns - taken)
    rows = []
    for head, outcome in zip(heads, outcomes, strict=True):
        first, *rest = textwrap.wrap(outcome.check.scope(deep=outcome.deep), width) or [""]
        rows += [[*head, first], *(["", "", "", line] for line in rest)]
    print_table(["check", "kind", "result", "scope"], rows)


def _print_outcomes(outcomes: list["Outcome"], options: _Options) -> None:
    are_many = len(outcomes) > _FEW
    if are_many:
        _print_table(outcomes)
        say()
    for outcome in outcomes:
        shows_statement = options.statement and outcome.formal is not None
        if shows_statement or not are_many or not outcome.holds:
            _print_in_full(outcome, shows_statement)
    statuses = [outcome.status for outcome in outcomes]
    say(
        f"Hold: {statuses.count('holds')}. Fail: {statuses.count('fails')}. "
        f"Undecided: {statuses.count('unknown')}."
    )
    if any(outcome.check.kind == "bounded" and outcome.holds for outcome in outcomes):
        say("A bounded check covers its scope and no more: it is not a proof of the theorem.")


def _print_in_full(outcome: "Outcome", shows_statement: bool) -> None:
    check, dropped = outcome.check, " and ".join(outcome.without)
    status = f"{outcome.status} without {dropped}" if dropped else outcome.status
    _describe(check, outcome.deep, f"{check.name} ({check.kind}): {status}")
    if shows_statement:
        _print_statement(outcome.formal)
    if outcome.detail:
        _paragraph(f"Result: {outcome.detail}.")
    if not shows_statement:  # The statement lists the conclusions too.
        for claim, hypotheses in outcome.proved.items():
            _paragraph(f"{claim} (from {', '.join(hypotheses) or 'no hypothesis'})", "  - ")
    if outcome.counter_model:
        _print_counter_model(outcome)
    if outcome.instance is not None:
        say(f"  Instance: {json.dumps(outcome.instance.to_dict())}")
    say()


def _print_counter_model(outcome: "Outcome") -> None:
    _paragraph("Z3's counter-model, in which all that the step cites is true, and it is false:")
    values = [f"{use} = {value}" for use, value in outcome.counter_model.items()]
    if len(values) > _MOST_VALUES_SHOWN:
        more = len(values) - _MOST_VALUES_SHOWN
        values[_MOST_VALUES_SHOWN:] = [f"and {more} more, which --json lists"]
    line = "   "
    for value in values:
        if len(line) + len(value) > 97:
            say(line)
            line = "   "
        line += f" {value},"
    say(line.removesuffix(","))
