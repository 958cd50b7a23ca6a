"""Theorem 7.1: the dynamic program over how many items of each type a prefix holds."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import permutations

import z3

from proofs_checks.theorems.engine.check import declare
from proofs_checks.theorems.engine.families import UP_TO, Ranking
from proofs_checks.theorems.engine.formulas import Table, monge, table
from proofs_checks.theorems.engine.judge import Judge, Term


def _splits(items: int) -> Iterator[list[list[int]]]:
    """Every way to split the items into types."""
    from sympy.utilities.iterables import multiset_partitions

    yield from multiset_partitions(items)


def _recurrence_is_right(weights: Table, types: list[list[int]]) -> list[Term]:
    """For each state: the recurrence reaches it if any prefix does, with the best one's value."""

    def state_of(prefix: Ranking) -> tuple[int, ...]:
        return tuple(len(set(prefix).intersection(kind)) for kind in types)

    def allowed(state: tuple[int, ...]) -> Term:
        return z3.Bool(f"allowed{list(state)}")

    start = z3.BoolVal(True), z3.RealVal(0)
    by_definition: dict[Ranking, tuple[Term, Term]] = {(): start}
    by_recurrence, claims = {state_of(()): start}, []
    for position in range(len(weights[0])):
        ending_in = defaultdict(list)
        for prefix in permutations(range(len(weights)), position + 1):
            kept, value = by_definition[prefix[:-1]]
            state = state_of(prefix)
            value += weights[prefix[-1]][position]
            by_definition[prefix] = z3.And(kept, allowed(state)), value
            ending_in[state].append(by_definition[prefix])
        for state, prefixes in ending_in.items():
            reached, best = z3.BoolVal(False), z3.RealVal(0)
            for kind, held in enumerate(state):
                if held:
                    can, before = by_recurrence[*state[:kind], held - 1, *state[kind + 1 :]]
                    offer = before + weights[types[kind][held - 1]][position]
                    best = z3.If(z3.And(can, z3.Or(z3.Not(reached), offer > best)), offer, best)
                    reached = z3.Or(reached, can)
            reached = z3.And(reached, allowed(state))
            by_recurrence[state] = reached, best
            claims += [z3.Implies(kept, z3.And(reached, best >= value)) for kept, value in prefixes]
            attained = z3.Or([z3.And(kept, best == value) for kept, value in prefixes])
            claims.append(z3.Implies(reached, attained))
    return claims


@declare(
    "bounded",
    "7.1 3.1",
    UP_TO + "; every Monge matrix, every split into types, and any set of allowed states, "
    "hence any properties and bounds",
    "monge",
    items=(4, 5),
    positions=(3, 4),
)
def dp_recurrence(judge: Judge, items: int, positions: int) -> None:
    """The recurrence gives each state the value of the best feasible prefix that ends in it."""
    for m in range(1, items + 1):
        # Columns of 0 keep a matrix Monge, so the states of fewer positions are among these.
        weights = table("W", m, min(m, positions), z3.Real)
        is_monge = z3.And(monge(weights))
        for types in _splits(m):
            judge.implies(monge=is_monge, then=_recurrence_is_right(weights, types))
