"""A ranked list in plain words and small tables, for the terminal and the report alike."""

from collections import Counter
from fractions import Fraction
from typing import NamedTuple

from fairgraph.model.numbers import readable
from fairgraph.tables.cells import counted
from fairgraph.tables.problem import Problem
from fairgraph.tables.ranked import GroupCount, RankedList
from fairgraph.tables.rules import Rule

MAX_GROUPS_SHOWN = 24
_MAX_VIOLATIONS_SHOWN = 5
_METRIC_NAMES = {
    "dcg": "DCG",
    "bradley-terry": "Bradley-Terry",
    "footrule": "footrule",
    "rho": "rho",
}


class Grid(NamedTuple):
    """A small table of text."""

    header: list[str]
    rows: list[list[str]]


def percent(share: Fraction) -> str:
    """A share to a tenth of a percent, or finer, so that only all is 100% and only none is 0%.

    >>> percent(Fraction(3, 8)), percent(Fraction(1, 2)), percent(Fraction(99_996, 100_000))
    ('37.5%', '50%', '99.996%')
    """
    for digits in range(1, 10):
        rounded = round(100 * share, digits)
        if rounded not in (0, 100) or share in (0, 1):
            return f"{float(rounded):.{digits}f}".rstrip("0").rstrip(".") + "%"
    return "almost 100%" if rounded else "almost 0%"


def shown_groups(ranked: RankedList) -> list[GroupCount]:
    """Every group or, of a column with very many, those that matter most to the ranking."""
    named = {(rule.column, rule.value) for rule in ranked.problem.rules}

    def weight(group: GroupCount) -> tuple[bool, int, int]:
        is_special = group.value is None or (group.column, group.value) in named
        return is_special, max(group.before, group.after or 0), group.rows

    shown = []
    for column in ranked.problem.groupings:
        groups = [group for group in ranked.groups if group.column == column]
        kept = set(sorted(groups, key=weight, reverse=True)[:MAX_GROUPS_SHOWN])
        shown += [group for group in groups if group in kept]
    return shown


def shares_grid(ranked: RankedList) -> Grid:
    """Each group's share of all the rows, and of the ranking before and after."""
    top, groups = ranked.problem.positions, shown_groups(ranked)
    header = ["group", "all rows", f"top {top} before", f"top {top} after"]
    rows = [
        [
            group.name,
            percent(Fraction(group.rows, ranked.problem.size)),
            *(percent(Fraction(count or 0, top)) for count in (group.before, group.after)),
        ]
        for group in groups
    ]
    if hidden := len(ranked.groups) - len(groups):
        rows.append([f"and {hidden:,} more", "", "", ""])
    width = 3 if ranked.after is None else 4
    return Grid(header[:width], [row[:width] for row in rows])


def measures_grid(ranked: RankedList) -> Grid:
    """The measures before and after. Those by group are for the groups that are shown."""
    sides = {side: values for side, values in ranked.measures.items() if values is not None}
    rows = [
        ["NDCG", "", *(_figure(side["ndcg"]) for side in sides.values())],
        ["broken bounds", "", *(f"{side['broken_bounds']:,}" for side in sides.values())],
    ]
    names = [group.name for group in shown_groups(ranked) if group.value is not None]
    for title in ("NDKL", "exposure", "skew", "rND"):
        for subject in ranked.problem.groupings if title == "NDKL" else names:
            figures = (_figure(side[title.lower()][subject]) for side in sides.values())
            rows.append([title, subject, *figures])
    return Grid(["measure", "of", *sides], rows)


def _figure(number: float | None) -> str:
    return "-" if number is None else f"{number:.4f}"


def queries_grid(lists: list[RankedList]) -> Grid:
    """A line for each query."""
    rows = []
    for ranked in lists:
        kept, status = ranked.value_kept, ranked.solution.status
        outcome = "already fair" if status == "optimal" and ranked.already_fair else status
        size = f"{ranked.problem.size:,}"
        rows.append([query_name(ranked), size, "-" if kept is None else percent(kept), outcome])
    return Grid(["query", "rows", "value kept", "outcome"], rows)


def query_name(ranked: RankedList) -> str:
    return ranked.query or "(empty)"


def tally(lists: list[RankedList]) -> str:
    """How the queries came out, in a sentence."""
    statuses = Counter(ranked.solution.status for ranked in lists)
    fair = sum(r.already_fair and r.solution.status == "optimal" for r in lists)
    remarks = {"optimal": f" ({fair:,} already fair)" if fair else ""}
    parts = [f"{count:,} {name}{remarks.get(name, '')}" for name, count in statuses.most_common()]
    return f"{len(lists):,} {'queries' if lists[1:] else 'query'}: {', '.join(parts)}."


