"""What ``fairgraph rank`` writes and prints once it has an answer."""

import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import click

from fairgraph import views
from fairgraph.cli.output import note, print_json, print_table, say, working
from fairgraph.errors import InputError
from fairgraph.files import require_writable, write_json
from fairgraph.tables import RankResult
from fairgraph.tables.io.writing import delimited_text, require_table_kind
from fairgraph.tables.ranking import grids, text

_STANDARD_OUTPUT = "-"


@dataclass(frozen=True)
class Files:
    """The tables that are read, and the files that were asked for."""

    inputs: list[str]
    output: str | None
    report: str | None
    instance: str | None

    def require_writable(self, as_json: bool) -> None:
        """Refuse, before any work, outputs that cannot be written or would overwrite each other."""
        if _STANDARD_OUTPUT in (self.report, self.instance):
            raise InputError("--report and --save-instance need a file's name, not -")
        if self.output == _STANDARD_OUTPUT and as_json:
            raise InputError("-o - and --json both need standard output; give one of them")
        if self.output is not None:
            require_table_kind(self.output)
        self._require_free([self.output, self.report, self.instance])

    def instance_paths(self, result: RankResult) -> list[str]:
        """Where the instances go. Those of queries are numbered: a query is no safe file name."""
        if self.instance is None:
            return []
        if result.request.per is None:
            return [self.instance]
        path, count = Path(self.instance), len(result.lists)
        paths = [
            str(path.with_stem(f"{path.stem}-{number:0{len(str(count))}}"))
            for number in range(1, count + 1)
        ]
        self._require_free([self.output, self.report, *paths])
        return paths

    def _require_free(self, paths: list[str | None]) -> None:
        taken = set()
        for path in paths:
            if path is None or path == _STANDARD_OUTPUT:
                continue
            require_writable(path, inputs=self.inputs)
            if (target := Path(path).resolve()) in taken:
                raise InputError(f"{path}: is named for two outputs")
            taken.add(target)


def deliver(result: RankResult, files: Files, *, as_json: bool, with_measures: bool) -> None:
    """Write the files, then print the answer."""
    with working("writing"):
        remarks = list(_write(result, files))
    for remark in [*result.notes, *remarks]:
        note(f"note: {remark}")
    if as_json:
        print_json(result.to_dict())
    elif files.output == _STANDARD_OUTPUT:
        _print_delimited(result)
    else:
        if files.output is None and len(result.listing.rows):
            header, *rows = result.listing.shown()
            print_table(header, rows)
            say()
        for grid in grids.terminal_grids(result.lists, with_measures=with_measures):
            print_table(*grid)
            say()
        say(result.summary())
        if with_measures and result.request.per is None:
            say(text.method_sentence(result.only))


def _write(result: RankResult, files: Files) -> Iterator[str]:
    """Write every file, and yield what the user should know of them."""
    instance_paths = files.instance_paths(result)
    if files.output is not None and files.output != _STANDARD_OUTPUT:
        if files.output.lower().endswith(".json"):
            write_json(files.output, result.to_dict())
        elif not len(result.listing.rows):
            yield f"There is no ranking, so {files.output} was not written."
        else:
            yield from result.save(files.output)
    if files.report is not None:
        views.write_report(result, files.report)
    for ranked, path in zip(result.lists, instance_paths, strict=False):
        ranked.instance.save(path)
    if instance_paths and result.request.per is not None:
        yield f"Saved an instance for each query, from {instance_paths[0]} on."
    if instance_paths and not result.lists[0].problem.items_are_rows:
        yield "A saved instance holds only its own rows; its labels give their numbers, from 0."


def _print_delimited(result: RankResult) -> None:
    """Only the table goes to standard output, so that another program can read it."""
    if len(result.listing.rows):
        remarks: list[str] = []
        lines = b"".join(delimited_text(result.listing, result.source.delimiter or ",", remarks))
        if sys.stdout.isatty():
            say(lines.decode().removesuffix("\n"))
        else:
            click.echo(lines, nl=False)
        for remark in remarks:
            note(f"note: {remark}")
    note(result.summary())
