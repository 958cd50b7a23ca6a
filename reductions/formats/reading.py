"""Opening a file, telling its format, and handing it to that format's parser."""

import bz2
import gzip
import io
import lzma
import re
import warnings
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import PurePath
from typing import Any, TypeVar

from fairgraph.decoding import decode, is_windows_1252
from fairgraph.errors import InputError
from fairgraph.files import FilePath, naming, read_bytes
from reductions.formats.cnf import parse_cnf
from reductions.formats.dimacs import parse_dimacs
from reductions.formats.edge_list import parse_edge_list
from reductions.formats.graph6 import GRAPH6_LINE, graph6_lines, parse_graph6
from reductions.formats.graphml import parse_graphml
from reductions.formats.hmetis import parse_hmetis
from reductions.formats.lines import Note, records
from reductions.problems import Graph, Hypergraph, Satisfiability
from reductions.problems.base import positive

Entry = TypeVar("Entry")

# Each format's content, and the endings of its files' names.
_FORMATS = {
    "dimacs": ("graph", (".col", ".clq", ".gr")),
    "graph6": ("graph", (".g6", ".s6", ".graph6", ".sparse6")),
    "graphml": ("graph", (".graphml",)),
    "edge-list": ("graph", (".edges", ".edgelist", ".csv", ".tsv")),
    "hmetis": ("hypergraph", (".hgr",)),
    "cnf": ("formula", (".cnf",)),
    "or-library": ("list of sets", (".scp",)),
    "dimacs-max": ("network", ()),
    "numbers": ("list of numbers", ()),
}
FORMATS = tuple(_FORMATS)
# The formats that will do for a content that is not their own.
_WILL_DO = {"list of sets": ["hmetis"], "directed graph": ["dimacs", "edge-list"]}

# No ending says more about these contents: a .csv file of numbers is no list of edges.
_ONLY_FORMAT = {"list of numbers": "numbers", "network": "dimacs-max"}

# These would pass for edge lists, and be read wrongly.
_LOOKALIKES = {
    ".mtx": "Matrix Market",
    ".graph": "METIS",
    ".adjlist": "an adjacency list",
    ".hcp": "TSPLIB",
}

