"""The gadget of the reduction `sat`, for all sizes: an even cycle for each variable.

The occurrences of literals are 1 to N, clause by clause. Each has six vertices and six edges, with
the offsets 0 to 5. Vertex i and edge i share their number, and edge i joins vertex i to the next.
"""

from typing import Any

import z3

import reductions
from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.proof import Fact, Proof, among, given
from proofs_checks.theorems.hardness.proof_common import parameters
from proofs_checks.theorems.hardness.proof_lower_bounds import RELEASED, TWO_ENDS
from proofs_checks.theorems.vocabulary.counting import Last
from proofs_checks.theorems.vocabulary.rankings import (
    BOOL,
    INT,
    U,
    g,
    has,
    i,
    j,
    k,
    m,
    n,
    p,
)

N, o, r = z3.Ints("N o r")  # Besides the size: an occurrence, and an offset.
# The formula: an occurrence's variable and sign, and whether it is the first of its clause.
variable = z3.Function("variable", INT, INT)
positive = z3.Function("positive", INT, BOOL)
starts = z3.Function("starts", INT, BOOL)
# The cycles: the next occurrence of the same variable, or after the last one the first.
following = z3.Function("following", INT, INT)
number = z3.Function("number", INT, INT, INT)  # number(o, r), with its two inverses:
owner, offset = z3.Function("owner", INT, INT), z3.Function("offset", INT, INT)


class Cycles:
    """The hypothesis ``gadget``, for a formula with no empty clause.

    Attributes
    ----------
    slot, head, release
        slot(o) is the first occurrence of o's clause, head(i) the far end of edge i, and release(g)
        the first position for an edge of vertex g.
    """

    def __init__(self, proof: Proof) -> None:
        proof.declare(
            m, n, p, has, U, N, variable, positive, starts, following, number, owner, offset
        )
        self.proof = proof

        def part(variables: list[Term], *inside: Term, then: Term) -> Fact:
            return proof.assume("gadget", variables, given(*inside, then=then))

        self.shape = part([], then=[N >= 1, starts(1), m == 6 * N, n == 3 * N, p == 6 * N])
        its = number(o, r)
        named = [among(m, its), owner(its) == o, offset(its) == r]
        self.numbered = part([o, r], among(N, o), r >= 0, r <= 5, then=named)
        named = [
            among(N, owner(i)),
            offset(i) >= 0,
            offset(i) <= 5,
            number(owner(i), offset(i)) == i,
        ]
        self.owned = part([i], among(m, i), then=named)

        self.previous = Last(proof, "previous", [j, o], variable(j) == variable(o))
        before = self.previous(o - 1, o)
        cycle = [among(N, following(o)), variable(following(o)) == variable(o)]
        cycle.append(given(before != 0, then=following(before) == o))
        cycle.append(given(j != o, then=following(j) != following(o)))
        self.cycles = part([j, o], among(N, j, o), then=cycle)

        self.slot = Last(proof, "slot", [o], starts(o))
        self.slots = proof.induct(
            "a slot is the first occurrence of its clause",
            [o],
            given(o >= 1, then=[among(o, self.slot(o)), self.slot(self.slot(o)) == self.slot(o)]),
            proof.unfold(self.slot(o)),
            self.shape,
        )
        proof.define("tail", [i], i)
        last = offset(i) == 5
        onward = z3.If(last, following(owner(i)), owner(i)), z3.If(last, 0, offset(i) + 1)
        self.head = proof.define("head", [i], number(*onward))
        late = z3.Or(offset(g) == 2, offset(g) == 5)
        is_true = (offset(g) < 2) == positive(owner(g))
        slot = self.slot(owner(g))
        self.release = proof.define(
            "release", [g], z3.If(late, N + 1, z3.If(is_true, slot, slot + 1))
        )
        self.bounds = part([k, g], among(n, k), among(p, g), then=RELEASED)
        members = part([i, g], among(m, i), among(p, g), then=TWO_ENDS[1])

        head = self.head(i)
        where = [owner(head) == onward[0], offset(head) == onward[1]]
        self.leads = proof.prove(
            "an edge leads to the next vertex of its cycle",
            [i],
            given(among(m, i), then=[among(m, head), *where, *named]),
            self.owned,
            self.numbered(*onward),
            self.cycles(owner(i), owner(i)),
        )
        formula = given(among(m, i), among(p, g), then=TWO_ENDS)
        self.ends = proof.prove(
            "an edge has two ends", [i, g], formula, members, self.leads, self.shape
        )


def formula_gadget(source: reductions.Satisfiability) -> dict[str, Any]:
    """The parameters of the shipped gadget, for a formula with no empty clause."""
    literals = [literal for clause in source.clauses for literal in clause]
    variables = [abs(literal) for literal in literals]
    by_cycle = sorted(range(1, len(literals) + 1), key=lambda o: variables[o - 1])
    cycles = {x: [o for o in by_cycle if variables[o - 1] == x] for x in variables}
    onward = {
        o: cycle[at + 1 - len(cycle)] for cycle in cycles.values() for at, o in enumerate(cycle)
    }
    return {
        **parameters(reductions.get("sat").encode(source)),
        "N": len(literals),
        "variable": variables,
        "positive": [x > 0 for x in literals],
        "starts": [at == 0 for clause in source.clauses for at in range(len(clause))],
        "following": lambda o: onward.get(o, 0),
        "number": lambda o, r: 6 * by_cycle.index(o) + r + 1 if o in by_cycle else 0,
        "owner": [o for o in by_cycle for _ in range(6)],
        "offset": [*range(6)] * len(literals),
    }
