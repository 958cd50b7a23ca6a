"""Graphs as an edge a line, with spaces, tabs, commas or semicolons between the ends."""

import csv
import re

import networkx as nx

from fairgraph.errors import InputError
from fairgraph.files import naming
from fairgraph.model.numbers import shown
from reductions.formats.lines import Note, is_number, numbered_lines
from reductions.sources import Graph

_END_NAMES = (("source", "target"), ("from", "to"), ("src", "dst"))
_COLUMN_NAME = re.compile(
    r"(source|target|from|to|head|tail|start|end|node|vertex|id)[ _]?(node|id|[12ab])*",
    re.IGNORECASE,
)
_PLAIN_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,14}")
_QUOTED_OR_DATA = re.compile(r'"[^"]*"|\{.*\}')
_COMMENT = re.compile(r"^\s*[#%].*|\s[#%](\s.*|$)")


def parse_edge_list(text: str, note: Note) -> Graph:
    """Read edges between named vertices. Further columns may hold weights or networkx's data.

    >>> parse_edge_list("from,to\\nAda Lovelace,Babbage", print).labels
    line 1 is read as the columns' names
    ('Ada Lovelace', 'Babbage')
    """
    rows = _rows(text)
    ends = _columns_of_ends(rows[0][1]) if rows else None
    has_header = ends is not None or _has_header([fields for _, fields in rows])
    if ends is not None:
        rows = [(number, _ends_first(fields, ends)) for number, fields in rows]
    if has_header:
        note(f"line {rows.pop(0)[0]} is read as the columns' names")
    if not rows:
        raise InputError("lists no edge")
    # networkx would pass over a faulty line in silence, so each is looked at first.
    for number, fields in rows:
        with naming(f"line {number}"):
            _require_edge(fields, any_columns=has_header)
    if any(fields[2:] not in ([], ["{}"]) for _, fields in rows):
        note("weights, and all else after an edge's two ends, are ignored")
    lines = ("\0".join(fields[:2]) for _, fields in rows)
    return with_integer_names(nx.parse_edgelist(lines, comments=None, delimiter="\0"))


def with_integer_names(graph: nx.Graph) -> Graph:
    """A graph whose vertices are named by text, with numbers for names if they all are numbers."""
    if not all(_PLAIN_INTEGER.fullmatch(name) for name in graph):
        return Graph.of(graph)
    numbered = nx.empty_graph(sorted(map(int, graph)))
    numbered.add_edges_from((int(u), int(v)) for u, v in graph.edges())
    return Graph.of(numbered)


def _rows(text: str) -> list[tuple[int, list[str]]]:
    lines = [(n, kept) for n, line in numbered_lines(text) if (kept := _COMMENT.sub("", line))]
    if all(line[0].isspace() for _, line in lines):  # indentation, not an empty first cell
        lines = [(number, line.lstrip()) for number, line in lines]
    if lines and re.fullmatch(r"sep=.?", lines[0][1]):  # a spreadsheet's hint
        del lines[0]
    bare = [_QUOTED_OR_DATA.sub("_", line) for _, line in lines]
    # A separator is in most lines; a comma here and there belongs to a name or a weight.
    separator = next((s for s in "\t;," if 2 * sum(s in line for line in bare) > len(bare)), " ")
    rows = []
    for number, line in lines:
        with naming(f"line {number}"):
            if fields := _split(line, separator):
                rows.append((number, fields))
    return rows


def _split(line: str, separator: str) -> list[str]:
    if separator == " " or (separator == "\t" and separator not in line):
        line, separator = " ".join(line.split()), " "
    try:
        fields = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(str(error)) from None
    fields = [field.strip() for field in fields]
    while fields and not fields[-1]:
        fields.pop()
    return fields


def _columns_of_ends(header: list[str]) -> tuple[int, int] | None:
    """Where a header names the two ends. Gephi and pandas write a column of numbers before them."""
    names = [name.casefold() for name in header]
    for one, other in _END_NAMES:
        if one in names and other in names:
            return names.index(one), names.index(other)
    return None


def _ends_first(fields: list[str], ends: tuple[int, int]) -> list[str]:
    others = [field for column, field in enumerate(fields) if column not in ends]
    return [fields[column] if column < len(fields) else "" for column in ends] + others


def _has_header(rows: list[list[str]]) -> bool:
    """Whether the first row has other usual names of columns, or words above numbers."""
    if not rows or len(rows[0]) < 2:
        return False
    first, later = rows[0][:2], [end for fields in rows[1:] for end in fields[:2]]
    if all(map(_COLUMN_NAME.fullmatch, first)) and not any(map(_COLUMN_NAME.fullmatch, later)):
        return True
    return bool(later) and all(map(is_number, later)) and not any(map(is_number, first))


def _require_edge(fields: list[str], any_columns: bool) -> None:
    if len(fields) < 2 or not all(fields[:2]):
        raise InputError("an edge needs two ends")
    if fields[2:] and not (any_columns or is_number(fields[2]) or fields[2].startswith("{")):
        raise InputError(f"expected a weight after an edge's two ends, not {shown(fields[2])}")
