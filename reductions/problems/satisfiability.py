"""Formulas in conjunctive normal form."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from random import Random
from typing import Any, ClassVar, Self

from fairgraph.errors import InputError
from fairgraph.files import naming
from fairgraph.model.numbers import shown, whole
from reductions.problems.base import Source
from reductions.structures import formulas
from reductions.structures.lists import Orders, after_removing, is_integer, members
from reductions.structures.program import CountProgram, Row
from reductions.structures.set_systems import set_systems

# A witness has a literal for every variable, even one that no clause mentions.
MAX_VARIABLES = 10_000_000


@dataclass(frozen=True, init=False)
class Satisfiability(Source):
    """Can every clause be made true? As in DIMACS, 3 is the variable x3 and -3 is its negation.

    A witness lists the true literals, one for each of the variables 1 to `variables`.

    Parameters
    ----------
    clauses
        Lists of literals.
    variables
        How many there are; by default, up to the last that occurs.

    Examples
    --------
    >>> list(Satisfiability([[1, 2], [-1]]).witnesses())
    [[-1, 2]]
    """

    clauses: tuple[tuple[int, ...], ...]
    variables: int

    problem_name = "sat"
    family = (
        "every formula of up to {} literals, none twice in a clause, with and without an empty "
        "clause, up to order and the names of the variables"
    )
    default_order = 4
    largest_order = 5
    # The most literals in a clause of the sources that are made here, planted ones apart.
    _widest: ClassVar[int] = 8

    def __init__(self, clauses: Any, variables: int | None = None) -> None:
        read = tuple(
            tuple(map(_literal, members("a clause", clause)))
            for clause in members("a formula", clauses)
        )
        used = max((abs(literal) for clause in read for literal in clause), default=0)
        with naming("variables"):
            count = used if variables is None else whole(variables, least=used)
            if count > MAX_VARIABLES:
                raise InputError(f"{count:,} is past the limit of {MAX_VARIABLES:,}")
        object.__setattr__(self, "clauses", read)
        object.__setattr__(self, "variables", count)

    def __str__(self) -> str:
        return f"variables: {self.variables}; clauses: {[list(c) for c in self.clauses] or 'none'}"

    @property
    def occurrences(self) -> int:
        """The clauses' lengths, added up."""
        return sum(map(len, self.clauses))

    def possible_witnesses(self) -> Iterator[Sequence[int]]:
        return product(*((x, -x) for x in range(1, self.variables + 1)))

    def witness_fault(self, witness: Sequence[int]) -> str | None:
        if sorted(map(abs, witness)) != list(range(1, self.variables + 1)):
            return f"it must hold x or -x, once, for each variable x from 1 to {self.variables}"
        true_literals = set(witness)
        for clause in self.clauses:
            if true_literals.isdisjoint(clause):
                return f"the clause {list(clause)} is false"
        return None

    def as_program(self) -> CountProgram:
        entries = [(sign * x, sign * x) for x in range(1, self.variables + 1) for sign in (1, -1)]
        return CountProgram(self.variables, [Row(dict.fromkeys(c)) for c in self.clauses], entries)

    def witness_from_names(self, given: Any) -> list[int]:
        return sorted(super().witness_from_names(given), key=abs)

    def answer_in_words(self, answer: bool) -> str:
        return f"the formula is {'satisfiable' if answer else 'unsatisfiable'}"

    def to_dict(self) -> dict[str, Any]:
        return {"variables": self.variables, "clauses": [list(c) for c in self.clauses]}

    @classmethod
    def of_order(cls, order: int) -> Iterator[Self]:
        every = set_systems(order, signed=True)
        systems = [each for each in every if all(len(clause) <= cls._widest for clause in each)]
        yield from map(cls, systems)
        yield from (cls([*clauses, ()]) for clauses in systems)

    @classmethod
    def corner_cases(cls) -> Sequence[Self]:
        repeats = [[[1, 1]], [[1, 1], [-1]], [[-1, 2, -1], [-2]], [[1, 1, 1], [-1, -1, -1]]]
        unused = [cls([], 2), cls([[]], 1), cls([[2]], 3), cls([[3], [-3]], 3)]
        # Each literal of a lone clause is the only true one of some witness, so none is idle.
        lone = [[1, -2, 3, -4, -5, 6][: cls._widest]]
        return [
            *map(cls, repeats),
            *unused,
            cls([[], []]),
            cls(lone),
            # The smallest formula that has three variables in each clause and is unsatisfiable.
            cls(product((1, -1), (2, -2), (3, -3))),
            cls(formulas.with_two_digits()),
            cls(formulas.with_a_shared_digit()),
        ]

    @classmethod
    def drawn(cls, random: Random, order: int) -> Self:
        style, widest = random.random(), cls._widest
        if style < 0.15:
            return cls(formulas.short(random, order + random.randint(1, 3)))
        if style < 0.3:  # the form that many constructions assume
            return cls(formulas.at_the_threshold(random, random.randint(3, 4), range(3, 4)))
        if style < 0.55:
            variables = random.randint(3, 5)
            widths = range(random.randint(1, 2), min(widest, variables) + 1)
            return cls(formulas.at_the_threshold(random, variables, widths))
        variables = random.randint(min(widest, 6), 12)
        widths = range(min(widest - 1, 4), min(widest, variables) + 1)
        return cls(formulas.pinned(random, variables, widths), variables)

    @classmethod
    def planted(cls, random: Random, scale: int) -> tuple[Self, list[int]]:
        clauses, true = formulas.planted_parities(random, scale)
        # Clauses that grow show a gadget that is exponential in their length.
        if cls._widest > 3 and random.random() < 0.8:
            for _ in range(2):
                only = random.choice(true)
                clauses.append([x if x == only else -x for x in random.sample(true, scale)])
        return cls(clauses, scale), true

    def smaller(self) -> Iterator[Self]:
        make, clauses = type(self), self.clauses
        for index in range(len(clauses)):
            yield make(clauses[:index] + clauses[index + 1 :], self.variables)
        for index, clause in enumerate(clauses):
            before, after = clauses[:index], clauses[index + 1 :]
            for gone in range(len(clause)):
                yield make([*before, clause[:gone] + clause[gone + 1 :], *after], self.variables)
        for gone in range(self.variables, 0, -1):  # the variable goes, and its unit clauses too
            kept = [c for c in clauses if set(map(abs, c)) != {gone}]
            new = [[_renumbered(x, gone) for x in c if abs(x) != gone] for c in kept]
            yield make(new, self.variables - 1)

    def renumberings(self, orders: Orders) -> Iterator[Self]:
        for new, clauses in product(orders(range(1, self.variables + 1)), orders(self.clauses)):
            renamed = [[new[x - 1] if x > 0 else -new[-x - 1] for x in each] for each in clauses]
            yield from (type(self)(each, self.variables) for each in product(*map(orders, renamed)))

    def size_measures(self) -> dict[str, int]:
        counts = {"variables": self.variables, "clauses": len(self.clauses)}
        return counts | {"literals in a clause": max(map(len, self.clauses), default=0)}


def _renumbered(literal: int, gone: int) -> int:
    variable = after_removing(gone, abs(literal))
    return variable if literal > 0 else -variable


def _literal(literal: Any) -> int:
    if not is_integer(literal) or literal == 0:
        raise InputError(f"a literal must be a whole number other than 0, not {shown(literal)}")
    return int(literal)
