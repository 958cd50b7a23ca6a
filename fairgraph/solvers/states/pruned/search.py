"""The paper's dynamic program, pruned by prices, with a certificate for every answer.

Assumes Monge weights; groups may overlap, with bounds on both sides. The problem is NP-hard, but on
real tables its LP is nearly tight, and the LP's dual variables then rule out all but a few states
in each layer. Doubles only find the prices, and any prices are sound; the states are valued in
integers. The search alternates between better prices and wider beams until a pass is exhaustive.
If even the best prices leave many states, it branches; see `count_relaxation`. Past the deadline or
its limit on size it returns its best ranking, with a proved bound.
"""

import logging
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any, cast

import numpy as np

from fairgraph.certificates.pruning import rules_out, state_limit
from fairgraph.errors import InternalError
from fairgraph.limits import NO_DEADLINE, Deadline, LimitReached
from fairgraph.model import Instance, Solution
from fairgraph.model.numbers import Number
from fairgraph.solvers.branching.answers import answer
from fairgraph.solvers.branching.bound_tables import UNIT
from fairgraph.solvers.branching.tree import progress, search_tree
from fairgraph.solvers.common.answers import infeasible
from fairgraph.solvers.common.assumptions import require_monge
from fairgraph.solvers.states.pruned import pricing
from fairgraph.solvers.states.pruned.count_relaxation import CountRelaxation
from fairgraph.solvers.states.pruned.plain_order import in_plain_order
from fairgraph.solvers.states.pruned.queues import Duals, Infeasible, Queues
from fairgraph.solvers.states.pruned.sweep import Beam, Incumbent, Sweeper, better_of

METHOD = "pruned-dp"
# Up to this many positions × types, a narrow pass may well finish before the LP is even built.
_SMALL = 60
_QUICK_MOVES = 1_000_000
# Wider beams are tried before a tree if the narrow ones closed one part in this many of the gap.
_PLATEAU = 32

_log = logging.getLogger(__name__)


def solve_pruned(instance: Instance, deadline: Deadline = NO_DEADLINE) -> Solution:
    """Solve an instance with Monge weights, and return the prices that prove the answer."""
    return Search(instance).run(deadline)


