"""``fairgraph reduce``."""

from typing import TYPE_CHECKING, Any

import click

from fairgraph.cli.output import (
    Exit,
    json_option,
    note,
    print_json,
    say,
    time_limit_option,
    working,
)
from fairgraph.errors import InputError

if TYPE_CHECKING:
    from reductions import Reduction

_POSITIVE = click.IntRange(min=1)
_EXITS = {True: Exit.ANSWER, False: Exit.REFUTED, None: Exit.UNDECIDED}


@click.command(short_help="Turn a question of one problem into one of another, and solve it.")
@click.argument("words", metavar="[NAME] FILE", nargs=-1, required=True)
@click.option("--from", "start", metavar="PROBLEM", help="Find a shortest chain, in place of NAME.")
@click.option("--to", "end", metavar="PROBLEM", help="Where that chain ends (default ranking).")
@click.option(
    "--size",
    "--colours",
    "size",
    type=click.IntRange(min=0),
    metavar="K",
    help="The size, number of colours, total, flow value or cut capacity to ask for.",
)
@click.option(
    "--violation", type=_POSITIVE, metavar="C", help="The factor of clique-violation (default 1)."
)
@click.option("--solve", "solving", is_flag=True, help="Solve it, and map the answer back.")
@click.option("-o", "--output", metavar="FILE", help="Write the target here.")
@click.option("--picture", metavar="FILE.html", help="Draw the source, the gadget and a witness.")
@click.option(
    "--format",
    metavar="F",
    help="dimacs, graph6, graphml, edge-list, hmetis, cnf, or-library, dimacs-max, numbers or "
    "json, if FILE does not show which.",
)
@click.option("--graph", type=_POSITIVE, metavar="N", help="Which of FILE's graphs, from 1.")
@time_limit_option
@json_option
def reduce(
    words: tuple[str, ...],
    start: str | None,
    end: str | None,
    size: int | None,
    violation: int | None,
    solving: bool,
    output: str | None,
    picture: str | None,
    format: str | None,
    graph: int | None,
    time_limit: float | None,
    as_json: bool,
) -> None:
    """Apply a reduction to FILE (- for standard input), and print or solve its target.

    NAME is a built-in reduction, or FILE.py:OBJECT for your own; names joined by commas are a
    chain. 'fairgraph reduce list' shows the built-in ones and the problems that they join.

    With --solve the exit status is 0 for yes, 1 for no and 3 if the time limit passed. Reading
    FILE and building the target count towards that limit, but are not interrupted.
    """
    from fairgraph.files import require_writable, write_file
    from fairgraph.limits import Deadline
    from reductions.formats.questions import read_question
    from reductions.formats.writing import document_of, format_for, text_of
    from reductions.solving import answer_by, build
    from reductions.views.answers import Finding, goal_of, shape_of

    if words == ("list",) and start is None:
        return _list(as_json)
    reduction, problem, path = _chosen(words, start, end)
    if time_limit is not None and not (solving or picture):
        raise InputError("--time-limit needs --solve or --picture")
    scripts = [name.rpartition(":")[0] for word in words[:-1] for name in word.split(",")]
    for written in (output, picture):
        if written is not None:
            require_writable(written, inputs=[path, *scripts])
    if output is not None and output == picture:
        raise InputError("-o and --picture name the same file")
    written_as = format_for(reduction.target, output or "")

    deadline = Deadline.after(time_limit)
    source = read_question(
        problem,
        path,
        format,
        size=None if problem.maximises else size,  # there it is compared with the optimum
        violation=violation,
        graph=graph,
        note=lambda text: note(f"note: {text}"),
    )
    with working("building the target"):
        target = build(reduction, source)
        if output is not None:
            write_file(output, text_of(target, written_as))
    prints_target = not solving and (as_json or (output is None and picture is None))
    tell = note if as_json or prints_target else say
    if start is not None:
        tell(f"Chain: {reduction.name}")
    if solving or picture:
        with working("solving"):
            found = answer_by(reduction, source, target, "auto", deadline)
        finding = Finding(reduction, source, target, found, size, is_users_own=any(scripts))
    if picture is not None:
        from reductions.views.page import picture_page

        write_file(picture, picture_page(finding))
        tell(f"Wrote {picture}.")
    if solving:
        if as_json:
            print_json(finding.to_dict())
        else:
            say(str(finding))
        raise click.exceptions.Exit(_EXITS[finding.answer])
    if (goal := goal_of(target)) is not None and prints_target:
        note(f"note: the answer is yes if a ranking is worth {goal} or more")
    if as_json or (prints_target and written_as == "json"):
        print_json(document_of(target))
    elif prints_target:
        say(text_of(target, written_as).rstrip("\n"))
    elif output is not None:
        say(f"Wrote {output}: {shape_of(target) or type(target).__name__}.")
    return None


def _chosen(
    words: tuple[str, ...], start: str | None, end: str | None
) -> tuple["Reduction[Any]", Any, str]:
    """The reduction, the problem as which the file is read, and the file."""
    from reductions.registry import PROBLEMS, find_chain, load

    if len(words) == 2 and start is None and end is None:
        reduction = load(words[0])
        return reduction, reduction.source, words[1]
    if len(words) == 1 and start is not None:
        return find_chain(start, end or "ranking"), PROBLEMS[start], words[0]
    raise click.UsageError("give NAME and FILE, or else --from PROBLEM and FILE.")


def _list(as_json: bool) -> None:
    from fairgraph.cli.output import print_table
    from reductions import NAMES, get

    header = "name", "from", "to"
    rows = [(r.name, r.source.problem_name, r.target.problem_name) for r in map(get, NAMES)]
    if as_json:
        print_json({"reductions": [dict(zip(header, row, strict=True)) for row in rows]})
    else:
        print_table(header, rows)
