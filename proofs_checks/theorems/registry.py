"""Every check, found from the files of this package's folders.

To add one, write it in any file of its subject's folder, or of a new folder beside them. Checks are
listed by kind, then in the order of the paper, and then by the names of their files.
"""

from collections.abc import Iterable, Iterator, Mapping
from importlib import import_module
from pathlib import Path

from fairgraph.errors import InputError, InternalError, did_you_mean
from proofs_checks.theorems.engine.check import KINDS, Check
from proofs_checks.theorems.paper import IN_THE_PAPER, PAST_THE_PAPER, Result

_FILES = [
    vars(import_module(f"{__package__}.{path.parent.name}.{path.stem}"))
    for path in sorted(Path(__file__).parent.glob("*/[a-z]*.py"))
    if path.parent.name != "engine"
]

RESULTS: dict[str, Result] = IN_THE_PAPER | PAST_THE_PAPER
RESULTS |= {key: result for file in _FILES for key, result in file.get("RESULTS", {}).items()}


class _Checks(Mapping[str, Check]):
    """Checks by name. A former name finds its check too, but is not listed."""

    def __init__(self, checks: Iterable[Check]) -> None:
        self._found: dict[str, Check] = {}
        for check in checks:
            for name in (check.name, *check.former_names):
                if self._found.setdefault(name, check) is not check or name in (*KINDS, *RESULTS):
                    raise InternalError(f"two things in 'prove' are called {name}")
        self._names = [name for name, check in self._found.items() if name == check.name]

    def __getitem__(self, name: str) -> Check:
        return self._found[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)


def _place(check: Check) -> tuple[int, int]:
    """By kind, and then in the order of the paper."""
    return KINDS.index(check.kind), min(map([*RESULTS].index, check.results))


CHECKS: Mapping[str, Check] = _Checks(
    sorted((each for f in _FILES for each in f.values() if isinstance(each, Check)), key=_place)
)


def select_checks(names: Iterable[str] = ()) -> list[Check]:
    """The checks with these names, of these kinds or on these results; with none given, all.

    Parameters
    ----------
    names
        Each is a check's name, a kind, or the key of a result, such as ``"8.3"``.

    Returns
    -------
    list of Check

    Raises
    ------
    InputError
        If a name matches nothing.

    Examples
    --------
    >>> [check.name for check in select_checks(["tightening", "8.2"])]
    ['tightening', 'fractional-vertex']
    """
    chosen: dict[str, Check] = {}
    for name in names:
        matches = {
            check.name: check
            for check in CHECKS.values()
            if name in (check.name, check.kind, *check.results, *check.former_names)
        }
        if not matches:
            hint = did_you_mean(name, [*CHECKS, *KINDS, *RESULTS])
            raise InputError(f"there is no check {name!r}{hint}; see 'fairgraph prove --list'")
        chosen |= matches
    return list((chosen or CHECKS).values())