class Search:
    """What is known of an instance so far: the best ranking, and the best prices with their bound.

    A `quick` search solves no LP, and gives up at the first layer that is too wide to go on with.

    Attributes
    ----------
    has_branched
        Whether it got as far as a tree. It does not if the whole LP is too large to solve often.
    """

    def __init__(self, instance: Instance, quick: bool = False) -> None:
        require_monge(instance, METHOD)
        self._queues = queues = Queues(instance)
        self._quick, self.has_branched = quick, False
        states = state_limit(queues.instance)
        width = _QUICK_MOVES // (queues.n * queues.q) if quick else states // 4
        self._widest = Beam(width, width, states)
        # With no bounds, the order by merit is best; these prices prove it, and it is their guide.
        self._plain_duals = Duals.unconstrained(queues)
        self._best: Incumbent | None = better_of(queues, None, self._plain_duals.guide)
        # The bound of the prices in use, and the lowest bound that has been proved so far.
        self._bound: int = queues.rows.cell(queues.plain, np.arange(queues.n)).sum() * UNIT
        self._ceiling = self._bound
        self._ceiling_proof: Duals | Mapping[str, Any] = self._plain_duals

    @cached_property
    def _sweeper(self) -> Sweeper:
        """Passes under the best prices so far. `_use` replaces it."""
        return Sweeper(self._queues, self._plain_duals)

    def run(self, deadline: Deadline) -> Solution:
        """Search until the answer is proved, or a limit is passed."""
        if crossing := self._queues.bounds.crossing():
            return replace(infeasible(METHOD), certificate=crossing.to_dict())
        try:
            return self._search(deadline)
        except LimitReached as limit:
            return self._unfinished(str(limit) if deadline.remaining else "the time limit passed")

    def _search(self, deadline: Deadline) -> Solution:
        if self._quick:
            widths = [16, self._widest.width]
        else:
            widths = [256, 2048, self._widest.width]
            try:
                if self._cheap_passes_finish(deadline):
                    return self._exhausted(deadline)
            except Infeasible as proof:
                return self._refuted(proof.farkas, deadline)
        can_branch = not self._quick and pricing.is_within_reach(self._queues, self._queues.n)
        for width in widths:
            if can_branch and self._is_on_a_plateau():
                can_branch = False
                if solution := self._branch(deadline):
                    return solution
            if self._any_is_exhaustive([self._widest._replace(width=width)], deadline):
                return self._exhausted(deadline)
        if can_branch and (solution := self._branch(deadline)):
            return solution
        raise LimitReached(f"{METHOD} passed its limit on states")

    def _is_on_a_plateau(self) -> bool:
        """Whether the passes so far cut states that promise nearly as much as the best state does.

        Then a wider beam is of no use: there are too many states that prices cannot tell apart.
        """
        if self._best is None:
            return True
        closed, gap = self._bound - self._ceiling, self._bound - self._best.value
        return bool(closed * _PLATEAU < gap)

    def _cheap_beams(self, *widths: int) -> list[Beam]:
        """While prices may yet improve, no pass should cost much more than they did."""
        states = min(self._widest.states, 8 * self._queues.q * self._queues.n + 2000)
        return [Beam(width, self._widest.too_wide, states) for width in widths]

    @property
    def _closing_beam(self) -> Beam:
        """A pass for a proof, not for a ranking. It gives up early on a plateau of ties."""
        [beam] = self._cheap_beams(512)
        return beam._replace(too_wide=min(beam.too_wide, 2 * beam.width))

    def _cheap_passes_finish(self, deadline: Deadline) -> bool:
        """Narrow passes, with better prices found between them. True once one is exhaustive."""
        queues = self._queues
        first_widths: tuple[int, ...] = ()
        if self._best is not None or queues.n * queues.q <= _SMALL:
            first_widths = (4, 32)
        elif deadline != NO_DEADLINE:
            first_widths = (4,)  # so that there is likely a ranking to return
        if self._any_is_exhaustive(self._cheap_beams(*first_widths), deadline):
            return True
        narrowest, narrow = self._cheap_beams(4, 32)
        rounding = narrowest._replace(follows_guide=True)
        beams = [narrowest, rounding, narrow, self._closing_beam]
        # Any prices will do for the last passes, so a limit or a failure in the LP ends nothing.
        with suppress(LimitReached):
            guess, size = pricing.guessed_counts(queues, deadline), pricing.block_size(queues)
            self._use(pricing.prices(queues, guess, size, deadline, exactly=False))
            if self._any_is_exhaustive(beams, deadline):
                return True
            for larger in pricing.larger_sizes(queues, size):
                guess = self._sweeper.duals.guide
                self._use(pricing.prices(queues, guess, larger, deadline, exactly=True))
                if self._any_is_exhaustive(beams[1:], deadline):
                    return True
        return False

    def _branch(self, deadline: Deadline) -> Solution | None:
        """The answer that a tree proves; or None at a limit, keeping its best ranking and bound."""
        deadline.check()
        gap = 0 if self._best is None else self._bound - self._best.value
        beam = self._closing_beam
        try:
            program = CountRelaxation(self._queues, self._best, self._sweeper.duals, beam, gap)
        except LimitReached:
            return None
        outcome = search_tree(program, deadline)
        self._best = program.best
        if outcome.nodes is None:
            return None
        self.has_branched = True
        certificate = program.certificate(outcome.nodes).to_dict()
        if outcome.bound is None:
            return self._answer(certificate)
        self._lower_ceiling(outcome.bound, certificate)
        return None

    def _use(self, duals: Duals) -> None:
        sweeper = Sweeper(self._queues, duals)
        # The later prices win unless they are truly worse: they come with a guide from the LP.
        if sweeper.bound < self._bound + UNIT:
            self._sweeper, self._bound = sweeper, sweeper.bound
            self._lower_ceiling(sweeper.bound, duals)
        self._best = better_of(self._queues, self._best, duals.guide)

    def _lower_ceiling(self, ceiling: int, proof: Duals | Mapping[str, Any]) -> None:
        if ceiling < self._ceiling:
            self._ceiling, self._ceiling_proof = ceiling, proof

    def _any_is_exhaustive(self, beams: Iterable[Beam], deadline: Deadline) -> bool:
        for beam in beams:
            self._best, ceiling = self._sweeper.sweep(self._best, beam, deadline, self._standing())
            if ceiling is None:
                return True
            self._lower_ceiling(ceiling, self._sweeper.duals)
        return False

    def _standing(self) -> str:
        """The best value, the bound and the gap, if anyone is listening."""
        if not _log.isEnabledFor(logging.INFO):
            return ""
        best = None if self._best is None else self._best.value
        return progress(best, self._ceiling, self._queues.rows.scale)

    def _answer(
        self, certificate: Mapping[str, Any] | None, stopped: str | None = None
    ) -> Solution:
        queues, ranking = self._queues, None
        if self._best is not None:
            ranking = queues.candidates.ranking(in_plain_order(queues, self._best.type_at))
        scale = queues.rows.scale
        return answer(queues.instance, METHOD, ranking, certificate, stopped, self._ceiling, scale)

    def _exhausted(self, deadline: Deadline) -> Solution:
        """The answer after an exhaustive pass."""
        if self._best is None:
            # With no value to beat, the pass used no prices, so it was the checker's own search.
            return self._answer(Duals.zero(self._queues).certificate(self._queues).to_dict())
        _log.info("%s: checking the certificate", METHOD)
        pruning = self._sweeper.duals.certificate(self._queues)
        solution = self._answer(pruning.to_dict())
        if not rules_out(self._queues.instance, pruning, cast(Number, solution.value), deadline):
            raise InternalError(f"the checker refused the certificate of {METHOD}")
        return solution

    def _refuted(self, farkas: Duals, deadline: Deadline) -> Solution:
        """The answer if the LP is infeasible."""
        pruning = farkas.certificate(self._queues)
        if not rules_out(self._queues.instance, pruning, None, deadline):
            raise LimitReached("HiGHS took a feasible LP for infeasible")
        return replace(infeasible(METHOD), certificate=pruning.to_dict())

    def _unfinished(self, why: str) -> Solution:
        proof = self._ceiling_proof
        if isinstance(proof, Duals):
            proof = proof.certificate(self._queues).to_dict()
        return self._answer(proof, stopped=why)