def rule_sentences(lists: list[RankedList]) -> list[str]:
    """Each rule, and whether it had any work to do."""
    problems = [ranked.problem for ranked in lists]
    sentences = []
    for rule in problems[0].rules:
        remark = ""
        if not any(problem.binds(rule) for problem in problems):
            remark = " It binds nothing: every ranking of these rows keeps it."
        elif not all(ranked.already_fair for ranked in lists) and not any(
            problem.first_break(rule) for problem in problems
        ):
            remark = " The order by score alone already kept this one."
        sentences.append(f"Rule: {rule}{_in_numbers(rule, problems)}.{remark}")
    return sentences or ["No rule was given, so this is the order by score alone."]


def _in_numbers(rule: Rule, problems: list[Problem]) -> str:
    """What a share comes to in the whole ranking, so that 37.5% is seen to keep "at least 40%"."""
    top = problems[0].positions
    if rule.k is not None or rule.kind == "proportional" or problems[1:]:
        return ""
    lower, upper = rule.bounds(Fraction(0), top)
    return f": {(lower or upper)[top]:,} of the top {top:,}"


def price_sentences(ranked: RankedList) -> list[str]:
    """What the rules cost."""
    value, best, kept = ranked.solution.value, ranked.unconstrained_value, ranked.value_kept
    if value is None:
        return []
    worth = f"{_METRIC_NAMES[ranked.problem.metric]} {readable(value)}"
    if ranked.already_fair and ranked.old_ranks == list(range(1, len(ranked.before) + 1)):
        fair = ["The order by score alone was already fair, so nobody moved."]
        return [*(fair if ranked.problem.rules else []), f"Value kept: 100% ({worth})."]
    if kept is None:
        return [
            f"Value: {worth}, against {readable(best)} by score alone.",
            f"The price of fairness is the difference, {readable(best - value, 6)}.",
        ]
    return [
        f"Value kept: {percent(kept)} ({worth} of {readable(best)}). "
        f"The price of fairness is {percent(1 - kept)}."
    ]


def evidence_sentences(ranked: RankedList) -> list[str]:
    """How far the answer is proved; or the conflict, and the slack that would end it."""
    solution = ranked.solution
    if solution.status == "unknown":
        return [f"Undecided: {solution.message}. Nothing is proved either way."]
    if solution.status == "approximate":
        return _shortcomings(ranked)
    if solution.certificate is not None:
        proof = "A certificate proves it."
    elif solution.exact:
        proof = "It was worked out in exact arithmetic."
    else:
        proof = "The solver HiGHS shows it in floating point, with no exact proof."
    if solution.status == "optimal":
        return [f"This is the optimum: no ranking within the rules is worth more. {proof}"]
    return [
        f"Infeasible: {solution.message}.",
        f"No ranking keeps the rules. {proof}",
        *_cure(ranked),
    ]


def method_sentence(ranked: RankedList) -> str:
    """Which method answered, and why."""
    return f"Method: {ranked.solution.method}, because {ranked.solution.reason}."


def _shortcomings(ranked: RankedList) -> list[str]:
    solution = ranked.solution
    sentences = [
        "This may not be the optimum" + (f": {solution.message}." if solution.message else ".")
    ]
    if solution.bound is not None:
        sentences.append(f"No ranking within the rules is worth over {readable(solution.bound)}.")
    if broken := solution.violations:
        first = "; ".join(map(str, broken[:_MAX_VIOLATIONS_SHOWN]))
        more = "; ..." if broken[_MAX_VIOLATIONS_SHOWN:] else "."
        sentences.append(f"It breaks {counted(len(broken), 'bound')}: {first}{more}")
    return sentences


def _cure(ranked: RankedList) -> list[str]:
    if (slack := ranked.answer.slack) is None:
        return []
    if slack.works is None:
        if slack.settled:
            return ["No slack is enough: the other rules conflict by themselves."]
        return ["Time ran out before a slack that works was found."]
    if slack.settled:
        return [
            f"The smallest slack that works, in steps of 0.001: --slack {readable(slack.works)}"
        ]
    return [f"Time ran out in the search for the smallest slack; {readable(slack.works)} works."]


def sentences(lists: list[RankedList]) -> list[str]:
    """The whole summary: of one list in full, or of many queries in brief."""
    if lists[0].query is None:
        [ranked] = lists
        return [*rule_sentences(lists), *price_sentences(ranked), *evidence_sentences(ranked)]
    troubles = [
        " ".join([f"{query_name(ranked)}:", *evidence_sentences(ranked)])
        for ranked in lists
        if ranked.solution.status != "optimal"
    ]
    return [*rule_sentences(lists), *troubles, tally(lists)]
