"""A whole question from a file: its graph, sets or formula, and its number K."""

import re
import warnings
from typing import Any, TypeVar

from fairgraph.errors import InputError
from fairgraph.files import FilePath, naming, read_json
from fairgraph.networks.dimacs import parse_network
from reductions.formats.cnf import parse_cnf
from reductions.formats.dimacs import parse_directed_dimacs
from reductions.formats.edge_list import parse_directed_edge_list
from reductions.formats.hmetis import parse_hmetis
from reductions.formats.lines import Note
from reductions.formats.numbers import parse_numbers
from reductions.formats.or_library import parse_or_library, split_off_size
from reductions.formats.reading import graph_in, opened
from reductions.problems import (
    BipartiteMatching,
    Colouring,
    Digraph,
    DirectedHamiltonianCycle,
    IndependentSetGap,
    MaxFlow,
    MinCut,
    Satisfiability,
    SetCover,
    Source,
    SubsetSum,
    ThreeDimensionalMatching,
)
from reductions.problems.about_graph import AboutGraph, OnGraph
from reductions.problems.about_network import AboutNetwork
from reductions.problems.about_numbers import AboutNumbers
from reductions.problems.base import natural, title_of
from reductions.problems.matching import AboutHypergraph, Matching

Question = TypeVar("Question", bound=Source)

_CONTENTS: dict[type, str] = {
    Satisfiability: "formula",
    OnGraph: "graph",
    DirectedHamiltonianCycle: "directed graph",
    AboutNetwork: "network",
    AboutNumbers: "list of numbers",
    AboutHypergraph: "hypergraph",
    ThreeDimensionalMatching: "hypergraph",
    SetCover: "list of sets",
}
_SIZE_FIELDS: dict[type, str] = {
    Colouring: "colours",
    MaxFlow: "value",
    MinCut: "capacity",
    SubsetSum: "total",
    **dict.fromkeys([AboutGraph, BipartiteMatching, Matching, SetCover], "size"),
}
# No usual format has a place for K, so ours states it in a comment.
_STATED_SIZE = re.compile(r"^[c%#] ([\w-]+) with K = (-?\d{1,4000})[ \t]*$", re.MULTILINE)


def content_of(problem: type[Source]) -> str | None:
    """What a problem's usual file holds, such as a graph. None if it has only JSON."""
    return next((held for kind, held in _CONTENTS.items() if issubclass(problem, kind)), None)


def size_field(problem: type[Source]) -> str | None:
    """The name of a problem's K, if it has one."""
    return next((name for kind, name in _SIZE_FIELDS.items() if issubclass(problem, kind)), None)


def read_question(
    problem: type[Question],
    path: FilePath,
    format: str | None = None,
    *,
    size: int | None = None,
    violation: int | None = None,
    graph: int | None = None,
    note: Note = warnings.warn,
) -> Question:
    """Read a question of some problem, from its usual format or from JSON.

    Parameters
    ----------
    problem
        Its class.
    path, format, graph, note
        As for `read_graph`. The format may also be ``cnf``, ``hmetis``, ``or-library``,
        ``dimacs-max``, ``numbers`` or ``json``.
    size
        K: the size, the number of colours, the total, or a flow's value or a cut's capacity. By
        default, the one that `write_question` stated.
    violation
        The factor C of `IndependentSetGap`.

    Returns
    -------
    Source

    Raises
    ------
    InputError
        If the file cannot be read or is malformed, or an argument is missing or does not apply.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = (path := pathlib.Path(folder, "sets.scp")).write_text("2 2  1 1  1 1  2 1 2")
    ...     print(read_question(SetCover, path, size=1))
    elements: 2; sets: {0, 1}, {1}; K = 1
    """
    wanted, field = content_of(problem), size_field(problem)
    is_json = format == "json" or (not format and str(path).lower().endswith(".json"))
    for option, value, applies in (
        ("--size", size, field),
        ("--violation", violation, issubclass(problem, IndependentSetGap)),
        ("--graph", graph, wanted == "graph" and not is_json),
        ("--format", format, wanted or is_json),
    ):
        if value is not None and not applies:
            raise InputError(f"{title_of(problem)} takes no {option}")
    if size is not None:
        natural("--size", size)
    given = {field: size, "violation": violation}
    numbers = {name: value for name, value in given.items() if name and value is not None}
    if is_json or wanted is None:
        document = read_json(path)
        with naming(path):
            return _from_json(problem, document, numbers)

    make: Any = problem
    with opened(path, format, wanted, note) as (text, format, note):
        stated = _stated_size(text, problem)
        if format == "or-library" and stated is None:
            text, stated = split_off_size(text)
        arguments = _arguments(text, format, wanted, graph, note)
        if field and size is None:
            if stated is None:
                asked = "size" if field == "colours" else field
                raise InputError(f"{title_of(problem)} needs --size K, the {asked} to ask for")
            numbers[field] = stated
        if issubclass(problem, ThreeDimensionalMatching):
            return problem.of_hypergraph(*arguments)
        question: Question = make(*arguments, **numbers)
    return question


def _arguments(text: str, format: str, wanted: str, graph: int | None, note: Note) -> list[Any]:
    """What a problem's class takes before its K."""
    if wanted == "formula":
        formula = parse_cnf(text, note)
        return [formula.clauses, formula.variables]
    if wanted == "graph":
        return [graph_in(text, format, graph, note)]
    if wanted == "directed graph":
        parse = parse_directed_dimacs if format == "dimacs" else parse_directed_edge_list
        return [parse(text, note)]
    if wanted == "network":
        network = parse_network(text, ["max"])
        arcs, labels = network.arcs(), range(1, network.nodes + 1)
        pairs, capacities = [(arc.tail, arc.head) for arc in arcs], [arc.capacity for arc in arcs]
        return [Digraph.network(labels, pairs, capacities), *(network.terminals or ())]
    if wanted == "list of numbers":
        return [parse_numbers(text)]
    sets = parse_hmetis(text, note) if format == "hmetis" else parse_or_library(text, note)
    if wanted == "hypergraph":
        return [sets]
    return [sets.vertices, dict(zip(sets.edge_labels, sets.edges, strict=True))]


def _stated_size(text: str, problem: type[Source]) -> int | None:
    found = _STATED_SIZE.search(text)
    return int(found[2]) if found and found[1] == title_of(problem) else None


def _from_json(problem: type[Question], document: object, numbers: dict[str, int]) -> Question:
    if not isinstance(document, dict):
        raise InputError(f"must hold one object, which is a question of {title_of(problem)}")
    try:
        return problem.from_dict(document | numbers)
    except KeyError as error:
        raise InputError(f"lacks the member {error}, which {title_of(problem)} needs") from None
    except TypeError as error:
        cause = re.sub(r"^\S+\(\) | (positional|keyword)", "", str(error))
        raise InputError(f"is no question of {title_of(problem)}: {cause}") from None
