"""Check a solution against the instance as given, in exact arithmetic, with no solver."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, TypeAlias

from fairgraph.certificates.branching import first_open_leaf
from fairgraph.certificates.branching_format import Branching
from fairgraph.certificates.prices import Prices, price_bound
from fairgraph.certificates.pruning import rules_out
from fairgraph.certificates.pruning_format import Pruning
from fairgraph.errors import InputError
from fairgraph.limits import LimitReached
from fairgraph.model import Instance, Solution, Violation
from fairgraph.model.documents import read_object
from fairgraph.model.numbers import Number, exact, listed, readable, shown
from fairgraph.model.solution import by_items, readable_bound, write_number

Claim: TypeAlias = Literal["optimal", "infeasible", "bound"]
_CLAIMS: dict[str, Claim] = {
    "optimal": "optimal",
    "infeasible": "infeasible",
    "approximate": "bound",
}


@dataclass(frozen=True)
class Verdict:
    """What `check` found. It is true if the solution is valid.

    Attributes
    ----------
    valid
        The ranking keeps the bounds and has the stated value, and any certificate supports the
        status.
    proved
        It is valid, and a certificate establishes `claim`.
    reasons
        Every fault, in words. Empty if valid.
    value, violations
        The ranking's exact value and the bounds that it breaks, if it is a ranking at all.
    claim
        What is proved. ``"optimal"``: no feasible ranking is worth more than this one.
        ``"infeasible"``: there is none. ``"bound"``: none is worth more than the stated bound,
        which does not make this one the best. None: nothing.
    undecided
        No fault was found, but the certificate passed one of the checker's limits. The solution
        then counts as neither valid nor refuted.

    Examples
    --------
    >>> verdict = check(Instance.from_scores([4, 9], 1), [0])
    >>> verdict.valid, verdict.proved, verdict.claim
    (True, False, None)
    """

    valid: bool
    proved: bool
    reasons: list[str]
    value: Number | None = None
    violations: list[Violation] = field(default_factory=list)
    claim: Claim | None = None
    undecided: bool = False

    def __bool__(self) -> bool:
        return self.valid

    def to_dict(self) -> dict[str, Any]:
        """The document that ``fairgraph check --json`` prints."""
        return {
            "valid": self.valid,
            "proved": self.proved,
            "claim": self.claim,
            "undecided": self.undecided,
            "reasons": self.reasons,
            **write_number("value", self.value),
            "violations": [violation.to_dict() for violation in self.violations],
        }


def check(instance: Instance, solution: Solution | Mapping[str, Any] | Iterable[int]) -> Verdict:
    """Check a solution and its certificate, exactly and with no solver.

    Parameters
    ----------
    instance
        The problem, as it was given.
    solution
        A solution, its JSON form, or a bare ranking from anywhere.

    Returns
    -------
    Verdict
        The faults, or what is proved.

    Raises
    ------
    InputError
        If a mapping is not in the solution format.

    Examples
    --------
    >>> instance = Instance.from_scores([4, 9, 7], 2, discount=[2, 1], groups="fmm",
    ...                                 at_least={"f": "50%"})
    >>> verdict = check(instance, [1, 2])
    >>> verdict.valid, verdict.value, verdict.reasons
    (False, 25, ['the top 2 needs 1 with f, but holds 0'])
    """
    if isinstance(solution, Mapping):
        solution = Solution.from_dict(solution)
    elif not isinstance(solution, Solution):
        solution = Solution("unknown", ranking=listed(solution))
    try:
        solution = by_items(solution, instance.labels)
    except InputError as error:
        return Verdict(False, False, [str(error)])

    value, violations, reasons = None, [], []
    if solution.ranking is None:
        if solution.status in ("optimal", "approximate") or solution.value is not None:
            reasons.append("the solution has no ranking to bear out its status or value")
    elif solution.status == "infeasible":
        reasons.append("the solution says infeasible, yet gives a ranking")
    elif fault := instance.ranking_fault(solution.ranking):
        reasons.append(fault)
    else:
        value, violations = instance.value(solution.ranking), instance.violations(solution.ranking)
        reasons += map(str, violations)
        try:
            reasons += _stated_number_faults(solution, value, keeps_bounds=not violations)
        except InputError as error:
            reasons.append(f"the stated value or bound is malformed: {error}")
    reasons += _conflict_faults(instance, solution)
    if solution.certificate is None:
        return Verdict(not reasons, False, reasons, value, violations)
    try:
        reasons += _certificate_faults(instance, solution, value, is_refuted=bool(reasons))
    except InputError as error:
        reasons.append(f"the certificate does not fit: {error}")
    except LimitReached as limit:
        return Verdict(False, False, [f"undecided: {limit}"], value, undecided=True)
    claim = None if reasons else _CLAIMS[solution.status]
    return Verdict(not reasons, not reasons, reasons, value, violations, claim)


def _claimed_bound(solution: Solution) -> Number | None:
    """A float may mean its binary value or the decimal that it prints as, so both must hold."""
    bound = solution.bound
    return None if bound is None else min(exact(bound), exact(bound, as_written=True))


def _stated_number_faults(solution: Solution, value: Number, keeps_bounds: bool) -> Iterator[str]:
    if solution.value is not None and not _states(solution.value, value):
        found, claimed = readable(value, 16), readable(exact(solution.value), 16)
        if found == claimed:  # they differ only past the digits shown
            claimed = f"exactly {claimed}"
        yield f"the ranking is worth {found}, not {claimed}"
    if keeps_bounds and (bound := _claimed_bound(solution)) is not None and bound < value:
        yield f"the ranking is worth more than the stated bound of {readable(bound)}"


def _states(stated: Number | float, value: Number) -> bool:
    """An exact number must be the value. A float, which other programs write, may be near it.

    It may carry the error of a sum in doubles, or be cut to six significant digits or more.
    Proofs never use it: they use the value computed here.
    """
    error = abs(Fraction(exact(stated, as_written=True) - value))
    if not isinstance(stated, float) or not stated:
        return not error
    written = Decimal(str(stated))
    last_digit = Fraction(10) ** (written.adjusted() + 1 - max(6, len(written.as_tuple().digits)))
    return 2 * error <= last_digit or 10**14 * error <= abs(Fraction(value))


def _conflict_faults(instance: Instance, solution: Solution) -> Iterator[str]:
    by_name = {group.name: group for group in instance.properties}
    for bound in solution.conflict or ():
        group = by_name.get(bound.property)
        if group is None or group.side(bound.side).get(bound.k) != bound.bound:
            yield f"the conflict says that {bound}, and the instance does not"
    if solution.conflict == [] and instance.positions <= instance.items:
        yield "the conflict is empty, but there are items enough for every position"


def _certificate_faults(
    instance: Instance, solution: Solution, value: Number | None, is_refuted: bool
) -> Iterator[str]:
    # With no ranking there is no value to beat, and None stands for the claim of infeasibility.
    claimed = _claimed_bound(solution) if solution.status == "approximate" else value
    if solution.status not in _CLAIMS or (claimed is None) != (solution.status == "infeasible"):
        yield "there is a certificate, but no claim that it could prove"
        return
    kind = read_object(solution.certificate, required=["kind"])["kind"]
    if kind == "prices":
        yield from _price_faults(instance, solution, claimed)
        return
    if kind not in ("pruning", "branching"):
        raise InputError(f"kind: expected 'prices', 'pruning' or 'branching', found {shown(kind)}")
    if is_refuted:  # these two take a search, which a known fault makes needless
        return
    if claimed is None and solution.conflict is not None:
        instance = instance.with_bounds(solution.conflict)
    room = "leaves room for a ranking"
    if claimed is not None:
        room += f" that is worth more than {readable(claimed)}"
    if kind == "pruning":
        if not rules_out(instance, Pruning.from_dict(solution.certificate), claimed):
            yield f"the certificate {room}"
        return
    leaf = first_open_leaf(instance, Branching.from_dict(solution.certificate), claimed)
    if leaf is not None:
        yield f"node {leaf} of the certificate {room}"


def _price_faults(instance: Instance, solution: Solution, claimed: Number | None) -> Iterator[str]:
    prices = Prices.from_dict(solution.certificate)
    if claimed is None:
        if price_bound(instance, prices, weightless=True) >= 0:
            yield "the certificate's prices do not rule out a feasible ranking"
        used = {bound for bound, price in prices.priced_bounds(instance) if price}
        if solution.conflict is not None and not used <= set(solution.conflict):
            yield "the certificate rests on bounds that the conflict leaves out"
    elif (limit := price_bound(instance, prices)) > claimed:
        room = f"{readable_bound(limit)}, which is more than {readable(claimed)}"
        yield f"the certificate leaves room for a ranking worth {room}"
