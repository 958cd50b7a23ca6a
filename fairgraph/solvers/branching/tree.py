"""The search for a tree of splits in which every leaf rules out a better ranking.

Doubles choose the node to work on, which is the one whose LP is worth most, and the count to split.
A node is closed only by a proof in integers. So rounding can make the tree larger, but never wrong.
`fairgraph.certificates.branching` says why such a tree is a proof.
"""

import logging
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from heapq import heappop, heappush
from itertools import count

from fairgraph.certificates import branching, branching_format
from fairgraph.certificates.branching_format import Leaf, Split
from fairgraph.limits import NO_DEADLINE, Deadline, LimitReached
from fairgraph.model.numbers import nearest_float, ratio, readable
from fairgraph.solvers.branching.bound_tables import UNIT
from fairgraph.solvers.branching.relaxation import Estimate, LeafProof, NodeProgram, Path
from fairgraph.solvers.branching.splitting import Splitter, child_paths, middles_of_runs

# The leaves' prices are kept in memory, at about 200 bytes each.
MAX_PRICES = 4_000_000
# A dive may solve this many LPs for each position.
_DIVE_SOLVES = 4
_MAX_DIVE_SOLVES = 200

_log = logging.getLogger(__name__)


@dataclass(eq=False)
class _Node:
    """A node of the tree. Its `value` is the best guess so far of what its LP is worth.

    It ends with a `split` and `children`, or else with a `proof`. Once it `is_settled`, a thorough
    proof has failed to close it.
    """

    path: Path
    estimate: Estimate
    value: int
    proof: LeafProof | None = None
    is_settled: bool = False
    split: Split | None = None
    children: list["_Node"] = field(default_factory=list)


@dataclass(frozen=True)
class SearchedTree:
    """How a search ended.

    Attributes
    ----------
    nodes
        The certificate's nodes. None if the search stopped with nothing to prove.
    stopped
        The limit that was passed, in words; None if the tree is complete.
    bound
        If it stopped, the most that the nodes allow a ranking to be worth, in the units of prices.
    """

    nodes: list[Split | Leaf] | None
    stopped: str | None = None
    bound: int | None = None


def search_tree(program: NodeProgram, deadline: Deadline) -> SearchedTree:
    """Prove the program's best ranking optimal, or that it has none; or at a limit, a bound."""
    try:
        tree = _Tree(program, deadline)
    except LimitReached as limit:
        return SearchedTree(None, _in_words(limit, deadline))
    try:
        tree.grow()
    except LimitReached as limit:
        return tree.unfinished(_in_words(limit, deadline))
    return SearchedTree([_entry(node) for node in tree.in_order()])


def _in_words(limit: LimitReached, deadline: Deadline) -> str:
    return str(limit) if deadline.remaining else "the time limit passed"


def _entry(node: _Node) -> Split | Leaf:
    if node.split is not None:
        return node.split
    assert node.proof is not None
    return node.proof.leaf


