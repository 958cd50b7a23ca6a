"""``fairgraph cases``."""

from collections import Counter
from pathlib import Path

import click

from fairgraph.cli.output import json_option, print_json, say, working
from fairgraph.wording import plural
from proofs_checks.commands import make_folder, seed_option


@click.command(short_help="Write an assignment's cases as .in and .ans files.")
@click.argument("assignment", metavar="FILE.py")
@click.option("-o", "--output", metavar="FOLDER", required=True, help="Where to write them.")
@seed_option
@json_option
def cases(assignment: str, output: str, seed: int, as_json: bool) -> None:
    """Write each part's cases of the ASSIGNMENT in FILE.py, for an online judge.

    A case is two files, such as undo-01.in and undo-01.ans. They are the cases that 'fairgraph
    grade' uses with the same seed.
    """
    from fairgraph.files import write_file
    from proofs_checks.grading.assignment import load_assignment
    from proofs_checks.grading.case_files import case_files

    with working("drawing cases"):
        drawn = list(case_files(load_assignment(assignment), seed))
    make_folder(output)
    for case in drawn:
        write_file(Path(output, f"{case.stem}.in"), case.given)
        write_file(Path(output, f"{case.stem}.ans"), case.answer)
    counts = Counter(case.part for case in drawn)
    if as_json:
        parts = [
            {"name": part, "cases": [case.stem for case in drawn if case.part == part]}
            for part in counts
        ]
        print_json({"folder": output, "seed": seed, "parts": parts})
    else:
        each = ", ".join(f"{count:,} {part}" for part, count in counts.items())
        say(f"Wrote {plural(len(drawn), 'case')} to {output}: {each}.")
