"""Lists of whole numbers, each list written as one integer.

To show that something exists, a proof must define it. An algorithm's next choice depends on all its
earlier ones, but the kernel lets a definition look back only one step. So the algorithm carries the
list of its choices, and the rest of its state is read off that list.

The list with a in front of the list z is 2^a · (2z + 1). So the first entry is the number of zeros
at the end of its binary digits.
"""

import z3

from proofs_checks.theorems.engine.judge import Term
from proofs_checks.theorems.engine.proof import Proof, earlier, given

z = z3.Int("z")  # A variable: a list.
NO_ENTRIES = z3.IntVal(0)


class Lists:
    """The functions that build a list and take it apart.

    Attributes
    ----------
    prepend, first, rest
        prepend(a, z) has a in front of the list z. The other two give those parts back.
    parts
        For [a, z]: they do so whenever a is 0 or more.
    """

    def __init__(self, proof: Proof) -> None:
        entry, limit = z3.Ints("entry limit")
        self.prepend = proof.define(
            "prepend", [entry, z], 2 * z + 1, lambda before: 2 * before(z), opaque=True
        )
        # Both look at `limit` binary digits at most, and the list's own size is enough for that.
        is_odd = z % 2 == 1
        zeros = proof.define(
            "zeros", [limit, z], 0, lambda before: z3.If(is_odd, 0, 1 + before(z / 2)), opaque=True
        )
        above = proof.define(
            "above",
            [limit, z],
            z / 2,
            lambda before: z3.If(is_odd, z / 2, before(z / 2)),
            opaque=True,
        )
        self.first = proof.define("first", [z], zeros(_size(z), z), opaque=True)
        self.rest = proof.define("rest", [z], above(_size(z), z), opaque=True)

        whole, half = self.prepend(entry, z), self.prepend(entry - 1, z)
        digits = proof.prove(
            "a list's last binary digit says whether its first entry is 0",
            [entry, z],
            z3.If(
                entry <= 0,
                z3.And(whole % 2 == 1, whole / 2 == z),
                z3.And(whole % 2 == 0, whole / 2 == half),
            ),
            proof.unfold(whole),
        )
        is_long = proof.induct(
            "a list is larger than its first entry",
            [entry, z],
            given(entry >= 0, then=_size(whole) > entry),
            proof.unfold(whole),
        )
        are_parts = [zeros(limit, whole) == entry, above(limit, whole) == z]
        counted = proof.induct(
            "counting the zeros finds both parts",
            [limit, entry, z],
            given(entry >= 0, entry <= limit, then=are_parts),
            digits,
            proof.unfold(zeros(limit, whole)),
            proof.unfold(above(limit, whole)),
            earlier(limit - 1, entry - 1, z),
        )
        self.parts = proof.prove(
            "a list gives back its first entry and its rest",
            [entry, z],
            given(entry >= 0, then=[self.first(whole) == entry, self.rest(whole) == z]),
            counted(_size(whole), entry, z),
            is_long,
            proof.unfold(self.first(whole)),
            proof.unfold(self.rest(whole)),
        )


def _size(number: Term) -> Term:
    return z3.If(number < 0, -number, number)
