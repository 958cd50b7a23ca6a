"""A ranked list in plain words, for the terminal and the report alike."""

from collections import Counter
from fractions import Fraction

from fairgraph.model.numbers import readable
from fairgraph.tables.cells import counted, percent
from fairgraph.tables.grids import query_name
from fairgraph.tables.options import option
from fairgraph.tables.problem import Problem
from fairgraph.tables.ranked import RankedList
from fairgraph.tables.rules import Rule

_MAX_VIOLATIONS_SHOWN = 5
_METRIC_NAMES = {
    "dcg": "DCG",
    "bradley-terry": "Bradley-Terry",
    "footrule": "footrule",
    "rho": "rho",
}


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
        if rule.kind == "binomial":
            sentences.append(_chance_sentence(rule, {problem.positions for problem in problems}))
    return sentences or ["No rule was given, so this is the order by score alone."]


def _in_numbers(rule: Rule, problems: list[Problem]) -> str:
    """What a share comes to in the whole ranking, so that 37.5% is seen to keep "at least 40%"."""
    top = problems[0].positions
    if rule.k is not None or rule.kind == "proportional" or problems[1:]:
        return ""
    lower, upper = rule.bounds(Fraction(0), top)
    return f": {(lower or upper)[top]:,} of the top {top:,}"


def _chance_sentence(rule: Rule, lengths: set[int]) -> str:
    chance = percent(Fraction(max(map(rule.rejection_chance, lengths))))
    most = "at most " if len(lengths) > 1 else ""
    return f"A ranking drawn at random with that p fails this test with chance {most}{chance}."


def price_sentences(ranked: RankedList) -> list[str]:
    """What the rules cost."""
    value, best, kept = ranked.solution.value, ranked.unconstrained_value, ranked.value_kept
    if value is None:
        return []
    worth = f"{_METRIC_NAMES[ranked.problem.metric]} {readable(value)}"
    if ranked.already_fair and ranked.is_unchanged:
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
        return [f"Undecided: {solution.message}. Nothing is proved either way.", *_shorter(ranked)]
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


def _shorter(ranked: RankedList) -> list[str]:
    """The work grows with the ranking's length, and few people need every row ranked."""
    problem = ranked.problem
    if problem.top is not None or problem.size < 2:
        return []
    example = option("top", min(100, problem.size // 2))
    return [f"All {problem.size:,} rows were to be ranked. Fewer take less work: try {example}."]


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
        number = float(slack.works) if slack.works % 1 else int(slack.works)
        return [f"The smallest slack that works, in steps of 0.001: {option('slack', number)}"]
    return [f"Time ran out in the search for the smallest slack; {readable(slack.works)} works."]


def _trouble(ranked: RankedList) -> str:
    if ranked.solution.status == "infeasible":
        words = [f"infeasible: {ranked.solution.message}.", *_cure(ranked)]
    else:
        words = evidence_sentences(ranked)
    return " ".join([f"{query_name(ranked)}:", *words])


def sentences(lists: list[RankedList]) -> list[str]:
    """The whole summary: of one list in full, or of many queries in brief."""
    if lists[0].query is None:
        [ranked] = lists
        return [*rule_sentences(lists), *price_sentences(ranked), *evidence_sentences(ranked)]
    troubles = [_trouble(ranked) for ranked in lists if ranked.solution.status != "optimal"]
    return [*rule_sentences(lists), *troubles, tally(lists)]
