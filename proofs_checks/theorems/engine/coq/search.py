"""Finds a proof by cases that some propositions cannot all hold: conflict-driven clause learning.

Z3 does the same search, but its record of it is not one that Coq can read.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from proofs_checks.theorems.engine.syntax import Tree

# A proposition, and whether it is taken as true or as false.
Literal: TypeAlias = tuple[Tree, bool]


class Reason(NamedTuple):
    """A proof in Coq's syntax, with a ``{}`` for each of some trees.

    A proposition that Coq must decide is written in full, so it has a place of its own, such as
    ``{conditions[0]}``.
    """

    template: str
    trees: Sequence[Tree] = ()
    conditions: Sequence[Tree] = ()


class Derivation(NamedTuple):
    """Each literal in turn is forced by a clash, until the `last` clash holds in full."""

    forced: Sequence[tuple[Literal, "Clash"]]
    last: "Clash"


@dataclass(frozen=True, eq=False)
class Clash:
    """Literals that cannot all hold. Its proof takes a proof of each, and gives False.

    A clash that `defines` its first literal is part of what that proposition means. So while that
    literal holds, the search has to make another one fail.
    """

    literals: tuple[Literal, ...]
    proof: Reason | Derivation
    defines: bool = False


def opposite(literal: Literal) -> Literal:
    """The literal that holds if this one fails."""
    return literal[0], not literal[1]


class CaseSearch:
    """Tries cases, and learns a new clash from each that fails, until one has no literals.

    Parameters
    ----------
    objections
        Given the literals of a case that logic allows, clashes that rule it out or split it
        further. If there are none, the case is possible and there is no proof.
    """

    def __init__(self, objections: Callable[[Sequence[Literal]], Sequence[Clash]]) -> None:
        self._objections = objections
        self._containing: dict[Literal, list[Clash]] = defaultdict(list)
        self._defining: dict[Literal, list[Clash]] = defaultdict(list)
        self._unread: list[Clash] = []  # Those that may force something now.
        self._trail: list[Literal] = []  # The literals that hold in this case, oldest first.
        self._cause: dict[Literal, Clash | None] = {}  # A guess has no cause.
        self._guesses: list[int] = []  # Their places in the trail.
        self._justified = 0  # So many literals of the trail have what their meaning asks for.

    def refute(self, clashes: Iterable[Clash]) -> Clash | None:
        """The clash with no literals, which is a proof of False; or None if there is none."""
        self._restart_with(clashes)
        while True:
            if (conflict := self._propagate()) is not None:
                learned = self._learn(conflict)
                if not learned.literals:
                    return learned
                self._restart_with([learned])
            elif (guess := self._next_guess()) is not None:
                self._guesses.append(len(self._trail))
                self._take(guess, None)
            elif objections := self._objections(self._trail):
                self._restart_with(objections)
            else:
                return None

    def _restart_with(self, clashes: Iterable[Clash]) -> None:
        """Take back every guess, and add some clashes."""
        while self._guesses and len(self._trail) > self._guesses[0]:
            del self._cause[self._trail.pop()]
        self._guesses, self._justified, self._unread = [], 0, list(clashes)
        for clash in self._unread:
            for literal in clash.literals:
                self._containing[literal].append(clash)
            if clash.defines:
                self._defining[clash.literals[0]].append(clash)

    def _take(self, literal: Literal, cause: Clash | None) -> None:
        self._trail.append(literal)
        self._cause[literal] = cause
        self._unread += self._containing[literal]

    def _undecided(self, clash: Clash) -> list[Literal] | None:
        """Its literals that neither hold nor fail; or None if one fails, so that it is harmless."""
        undecided = []
        for literal in clash.literals:
            if literal not in self._cause and literal not in undecided:
                if opposite(literal) in self._cause:
                    return None
                undecided.append(literal)
        return undecided

    def _propagate(self) -> Clash | None:
        """Where all but one literal of a clash hold, that one fails. Gives a clash that holds."""
        for clash in self._unread:  # The list grows as literals are taken.
            undecided = self._undecided(clash)
            if undecided == []:
                return clash
            if undecided is not None and len(undecided) == 1:
                self._take(opposite(undecided[0]), clash)
        self._unread = []
        return None

    def _next_guess(self) -> Literal | None:
        """A literal that the meaning of one on the trail asks for, such as a side of an "or"."""
        while self._justified < len(self._trail):
            for clash in self._defining[self._trail[self._justified]]:
                if undecided := self._undecided(clash):
                    return opposite(undecided[0])
            self._justified += 1
        return None

    def _learn(self, conflict: Clash) -> Clash:
        """Trace a conflict back, until just one of its literals came after the last guess.

        With no guess to blame, it is traced back to no literal at all.
        """
        recent = self._trail[self._guesses[-1] :] if self._guesses else self._trail
        is_recent = set(recent).__contains__
        blamed = dict.fromkeys(conflict.literals)
        forced = []
        for literal in reversed(recent):
            if literal not in blamed:
                continue
            cause = self._cause[literal]
            if cause is None or (self._guesses and sum(map(is_recent, blamed)) == 1):
                break
            blamed |= dict.fromkeys(cause.literals)
            del blamed[literal], blamed[opposite(literal)]
            forced.append((literal, cause))
        return Clash(tuple(blamed), Derivation(forced[::-1], conflict))
