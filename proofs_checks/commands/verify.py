"""``fairgraph verify``."""

from typing import Any

import click

from fairgraph.cli.output import (
    Exit,
    json_option,
    print_json,
    say,
    time_limit_option,
    working,
)
from fairgraph.limits import Deadline
from proofs_checks.commands import assignment_option, jobs_option, scheduler_option

_NATURAL = click.IntRange(min=0)
# Gravest first: the status of a run is that of its worst reduction.
_EXITS = {
    "refuted": Exit.REFUTED,
    "unfinished": Exit.REFUTED,
    "unknown": Exit.UNDECIDED,
    "holds": Exit.ANSWER,
}


@click.command(short_help="Verify a reduction, built in or your own, on every small source.")
@click.argument("reference", metavar="[NAME | FILE.py:OBJECT]", required=False)
@click.option(
    "--up-to",
    type=_NATURAL,
    metavar="N",
    help="Try every source up to size N, such as every graph of up to N vertices (default 6, at "
    "most 7) or formula of up to N literals (4, 5).",
)
@click.option("--cases", type=_NATURAL, metavar="N", help="Then try N larger sources (default 30).")
@click.option(
    "--seed",
    type=_NATURAL,
    default=0,
    metavar="S",
    help="The seed of those sources, and of the numberings.",
)
@click.option(
    "--cases-from",
    metavar="FILE.py:FUNCTION",
    help="Draw the larger sources with your own function, from a random.Random to a source.",
)
@click.option(
    "--in-process",
    is_flag=True,
    help="Run your code in this process, as a debugger needs. A crash then ends the run.",
)
@assignment_option
@time_limit_option
@jobs_option
@scheduler_option
@json_option
def verify(
    reference: str | None,
    up_to: int | None,
    cases: int | None,
    seed: int,
    cases_from: str | None,
    in_process: bool,
    assignment: str | None,
    time_limit: float | None,
    jobs: int,
    scheduler: str | None,
    as_json: bool,
) -> None:
    """Run both directions of a reduction's proof, with brute force and Z3 as the judges.

    NAME is one of those of 'fairgraph reduce'; with none, all are verified. FILE.py is run, and
    OBJECT is a reductions.Reduction in it. Names joined by commas are a chain. The result is what
    was covered, or the smallest counterexample found. A bounded check is not a proof.
    """
    if assignment is not None:
        from proofs_checks.commands.grade import try_assignment

        return try_assignment(reference, assignment, "reduction", as_json)

    from fairgraph.usercode import load_object
    from fairgraph.workers import open_executor
    from proofs_checks.verification import verify_reduction
    from proofs_checks.verification.campaign import DEFAULT_CASES
    from reductions.registry import NAMES, get, load

    if cases_from is not None and reference is None:
        raise click.UsageError("--cases-from needs the reduction to verify.")
    loaded: dict[Any, Any] = {}  # a file that is named twice runs once, so its classes are the same
    chosen = list(map(get, NAMES)) if reference is None else [load(reference, loaded)]
    draw = None if cases_from is None else load_object(cases_from, loaded)
    # One order for several problems: each goes as far as it can, if any can go that far.
    reach = max(reduction.source.largest_order for reduction in chosen)
    deadline, verdicts = Deadline.after(time_limit), []
    with open_executor(jobs, scheduler) as executor:
        for reduction in chosen:
            order = up_to
            if up_to is not None and up_to <= reach:
                order = min(up_to, reduction.source.largest_order)
            left = None if time_limit is None else max(deadline.remaining, 1e-3)
            with working(reduction.name) as progress:
                verdict = verify_reduction(
                    reduction,
                    up_to=order,
                    cases=DEFAULT_CASES if cases is None else cases,
                    seed=seed,
                    time_limit=left,
                    executor=executor,
                    progress=progress,
                    cases_from=draw,
                    isolated=bool(loaded) and not in_process,
                )
            verdicts.append(verdict)
            if not as_json:
                say(str(verdict))

    status = min((verdict.status for verdict in verdicts), key=list(_EXITS).index)
    if as_json:
        documents = [verdict.to_dict() for verdict in verdicts]
        found = next(filter(None, (document["counterexample"] for document in documents)), None)
        print_json({"status": status, "counterexample": found, "reductions": documents})
    elif status == "holds":
        say("This is a bounded check, not a proof.")
    raise click.exceptions.Exit(_EXITS[status])
