"""The built-in reductions: each file of ``paper/`` or ``classic/`` that defines ``REDUCTION``."""

import os
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules
from types import ModuleType
from typing import Any

from fairgraph.errors import InputError
from fairgraph.model.numbers import require_choice
from fairgraph.usercode import load_object
from reductions import classic, paper, problems
from reductions.chains import compose, shortest_chain
from reductions.problems import Source
from reductions.reduction import Reduction

# These and `sat` come first and in this order, for programs that index `NAMES`.
_FIRST = "hypergraph-matching", "max-hypergraph-matching", "independent-set", "clique-violation"
_MODULES = [
    import_module(module.name)
    for folder in (paper, classic)
    for module in iter_modules(folder.__path__, f"{folder.__name__}.")
]
_BUILT_IN: dict[str, Reduction[Any]] = {
    module.REDUCTION.name: module.REDUCTION for module in _MODULES if hasattr(module, "REDUCTION")
}
NAMES = tuple(dict.fromkeys([*_FIRST, "sat", *_BUILT_IN]))
PROBLEMS: dict[str, type[Source]] = {
    problem.problem_name: problem
    for problem in (getattr(problems, name) for name in problems.__all__)
    if issubclass(problem, Source) and problem is not Source
}


def get(name: str) -> Reduction[Any]:
    """The built-in reduction with some name.

    Parameters
    ----------
    name
        One of `NAMES`.

    Returns
    -------
    Reduction

    Raises
    ------
    InputError
        If there is none of that name.

    Examples
    --------
    >>> from reductions import IndependentSet
    >>> get("independent-set").encode(IndependentSet([(0, 1), (1, 2)], size=2))
    <Instance: 3 items, 2 positions, 3 properties>
    """
    require_choice("reduction", name, NAMES)
    return _BUILT_IN[name]


def find_chain(start: str, end: str = "ranking") -> Reduction[Any]:
    """A shortest chain of built-in reductions from one problem to another.

    Parameters
    ----------
    start, end
        The problems' names, such as ``"3sat"`` and ``"set-cover"``.

    Returns
    -------
    Reduction

    Raises
    ------
    InputError
        If there is no such problem, or no chain.

    Examples
    --------
    >>> find_chain("3sat", "clique").name
    '3sat-to-independent-set,independent-set-to-clique'
    """
    for name in (start, end):
        require_choice("problem", name, PROBLEMS)
    if start == end:
        raise InputError(f"the chain would start and end at {start}")
    # An instance does not hold its goal. A chain to ranking asks only whether there is a ranking.
    steps = [step for step in map(get, NAMES) if step.goal is None]
    return compose(*shortest_chain(PROBLEMS[start], PROBLEMS[end], steps))


def load(reference: str, loaded: dict[Path, ModuleType] | None = None) -> Reduction[Any]:
    """What a command line names: built-in names and ``FILE.py:OBJECT``, joined by commas.

    `loaded` is as for `fairgraph.usercode.load_object`.
    """
    steps: list[Reduction[Any]] = []
    loaded = {} if loaded is None else loaded
    # A comma may also be part of a file's name.
    is_one_file = os.path.isfile(reference.rpartition(":")[0])
    for name in [reference] if is_one_file else map(str.strip, reference.split(",")):
        step = load_object(name, loaded) if ":" in name or name.endswith(".py") else get(name)
        if not isinstance(step, Reduction):
            raise InputError(
                f"{name} is a {type(step).__name__}, not a "
                "reductions.Reduction(name, source, encode, forward, backward)"
            )
        steps.append(step)
    return compose(*steps)
