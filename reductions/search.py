"""Asking Z3 for the witnesses of any question that has an encoding."""

import re
import threading
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import z3

from fairgraph.limits import Deadline
from fairgraph.smt import satisfiable
from reductions.problems import Source
from reductions.structures.program import CountProgram, Row

_TRUE = re.compile(r"\(define-fun\s+x(\d+)\s+\(\)\s+Bool\s+true\)")
# A user's encoding is built in Z3's main context, which only one thread may use at a time.
_MAIN_CONTEXT = threading.Lock()


class Encoded(NamedTuple):
    """A question in SMT-LIB. A witness lists the entries whose literals, on x1, x2, ..., hold.

    It has a `program` if it was made from one, and so has no variables but Boolean ones.
    """

    text: str
    entries: Sequence[tuple[int, int]]
    program: CountProgram | None = None

    @classmethod
    def of(cls, program: CountProgram) -> "Encoded":
        """From counts on Boolean variables."""
        return cls(program.to_smt2(), program.entries, program)


def encoded(question: Source) -> Encoded | None:
    """A question's encoding, whichever way it offers one. This runs the problem's own code."""
    with _MAIN_CONTEXT:
        if (own := question.z3_encoding()) is not None:
            (constraints, entries), solver = own, z3.Solver()
            # The problem's own constants may be called x1 and so on, so ours take later numbers.
            solver.add(*constraints, *(z3.Or(holds, z3.Not(holds)) for _, holds in entries))
            first = 1 + max(map(int, re.findall(r"\bx(\d+)\b", solver.sexpr())), default=0)
            solver.add(*(z3.Bool(f"x{x}") == holds for x, (_, holds) in enumerate(entries, first)))
            numbered = [(int(number), x) for x, (number, _) in enumerate(entries, first)]
            return Encoded(solver.sexpr(), numbered)
    program = question.as_program()
    return None if program is None else Encoded.of(program)


def witnesses_by_z3(question: Encoded, deadline: Deadline, effort: int = 0) -> Iterator[list[int]]:
    """Different witnesses, until Z3 proves that there are no more.

    `effort`, unless 0, limits each search in Z3's own steps, which a busy machine does not change.
    Past that or the deadline it raises `fairgraph.smt.Undecided`.
    """
    # A context of its own makes the answers independent of earlier questions and other threads.
    context = z3.Context()
    program = question.program
    if program is not None:
        solver = z3.SolverFor("QF_FD", ctx=context)
        solver.set("phase", "random")  # or each witness would be much like the last
    else:
        solver = z3.Solver(ctx=context)
    solver.set(rlimit=effort)
    solver.from_string(question.text)
    while satisfiable(solver, deadline):
        true = set(map(int, _TRUE.findall(solver.model().sexpr())))
        holding = [x if (abs(x) in true) == (x > 0) else -x for _, x in question.entries]
        chosen = [n for (n, x), held in zip(question.entries, holding, strict=True) if x == held]
        further_rows = program.broken_rows(chosen) if program and program.broken_rows else []
        if not further_rows:
            yield chosen if program is None else program.to_witness(chosen)
            further_rows = [Row(dict.fromkeys(-x for x in holding))]  # the next must differ
        solver.from_string("\n".join(line for row in further_rows for line in row.to_smt2()))