_DECOMPRESSORS: dict[bytes, Callable[[io.BytesIO], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9]1AY&SY": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
_MAX_UNPACKED_BYTES = 100_000_000
# The length of a preamble, which holds the problem line; then comes a matrix of bits.
_BINARY_DIMACS = re.compile(rb"\d+\r?\n(?:[c\s][^\n]*\n)*+p\s+(?:edges?|col|clq)\s")
# What some problem lines say that a file is.
_OTHER_PROBLEMS = {
    "hs": "PACE's hitting-set format ('p hs'), which is not read; its lines are those of an hMETIS "
    "file, once 'p hs VERTICES SETS' is changed to 'SETS VERTICES'",
    "wcnf": "the format of weighted MaxSAT ('p wcnf'), which is not read",
}
_DECLARED_ENCODING = re.compile(rb"<\?xml[^>]*encoding=[\"'](?!utf)([\w.-]+)", re.IGNORECASE)


def read_graph(
    path: FilePath,
    format: str | None = None,
    *,
    graph: int | None = None,
    note: Note = warnings.warn,
) -> Graph:
    """Read a graph from a DIMACS, PACE, graph6, sparse6, GraphML or edge-list file.

    Parameters
    ----------
    path
        The file, perhaps compressed with gzip, bzip2 or xz; ``-`` is standard input.
    format
        ``dimacs``, ``graph6``, ``graphml`` or ``edge-list``. By default the name or content tells.
    graph
        Which one, from 1, if the file holds several.
    note
        Is told of whatever is dropped or assumed, such as a self-loop.

    Returns
    -------
    Graph

    Raises
    ------
    InputError
        If the file cannot be read, or is malformed.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = (path := pathlib.Path(folder, "small")).write_text("ann bo\\nbo cy")
    ...     read_graph(path).labels
    ('ann', 'bo', 'cy')
    """
    with opened(path, format, "graph", note) as (text, format, note):
        return graph_in(text, format, graph, note)


def graph_in(text: str, format: str, graph: int | None, note: Note) -> Graph:
    """The graph in the text of a file, or the one that is chosen among several."""
    if format == "graph6":
        found = parse_graph6(*_chosen(graph6_lines(text), graph))
    elif format == "graphml":
        found = _chosen(parse_graphml(text, note), graph)
    else:
        parse = parse_dimacs if format == "dimacs" else parse_edge_list
        found = _chosen([parse(text, note)], graph)
    if found.loops:
        others = f" and {len(found.loops) - 1:,} more" if len(found.loops) > 1 else ""
        note(f"dropped the self-loop at vertex {found.loops[0]}{others}")
    return found


def read_hypergraph(
    path: FilePath, format: str | None = None, *, note: Note = warnings.warn
) -> Hypergraph:
    """Read a hypergraph from an hMETIS file.

    Parameters
    ----------
    path, format, note
        As for `read_graph`.

    Returns
    -------
    Hypergraph

    Raises
    ------
    InputError
        If the file cannot be read, or is malformed.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = (path := pathlib.Path(folder, "small")).write_text("2 3\\n1 2 3\\n2")
    ...     read_hypergraph(path).edges
    ((0, 1, 2), (1,))
    """
    with opened(path, format, "hypergraph", note) as (text, _, note):
        return parse_hmetis(text, note)


def read_formula(
    path: FilePath, format: str | None = None, *, note: Note = warnings.warn
) -> Satisfiability:
    """Read a formula from a DIMACS CNF file.

    Parameters
    ----------
    path, format, note
        As for `read_graph`.

    Returns
    -------
    Satisfiability

    Raises
    ------
    InputError
        If the file cannot be read, or is malformed.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = (path := pathlib.Path(folder, "small")).write_text("p cnf 2 1\\n1 -2 0")
    ...     read_formula(path).clauses
    ((1, -2),)
    """
    with opened(path, format, "formula", note) as (text, _, note):
        return parse_cnf(text, note)


@contextmanager
def opened(
    path: FilePath, format: str | None, wanted: str, note: Note
) -> Iterator[tuple[str, str, Note]]:
    """A file's text and format. Notes wait until it is read, so that an error is the only line."""
    if format not in (None, *FORMATS):
        raise InputError(f"the format {format!r} is not one of {', '.join(FORMATS)}")
    data = read_bytes(path)
    notes: list[str] = []
    with naming(path):
        data = _unpacked(data)
        if _BINARY_DIMACS.match(data):
            raise InputError(
                "is a graph in the binary DIMACS format, which is not read; "
                "use the text form of it, with a line 'e U V' for each edge"
            )
        declared = _DECLARED_ENCODING.match(data)
        text = _text(data, declared[1].decode() if declared else None)
        _refuse_other_problems(text)
        format = format or _ONLY_FORMAT.get(wanted)
        format = format or format_by_name(path) or _format_by_content(text, wanted)
        if (held := _FORMATS[format][0]) != wanted and format not in _WILL_DO.get(wanted, ()):
            raise InputError(f"holds a {held} (format {format}), but a {wanted} is needed")
        # Only these hold names, which a wrong guess at the encoding would garble.
        if format in ("edge-list", "graphml") and not declared and is_windows_1252(data):
            notes.append("the file is not UTF-8, and is read as Windows-1252")
        yield text, format, notes.append
    for remark in notes:
        note(remark)


def _refuse_other_problems(text: str) -> None:
    _, fields = next(records(text), (0, []))
    if len(fields) >= 4 and fields[0] == "p" and fields[1] in _OTHER_PROBLEMS:
        raise InputError(f"is in {_OTHER_PROBLEMS[fields[1]]}")


def _unpacked(data: bytes) -> bytes:
    for magic, open_compressed in _DECOMPRESSORS.items():
        if re.match(magic, data):
            try:
                with open_compressed(io.BytesIO(data)) as stream:
                    unpacked: bytes = stream.read(_MAX_UNPACKED_BYTES + 1)
            except (OSError, EOFError, lzma.LZMAError, zlib.error) as error:
                raise InputError(f"cannot be decompressed: {error}") from None
            if len(unpacked) > _MAX_UNPACKED_BYTES:
                raise InputError(f"unpacks to more than {_MAX_UNPACKED_BYTES:,} bytes")
            return unpacked
    return data


def _text(data: bytes, encoding: str | None) -> str:
    text = decode(data, encoding)
    # DOS ended a text file with Ctrl-Z, and some benchmark files are that old.
    text = text.replace("\r\n", "\n").replace("\r", "\n").rstrip().removesuffix("\x1a")
    if not text:
        raise InputError("is empty")
    return text


def format_by_name(path: FilePath) -> str | None:
    ending = PurePath(re.sub(r"\.(gz|bz2|xz)$", "", str(path).lower())).suffix
    if ending in _LOOKALIKES:
        raise InputError(
            f"is {_LOOKALIKES[ending]} by its name, which is not read; "
            f"convert it, or name one of the formats {', '.join(FORMATS)}"
        )
    return next((name for name, (_, endings) in _FORMATS.items() if ending in endings), None)


def _format_by_content(text: str, wanted: str) -> str:
    _, fields = next(records(text), (0, []))
    if len(fields) == 4 and fields[0] == "p" and fields[1].isalpha():
        return "cnf" if fields[1] == "cnf" else "dimacs"
    if wanted not in ("graph", "directed graph"):
        return next(name for name, (held, _) in _FORMATS.items() if held == wanted)
    if text.lstrip().startswith("<"):
        return "graphml"
    lines = graph6_lines(text)
    return "graph6" if lines and GRAPH6_LINE.fullmatch(lines[0][1]) else "edge-list"


def _chosen(graphs: Sequence[Entry], number: int | None) -> Entry:
    if not graphs:
        raise InputError("holds no graph")
    if number is None and len(graphs) > 1:
        raise InputError(f"holds {len(graphs):,} graphs; choose one with --graph N, from 1")
    if number is not None and positive("graph", number) > len(graphs):
        raise InputError(f"there is no graph {number}; the file holds {len(graphs):,}")
    return graphs[(number or 1) - 1]