class _Tree:
    def __init__(self, program: NodeProgram, deadline: Deadline) -> None:
        self._program, self._deadline, self._splitter = program, deadline, Splitter(program)
        self._max_leaves = min(
            branching_format.MAX_NODES // 2,
            branching.MAX_CELLS // branching.leaf_cells(program.instance),
            MAX_PRICES // program.leaf_size,
        )
        self._leaves, self._order = 1, count()
        self._open: list[tuple[int, int, int, _Node]] = []
        # The open nodes that have no proof of any bound yet, and the time that such proofs took.
        self._bare: set[_Node] = set()
        self._proofs, self._proving_seconds = 0, 0.0

        estimate = program.estimate((), None, deadline)
        self._root = root = _Node((), estimate, estimate.value or 0)
        self._prove(root, thorough=False)
        if estimate.value is None and root.proof is not None:
            root.value = root.proof.bound or 0
        self._queue(root)

    def grow(self) -> None:
        """Split and close nodes until none is open."""
        next_dive = 1
        while self._open:
            self._deadline.check()
            node = heappop(self._open)[-1]
            if node.proof is not None and self._program.closes(node.proof.bound):
                continue
            self._report(node)
            if not node.is_settled and self._seems_closed(node.estimate):
                self._prove(node, thorough=True)
                self._queue(node)
            elif self._leaves >= next_dive:
                # Dives grow rarer as the tree grows, so they take a small share of the time.
                next_dive = 2 * self._leaves + 8
                self._dive(node)
                self._queue(node)
            else:
                self._split(node)
            self._keep_time_for_a_bound()

    def _queue(self, node: _Node) -> None:
        # Among nodes that may hold equally good rankings, the deepest is nearest to one.
        whole_value = (node.value + UNIT // 1024) // UNIT
        heappush(self._open, (-whole_value, -len(node.path), next(self._order), node))

    def _seems_closed(self, estimate: Estimate) -> bool:
        if estimate.value is None or not estimate.distances().any():
            return True
        return self._program.is_worth_proving(estimate.value)

    def _prove(self, node: _Node, *, thorough: bool) -> None:
        started, deadline = time.monotonic(), self._deadline if thorough else NO_DEADLINE
        node.proof, node.estimate = self._program.prove(
            node.path, node.estimate.basis, deadline, thorough=thorough
        )
        self._bare.discard(node)
        if thorough:
            node.is_settled = True
            node.value = node.proof.bound or 0
        else:
            self._proofs += 1
            self._proving_seconds += time.monotonic() - started

    def _split(self, node: _Node) -> None:
        if not node.estimate.distances().any():
            raise LimitReached("rounding errors kept HiGHS from the optimum of a linear program")
        if self._leaves >= self._max_leaves or len(node.path) >= branching.MAX_DEPTH:
            raise LimitReached(f"the search stopped at its size limit, of {self._leaves:,} cases")
        children = self._splitter.best(node.path, node.estimate, node.value, self._deadline)
        node.split = children.split
        for path, estimate in zip(children.paths, children.estimates, strict=True):
            value = node.value if estimate.value is None else min(node.value, estimate.value)
            node.children.append(child := _Node(path, estimate, value))
            self._bare.add(child)
            self._queue(child)
        self._bare.discard(node)
        if node is not self._root:
            node.proof = None
        self._leaves += 1

    def _dive(self, node: _Node) -> None:
        """Look for a ranking: round the LP's counts one by one, backing out of dead ends."""
        program = self._program
        waiting = [(node.path, node.estimate.basis)]
        for _ in range(min(_DIVE_SOLVES * program.instance.positions, _MAX_DIVE_SOLVES)):
            if not waiting:
                return
            path, start = waiting.pop()
            estimate = program.estimate(path, start, self._deadline)
            if estimate.counts is None:
                continue
            fractional = middles_of_runs(estimate.distances())
            if not fractional:
                return
            if estimate.value is not None and program.closes(estimate.value):
                return
            k, column = fractional[0]
            down, up = child_paths(path, self._splitter.split_at((k, column), estimate.counts))
            nearer_last = (up, down) if estimate.counts[k, column] % 1 < 0.5 else (down, up)
            waiting += [(child, estimate.basis) for child in nearer_last]

    def _keep_time_for_a_bound(self) -> None:
        """Give each open node a proof while there is time. A complete tree would need as many."""
        needed = len(self._bare) * self._proving_seconds / self._proofs
        if self._program.best_value is not None and self._deadline.remaining < 1.25 * needed:
            self._prove_the_bare()

    def _prove_the_bare(self) -> None:
        for node in list(self._bare):
            self._prove(node, thorough=False)

    def unfinished(self, why: str) -> SearchedTree:
        """The tree as it stands, with every open node made a leaf."""
        if self._program.best_value is None:
            return SearchedTree(None, why)
        _log.info("branching: proving a bound")
        try:
            self._prove_the_bare()
        except LimitReached:  # HiGHS failed on some node, but the root has its proof
            self._root.split, self._root.children = None, []
        nodes = list(self.in_order())
        proofs = [node.proof for node in nodes if node.split is None and node.proof is not None]
        bound = max(proof.bound for proof in proofs if proof.bound is not None)
        entries = [_entry(node) for node in nodes]
        return (
            SearchedTree(entries)
            if self._program.closes(bound)
            else SearchedTree(entries, why, bound)
        )

    def in_order(self) -> Iterator[_Node]:
        """Every node, each before its children."""
        waiting = [self._root]
        while waiting:
            node = waiting.pop()
            yield node
            waiting += reversed(node.children)

    def _report(self, top: _Node) -> None:
        if _log.isEnabledFor(logging.INFO):
            program = self._program
            standing = progress(program.best_value, top.value, program.scale)
            _log.info("branching: %s, %s cases", standing, f"{self._leaves:,}")


def progress(best: int | None, bound: int, scale: int) -> str:
    """The best value, the bound and the gap between them, in words.

    >>> progress(196 * UNIT, 200 * UNIT, scale=2)
    'best 98, bound 100, gap 2%'
    """
    steps = bound // UNIT
    if best is None:
        return f"no ranking yet, bound {readable(ratio(steps, scale), 10)}"
    found = best // UNIT
    steps = max(steps, found)
    share = nearest_float(Fraction(steps - found, max(abs(steps), abs(found), 1)))
    value, limit = (readable(ratio(number, scale), 10) for number in (found, steps))
    return f"best {value}, bound {limit}, gap {100 * share:.2g}%"
