"""A whole question from a file: its graph, sets or formula, and its number K."""

import re
import warnings
from typing import Any, TypeVar

from fairgraph.errors import InputError
from fairgraph.files import FilePath, naming, read_json
from reductions.formats.cnf import parse_cnf
from reductions.formats.hmetis import parse_hmetis
from reductions.formats.lines import Note
from reductions.formats.or_library import parse_or_library, split_off_size
from reductions.formats.reading import graph_in, opened
from reductions.problems import (
    Colouring,
    IndependentSetGap,
    Satisfiability,
    SetCover,
    Source,
    ThreeDimensionalMatching,
)
from reductions.problems.about_graph import AboutGraph
from reductions.problems.base import natural, title_of
from reductions.problems.matching import AboutHypergraph, Matching

Question = TypeVar("Question", bound=Source)

_CONTENTS: dict[type, str] = {
    Satisfiability: "formula",
    AboutGraph: "graph",
    AboutHypergraph: "hypergraph",
    ThreeDimensionalMatching: "hypergraph",
    SetCover: "list of sets",
}
# No usual format has a place for K, so ours states it in a comment.
_STATED_SIZE = re.compile(r"^[c%] ([\w-]+) with K = (\d{1,18})[ \t]*$", re.MULTILINE)


def content_of(problem: type[Source]) -> str | None:
    """What a problem's usual file holds, such as a graph. None if it has only JSON."""
    return next((held for kind, held in _CONTENTS.items() if issubclass(problem, kind)), None)


def size_field(problem: type[Source]) -> str | None:
    """The name of a problem's K, if it has one."""
    if issubclass(problem, Colouring):
        return "colours"
    return "size" if issubclass(problem, AboutGraph | Matching | SetCover) else None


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
        As for `read_graph`. The format may also be ``cnf``, ``hmetis``, ``or-library`` or ``json``.
    size
        K: the size or the number of colours. By default, the one that `write_question` stated.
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
        if wanted == "formula":
            formula = parse_cnf(text, note)
            parts: list[Any] = [formula.clauses, formula.variables]
        elif wanted == "graph":
            parts = [graph_in(text, format, graph, note)]
        else:
            parts = [(parse_hmetis if format == "hmetis" else parse_or_library)(text, note)]
        if field and size is None:
            if stated is None:
                raise InputError(f"{title_of(problem)} needs --size K, the size to ask for")
            numbers[field] = stated
        if issubclass(problem, ThreeDimensionalMatching):
            return problem.of_hypergraph(parts[0])
    if issubclass(problem, SetCover):
        sets = parts[0]
        parts = [sets.vertices, dict(zip(sets.edge_labels, sets.edges, strict=True))]
    with naming(path):
        question: Question = make(*parts, **numbers)
    return question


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
