"""A question in the usual format of its problem, which other programs read too."""

import inspect
import json
from collections.abc import Iterable, Iterator
from typing import Any

from fairgraph.errors import InputError
from fairgraph.files import FilePath, naming, write_file
from fairgraph.networks.writing import max_flow_text
from fairgraph.wording import plural
from reductions.formats.questions import content_of, size_field
from reductions.formats.reading import format_by_name
from reductions.problems import Digraph, Source
from reductions.problems.base import title_of
from reductions.structures.flows import arcs_of


def write_question(question: Source, path: FilePath) -> None:
    """Write a question so that `read_question` gives it back, with numbers for its names.

    A formula is written as DIMACS CNF, a graph as DIMACS, a hypergraph or a list of triples for
    hMETIS, set cover as in the OR-Library, a network as DIMACS, numbers one to a line, and a
    directed graph as DIMACS with ``a`` lines. Anything else is JSON. A comment states K; for set
    cover, a last line does.

    Parameters
    ----------
    question
        Of any problem.
    path
        A name that ends in ``.json`` asks for JSON.

    Raises
    ------
    InputError
        If the file cannot be written, or its name says that it holds another format.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> from reductions import Clique
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write_question(Clique([(0, 1)], 2), path := pathlib.Path(folder, "edge.clq"))
    ...     print(path.read_text(), end="")
    c clique with K = 2
    p edge 2 1
    e 1 2
    """
    write_file(path, text_of(question, format_for(type(question), path)))


def format_for(problem: type[Source], path: FilePath = "") -> str:
    """The format in which a problem's question goes to some file."""
    held = content_of(problem)
    if held is None or str(path).lower().endswith(".json"):
        return "json"
    format, ending, _ = _WRITERS[held]
    with naming(path):
        if format_by_name(path) not in (None, format) or str(path).endswith((".gz", ".bz2", ".xz")):
            raise InputError(f"{title_of(problem)} is written as {format} ({ending}) or as .json")
    return format


def document_of(question: Source) -> Any:
    """A question as JSON. With no `to_dict` of its own, the arguments that `from_dict` passes."""
    problem = type(question)
    if problem.to_dict is not Source.to_dict:
        return question.to_dict()
    try:
        members = {name: getattr(question, name) for name in inspect.signature(problem).parameters}
        return json.loads(json.dumps(members, allow_nan=False))
    except (AttributeError, TypeError, ValueError) as error:
        raise InputError(f"{title_of(problem)} needs a to_dict to be written: {error}") from None


def text_of(question: Source, format: str) -> str:
    """What the file holds."""
    if format == "json":
        return json.dumps(document_of(question), ensure_ascii=False, allow_nan=False) + "\n"
    *_, lines = _WRITERS[content_of(type(question)) or ""]
    field = size_field(type(question))
    written = list(lines(question))
    if field and format == "or-library":  # its readers know no comments, but stop at its end
        written += ["", str(getattr(question, field))]
    elif field:
        mark = {"hmetis": "%", "numbers": "#"}.get(format, "c")
        written.insert(0, f"{mark} {title_of(type(question))} with K = {getattr(question, field)}")
    return "".join(f"{line}\n" for line in written)


def _from_one(numbers: Iterable[int]) -> str:
    return " ".join(str(number + 1) for number in numbers)


def _cnf(formula: Any) -> Iterator[str]:
    yield f"p cnf {formula.variables} {len(formula.clauses)}"
    yield from (" ".join(map(str, [*clause, 0])) for clause in formula.clauses)


def _dimacs(question: Any) -> Iterator[str]:
    if getattr(question, "weights", None) is not None:
        raise InputError("a DIMACS graph's weights would not be read back; write a .json file")
    graph = question.graph
    yield from _names(graph.labels)
    yield f"p edge {graph.vertices} {len(graph.edges)}"
    mark = "a" if isinstance(graph, Digraph) else "e"
    yield from (f"{mark} {_from_one(edge)}" for edge in graph.edges)


def _names(labels: Iterable[object]) -> Iterator[str]:
    for number, name in enumerate(labels, 1):
        if name not in (number - 1, number):
            yield f"c vertex {number} is {name!r}"


def _network(question: Any) -> Iterator[str]:
    graph = question.graph
    yield from _names(graph.labels)
    # An unlimited capacity is written as one that no answer about this K depends on.
    ample = max(getattr(question, str(size_field(type(question)))), 0) + 1
    arcs = [a._replace(capacity=ample) if a.capacity is None else a for a in arcs_of(graph)]
    yield from max_flow_text(graph.vertices, arcs, question.source, question.sink).splitlines()


def _numbers(question: Any) -> Iterator[str]:
    yield f"# {plural(len(question.numbers), 'number')}"
    yield from map(str, question.numbers)


def _hmetis(question: Any) -> Iterator[str]:
    edges = question.hypergraph.edges
    if not all(edges):
        raise InputError("hMETIS has no way to write an empty hyperedge; write a .json file")
    yield f"{len(edges)} {question.hypergraph.vertices}"
    yield from map(_from_one, edges)


def _or_library(question: Any) -> Iterator[str]:
    yield f"{question.elements} {len(question.sets)}"
    yield " ".join("1" * len(question.sets))
    yield from (
        f"{len(sets)} {_from_one(sets)}".strip() for sets in question.hypergraph.incidence()
    )


_WRITERS = {
    "formula": ("cnf", ".cnf", _cnf),
    "graph": ("dimacs", ".col", _dimacs),
    "directed graph": ("dimacs", ".gr", _dimacs),
    "network": ("dimacs-max", ".max", _network),
    "list of numbers": ("numbers", ".txt", _numbers),
    "hypergraph": ("hmetis", ".hgr", _hmetis),
    "list of sets": ("or-library", ".scp", _or_library),
}
