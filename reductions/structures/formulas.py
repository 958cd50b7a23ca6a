"""Random formulas on which a wrong reduction shows.

Most random formulas have many models or many reasons to have none, and a gadget that loses one
still gives the right answer. In these, nearly every clause and literal counts.
"""

from functools import reduce
from itertools import product
from operator import or_
from random import Random
from typing import TypeAlias

Clauses: TypeAlias = list[list[int]]


def _signed(random: Random, variables: list[int]) -> list[int]:
    return [random.choice((1, -1)) * x for x in variables]


def short(random: Random, literals: int) -> Clauses:
    """So many literals on two or three variables. A clause may repeat or contradict itself."""
    variables, clauses = range(1, random.randint(2, 3) + 1), []
    while literals:
        width = min(literals, random.choice((1, 1, 2, 2, 3)))
        clauses.append(_signed(random, random.choices(variables, k=width)))
        literals -= width
    return clauses


def at_the_threshold(random: Random, variables: int, widths: range) -> Clauses:
    """A formula that is unsatisfiable and needs every clause for that; or that, less one clause."""
    # A set of assignments is an integer with a bit for each.
    rows, names = range(2**variables), range(1, variables + 1)
    everything = (1 << len(rows)) - 1
    where_true = {}
    for x in names:  # in the assignment numbered `row`, x has the value of bit x − 1
        where_true[x] = sum(1 << row for row in rows if row & (1 << (x - 1)))
        where_true[-x] = everything ^ where_true[x]

    def models(clauses: Clauses) -> int:
        left = everything
        for clause in clauses:
            left &= reduce(or_, (where_true[literal] for literal in clause))
        return left

    clauses: Clauses = []
    while models(clauses):
        clauses.append(_signed(random, random.sample(names, random.choice(widths))))
    for clause in clauses[::-1]:
        clauses.remove(clause)
        if models(clauses):
            clauses.insert(random.randint(0, len(clauses)), clause)
    return clauses[random.randint(0, 1) :]


def with_two_digits() -> Clauses:
    """Unsatisfiable, and each clause needed, with 11 in clause 1 and 1 in clause 11.

    A gadget that glues such numbers into names takes the two for one, from 0 or from 1.
    """
    signs = list(product((1, -1), repeat=2))
    if_11 = [[-11, 2 * a, 3 * b] for a, b in signs]
    unless_11 = [[11, 4, 5], [11, 4, -5], [11, -4, -1]]
    unless_1 = [[1, 6 * a, 7 * b] for a, b in signs]
    return [*unless_11, *if_11[1:], [-11, 2, 8], [-8, 2, 3], *unless_1]


def with_a_shared_digit() -> Clauses:
    """Satisfiable, but only with 1 true and 11 false, which clash if one digit of each is read."""
    return [[forced, 2 * a, 3 * b] for forced in (1, -11) for a, b in product((1, -1), repeat=2)]


def pinned(random: Random, variables: int, widths: range) -> Clauses:
    """Wide clauses that each hang on one literal, as unit clauses make all their others false.

    One time in four, one of them has no true literal at all. Some variables may go unused.
    """
    true, units = _signed(random, list(range(1, variables + 1))), set[int]()
    clauses = []
    for index in range(random.randint(2, 4)):
        clause = [-literal for literal in random.sample(true, random.choice(widths))]
        if index or random.random() < 3 / 4:
            clause[random.randrange(len(clause))] *= -1
        units.update(-literal for literal in clause if literal not in true)
        clauses.append(clause)
    # A fresh variable that is really an old one shows only if the old one is pinned.
    units.update(literal for literal in true if random.random() < 0.6)
    clauses += [[literal] for literal in sorted(units)]
    return random.sample(clauses, len(clauses))


def planted_parities(random: Random, variables: int) -> tuple[Clauses, list[int]]:
    """Parities of three variables, each variable in three of them, and a model that they keep.

    Solvers that work on clauses take exponential time on these.
    """
    true, clauses = _signed(random, list(range(1, variables + 1))), []
    for three in zip(*(random.sample(true, variables) for _ in range(3)), strict=True):
        if len(set(three)) == 3:
            clauses += [
                [sign * literal for sign, literal in zip(signs, three, strict=True)]
                for signs in product((1, -1), repeat=3)
                if signs.count(1) % 2
            ]
    return random.sample(clauses, len(clauses)), true
