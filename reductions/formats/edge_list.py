"""Graphs as an edge a line, with spaces, tabs, commas or semicolons between the ends."""

import csv
import re

import networkx as nx

from fairgraph.errors import InputError
from fairgraph.files import naming
from fairgraph.model.numbers import shown
from reductions.formats import guessing
from reductions.formats.lines import Note, is_number, numbered_lines
from reductions.problems import Digraph, Graph

_PLAIN_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,14}")
_QUOTED_OR_DATA = re.compile(r'"[^"]*"|\{.*\}')
_COMMENT = re.compile(r"^\s*[#%].*|\s[#%](\s.*|$)")
_IN_BRACKETS = re.compile(r"\s*[(\[{]([^()\[\]]*)[)\]}]\s*,?")
_UNCLOSED = re.compile(r"[(\[{][^)\]}]*")
_ARROWS = ("-", "--", "->", "<->", "=>")
_BOTH_WAYS = re.compile(r"^[^#%\n]*\s(--|<->)\s", re.MULTILINE)


def parse_edge_list(text: str, note: Note) -> Graph:
    """Read edges between named vertices. Further columns may hold weights or networkx's data.

    >>> parse_edge_list("from,to\\nAda Lovelace,Babbage", print).labels
    line 1 is read as the columns' names, with the ends under 'from' and 'to'
    ('Ada Lovelace', 'Babbage')
    """
    return Graph.of(with_integer_names(_read(text, note, nx.Graph)))


def parse_directed_edge_list(text: str, note: Note) -> Digraph:
    """The same, with each edge leading from its first end, or its source, to its second."""
    if _BOTH_WAYS.search(text):
        raise InputError("has an edge with no direction; write a line for each way, as in 'a -> b'")
    return Digraph.of(with_integer_names(_read(text, note, nx.DiGraph)))


def _read(text: str, note: Note, kind: type[nx.Graph]) -> nx.Graph:
    rows = _rows(text)
    ends, vertices = _read_first_line(text, rows, note) if rows else (None, None)
    if ends or vertices:
        rows = [(number, _ends_first(fields, ends or (0, 1))) for number, fields in rows[1:]]
    if not rows:
        raise InputError("lists no edge")
    for number, fields in rows:
        with naming(f"line {number}"):
            _require_edge(fields, any_columns=ends is not None)
    if any(fields[2:] not in ([], ["{}"]) for _, fields in rows):
        note("weights, and all else after an edge's two ends, are ignored")
    graph = nx.from_edgelist((fields[:2] for _, fields in rows), kind)
    graph.add_nodes_from(map(str, vertices or ()))
    if twin := next((name for name in graph if name.endswith(".0") and name[:-2] in graph), None):
        note(f"{shown(twin[:-2])} and {shown(twin)} are read as different vertices")
    return graph


def _read_first_line(
    text: str, rows: list[tuple[int, list[str]]], note: Note
) -> tuple[tuple[int, int] | None, range | None]:
    """The columns of the ends if the line is a header, and the vertices if it counts them."""
    (number, first), table = rows[0], [fields for _, fields in rows]

    def remark(words: str) -> None:
        note(f"line {number} {words}")

    if (ends := guessing.declared_ends(first)) is None:
        guessing.refuse_lookalikes(text, table)
    with naming(f"line {number}"):
        if ends := ends or guessing.guessed_ends(table, remark):
            names = " and ".join(shown(first[column]) for column in ends)
            remark(f"is read as the columns' names, with the ends under {names}")
        elif vertices := guessing.counted_vertices(table, remark):
            remark("is read as the numbers of vertices and edges")
            return None, vertices
    return ends, None


def with_integer_names(graph: nx.Graph) -> nx.Graph:
    """A graph whose vertices are named by text, with numbers for names if they all are numbers."""
    if not all(_PLAIN_INTEGER.fullmatch(name) for name in graph):
        return graph
    numbered = nx.empty_graph(sorted(map(int, graph)), type(graph))
    numbered.add_edges_from((int(u), int(v)) for u, v in graph.edges())
    return numbered


def _rows(text: str) -> list[tuple[int, list[str]]]:
    lines = [(n, kept) for n, line in numbered_lines(text) if (kept := _COMMENT.sub("", line))]
    if all(line[0].isspace() for _, line in lines):  # indentation, not an empty first cell
        lines = [(number, line.lstrip()) for number, line in lines]
    if lines and re.fullmatch(r"sep=.?", lines[0][1]):  # a spreadsheet's hint
        del lines[0]
    quote = '"'
    if all(tuples := [_IN_BRACKETS.fullmatch(line) for _, line in lines]):  # as Python prints them
        lines = [(n, found[1]) for (n, _), found in zip(lines, tuples, strict=True) if found]
        quote = "'" if any(line.startswith("'") for _, line in lines) else quote
    bare = [_QUOTED_OR_DATA.sub("_", line) for _, line in lines]
    # A separator is in most lines; a comma here and there belongs to a name or a weight.
    separator = next((s for s in "\t;," if 2 * sum(s in line for line in bare) > len(bare)), " ")
    rows = []
    for number, line in lines:
        with naming(f"line {number}"):
            if fields := _split(line, separator, quote):
                rows.append((number, fields))
    return rows


def _split(line: str, separator: str, quote: str) -> list[str]:
    if separator == " " or (separator == "\t" and separator not in line):
        line, separator = " ".join(line.split()), " "
    try:
        fields = next(
            csv.reader([line], delimiter=separator, quotechar=quote, skipinitialspace=True)
        )
    except csv.Error as error:
        raise InputError(str(error)) from None
    fields = [field.strip() for field in fields]
    while fields and not fields[-1]:
        fields.pop()
    if separator == " " and len(fields) > 2 and fields[1] in _ARROWS:
        del fields[1]
    return fields


def _ends_first(fields: list[str], ends: tuple[int, int]) -> list[str]:
    others = [field for column, field in enumerate(fields) if column not in ends]
    return [fields[column] if column < len(fields) else "" for column in ends] + others


def _require_edge(fields: list[str], any_columns: bool) -> None:
    if len(fields) < 2 or not all(fields[:2]):
        raise InputError("an edge needs two ends")
    if _UNCLOSED.fullmatch(fields[0]):
        raise InputError(f"{shown(fields[0])} opens a bracket; write one edge a line, as in 1,2")
    if fields[2:] and not (any_columns or is_number(fields[2]) or fields[2].startswith("{")):
        raise InputError(f"expected a weight after an edge's two ends, not {shown(fields[2])}")
