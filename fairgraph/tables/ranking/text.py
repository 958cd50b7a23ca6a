"""Ranked lists in plain words, for the terminal and the report alike."""

from collections import Counter
from fractions import Fraction
from itertools import islice

from fairgraph.model import Solution, Violation
from fairgraph.model.numbers import readable
from fairgraph.tables.cells import percent
from fairgraph.tables.flag_names import option
from fairgraph.tables.posing.list_problem import ListProblem
from fairgraph.tables.posing.rules import Rule
from fairgraph.tables.ranking.ranked_list import RankedList
from fairgraph.tables.table import Columns
from fairgraph.wording import plural

_MAX_VIOLATIONS_SHOWN = 5
_MAX_LAPSES_SHOWN = 5
_MAX_RUNS_SHOWN = 12
METRIC_NAMES = {"dcg": "DCG", "bradley-terry": "Bradley-Terry"}
MAX_GROUPS_SHOWN = 24


def query_name(ranked: RankedList) -> str:
    return ranked.query or "(empty)"


def status_word(ranked: RankedList) -> str:
    return "relaxed" if ranked.is_relaxed else ranked.solution.status


def tally(lists: list[RankedList]) -> str:
    """How the queries came out, in a sentence."""
    statuses = Counter(map(status_word, lists))
    fair = sum(r.already_fair and r.solution.status == "optimal" for r in lists)
    remarks = {"optimal": f" ({fair:,} already fair)" if fair else ""}
    parts = [f"{count:,} {name}{remarks.get(name, '')}" for name, count in statuses.most_common()]
    return f"{plural(len(lists), 'query', 'queries')}: {', '.join(parts)}."


def rule_sentences(lists: list[RankedList]) -> list[str]:
    """Each rule, and whether it had any work to do."""
    problems = [ranked.problem for ranked in lists]
    were_all_fair = all(ranked.already_fair for ranked in lists)
    sentences = []
    for rule in problems[0].rules:
        remark = ""
        if not any(problem.binds(rule) for problem in problems):
            remark = " It binds nothing: every ranking of these rows keeps it."
        elif not were_all_fair and not any(problem.first_break(rule) for problem in problems):
            remark = " The order by score alone already kept this one."
        sentences.append(f"Rule: {rule}{in_numbers(rule, problems)}.{remark}")
        sentences += lapse_sentences(rule, problems)
        if rule.kind == "binomial":
            sentences.append(_chance_sentence(rule, {problem.positions for problem in problems}))
    sentences = sentences or ["No rule was given, so this is the order by score alone."]
    if deciders := problems[0].tie_levels:
        sentences.append(f"Ties: {', then '.join(deciders)}, then row order.")
    return sentences


def in_numbers(rule: Rule, problems: list[ListProblem]) -> str:
    """What a share comes to in the whole ranking, so that 37.5% is seen to keep "at least 40%"."""
    problem = problems[0]
    if not (rule.is_share or rule.kind == "binomial") or len(problems) > 1 or problem.lapses(rule):
        return ""
    top = problem.positions
    return f": {rule.one_side(top)[top]:,} of the top {top:,}"


def lapse_sentences(rule: Rule, problems: list[ListProblem]) -> list[str]:
    """From which place a minimum lapsed, for each group and query in which it did."""
    lapses = [(problem.query, lapse) for problem in problems for lapse in problem.lapses(rule)]
    sentences = []
    for query, (group, k, rows) in lapses[:_MAX_LAPSES_SHOWN]:
        owner = "the table" if query is None else f"the query {query!r}"
        held = f"only {plural(rows, 'row')}" if rows else "no row"
        sentences.append(f"The minimum lapses from place {k:,}: {owner} has {held} with {group}.")
    if hidden := len(lapses) - len(sentences):
        sentences.append(f"It lapses in {plural(hidden, 'more case')}; the JSON lists them all.")
    return sentences


def _chance_sentence(rule: Rule, lengths: set[int]) -> str:
    chance = percent(Fraction(max(map(rule.rejection_chance, lengths))))
    most = "at most " if len(lengths) > 1 else ""
    return f"A ranking drawn at random with that p fails this test with chance {most}{chance}."


def price_sentences(ranked: RankedList) -> list[str]:
    """What the rules cost."""
    value, best, kept = ranked.solution.value, ranked.unconstrained_value, ranked.value_kept
    if value is None:
        return []
    metric = ranked.problem.request.metric
    stated = f"{METRIC_NAMES.get(metric, metric)} {readable(value)}"
    if ranked.already_fair and ranked.is_unchanged:
        all_kept = f"Value kept: 100% ({stated})."
        if not ranked.problem.rules:
            return [all_kept]
        return ["The order by score alone was already fair, so nobody moved.", all_kept]
    if kept is None:
        return [
            f"Value: {stated}, against {readable(best)} by score alone.",
            f"The price of fairness is the difference, {readable(best - value, 6)}.",
        ]
    return [
        f"Value kept: {percent(kept)} ({stated} of {readable(best)}). "
        f"The price of fairness is {percent(1 - kept)}."
    ]


def evidence_sentences(ranked: RankedList) -> list[str]:
    """How far the answer is proved; or the conflict, and what would end it."""
    solution, claim = ranked.solution, ranked.solution.evidence("rules")
    if solution.status == "unknown":
        if ranked.problem.request.relax:  # the conflict may be proved, so the claim may not hold
            claim = "There is no ranking to give."
        return [f"Undecided: {solution.message}. {claim}", *_shorter(ranked)]
    if solution.status == "infeasible":
        conflict = [f"Infeasible: {solution.message}.", *_clashing_rows(ranked)]
        return [*conflict, claim, *_slack_sentences(ranked), *_ways_out([ranked])]
    if ranked.is_relaxed:
        total = plural(solution.details["total_violation"], "place")
        return [
            f"Relaxed: no ranking keeps the rules. This one misses them by {total} in all.",
            *shortfall_sentences(solution.violations or []),
            _how_far_least(solution),
        ]
    if solution.method == "rounded" and solution.violations:
        worst = plural(max(map(_missed_by, solution.violations)), "place")
        return [
            f"Approximate: this ranking breaks the rules, but no bound by more than {worst}.",
            *shortfall_sentences(solution.violations),
            "It is worth at least as much as any ranking within the rules. "
            f"{option('method', 'auto')} finds the best of those, if there is one.",
        ]
    sentences = [claim]
    if solution.status == "approximate" and solution.message:
        sentences.append(f"Why: {solution.message}.")
    if broken := solution.violations:
        first = "; ".join(map(str, broken[:_MAX_VIOLATIONS_SHOWN]))
        more = "; ..." if len(broken) > _MAX_VIOLATIONS_SHOWN else "."
        sentences.append(f"It breaks {plural(len(broken), 'bound')}: {first}{more}")
    return sentences


def is_least_violation(solution: Solution) -> bool:
    """Of a relaxed ranking: whether it is known that none misses the rules by less."""
    return bool(solution.details.get("violation_minimal", True))


def _how_far_least(solution: Solution) -> str:
    if not is_least_violation(solution):
        return "A limit ended the search, so another ranking may miss them by less."
    if not solution.details.get("value_maximal", True):
        return (
            "None misses them by less. A limit ended the search, so one that misses them by as "
            "much may be worth more."
        )
    return (
        "None misses them by less, and none that misses them by as much is worth more. "
        + solution.basis()
    )


def _clashing_rows(ranked: RankedList) -> list[str]:
    sentences = []
    for file, rows in ranked.conflict_rows.items():
        named = f"row {rows[0]}"
        if len(rows) > 1:
            named = f"rows {', '.join(map(str, rows[:-1]))} and {rows[-1]}"
        sentences.append(f"The conflict involves {named} of {file}.")
    return sentences


def _ways_out(lists: list[RankedList]) -> list[str]:
    """The options that would give a ranking in spite of the lists' conflicts."""
    sentences = []
    if any(map(_has_too_few_rows, lists)):
        switch = option("while_available", True)
        sentences.append(f"{switch} lets a minimum lapse when no row is left.")
    return [*sentences, f"{option('relax', True)} gives the ranking that breaks the rules least."]


def _has_too_few_rows(ranked: RankedList) -> bool:
    """Whether a minimum in the conflict asks for more rows than its group has."""
    groups = ranked.problem.ruled_groups
    minimums = [bound for bound in ranked.solution.conflict or [] if bound.side == "lower"]
    return any(bound.bound > len(groups[bound.property].items) for bound in minimums)


def total_violation(violations: list[Violation]) -> int:
    """The places by which some bounds are missed, added up."""
    return sum(map(_missed_by, violations))


def shortfall_sentences(violations: list[Violation]) -> list[str]:
    """For each group and side: the cut-offs at which it is out, by how much, and the worst."""
    by_side: dict[tuple[str, str], list[Violation]] = {}
    for broken in violations:
        by_side.setdefault((broken.property, broken.side), []).append(broken)
    sentences = []
    for (name, side), misses in islice(by_side.items(), MAX_GROUPS_SHOWN):
        worst = max(misses, key=_missed_by)
        state, verb = ("short", "needs") if side == "lower" else ("over", "allows")
        opening = "At worst, the" if len(misses) > 1 else "The"
        sentences.append(
            f"{name} is {state} by {_runs_in_words(misses)}. "
            f"{opening} top {worst.k:,} {verb} {worst.bound:,} and holds {worst.count:,}."
        )
    if hidden := len(by_side) - len(sentences):
        sentences.append(f"Likewise for {plural(hidden, 'more group')}; the JSON lists them all.")
    return sentences


def _missed_by(broken: Violation) -> int:
    return abs(broken.count - broken.bound)


def _runs_in_words(misses: list[Violation]) -> str:
    """Such as "1 in the top 3 to 5": cut-offs in a row that miss by as much are told together."""
    runs: list[list[Violation]] = []
    for broken in misses:
        last = runs[-1][-1] if runs else None
        if last and last.k + 1 == broken.k and _missed_by(last) == _missed_by(broken):
            runs[-1].append(broken)
        else:
            runs.append([broken])
    parts = []
    for run in runs[:_MAX_RUNS_SHOWN]:
        cut_offs = f"{run[0].k:,} to {run[-1].k:,}" if len(run) > 1 else f"{run[0].k:,}"
        parts.append(f"{_missed_by(run[0]):,} in the top {cut_offs}")
    if untold := sum(map(len, runs[_MAX_RUNS_SHOWN:])):
        parts.append(f"and at {plural(untold, 'more cut-off')}")
    return ", ".join(parts)


def tie_notes(lists: list[RankedList], source: Columns) -> list[str]:
    """A note if a seat went to one of two rows that neither score nor rules tell apart."""
    tied = [(ranked, ranked.tie) for ranked in lists if ranked.tie]
    if not tied:
        return []
    ranked, (seated_item, rival_item) = tied[0]
    seated, rival = ranked.problem.rows[[seated_item, rival_item]].tolist()
    seat = (ranked.solution.ranking or []).index(seated) + 1
    name = "The last seat" if seat == ranked.problem.positions else f"Seat {seat:,}"
    query = "" if ranked.query is None else f" of the query {query_name(ranked)!r}"
    others = len(tied) - 1
    more = f" Likewise in {plural(others, 'more query', 'more queries')}." if others else ""
    cause = "row order" if seated < rival else "the method's own order"
    for decider, levels in ranked.problem.tie_levels.items():
        if levels[seated_item] != levels[rival_item]:
            cause = decider
            break
    return [
        f"{name}{query} was decided by {cause}: {source.place(seated)} has it, in a tie with "
        f"{source.place(rival)}, which the rules allow there too.{more}"
    ]


def method_sentence(ranked: RankedList) -> str:
    """Which method answered, and why."""
    return f"Method: {ranked.solution.method}, because {ranked.solution.reason}."


def _shorter(ranked: RankedList) -> list[str]:
    """The work grows with the ranking's length, and few people need every row ranked."""
    problem = ranked.problem
    if problem.request.top is not None or problem.size < 2:
        return []
    example = option("top", min(100, problem.size // 2))
    return [f"All {problem.size:,} rows were to be ranked. Fewer take less work: try {example}."]


def _slack_sentences(ranked: RankedList) -> list[str]:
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
        words = [
            f"infeasible: {ranked.solution.message}.",
            *_clashing_rows(ranked),
            *_slack_sentences(ranked),
        ]
    elif ranked.is_relaxed:
        total = plural(ranked.solution.details["total_violation"], "place")
        least = (
            "the least possible" if is_least_violation(ranked.solution) else "perhaps not the least"
        )
        words = [f"relaxed by {total}, {least}."]
        words += shortfall_sentences(ranked.solution.violations or [])
    else:
        words = evidence_sentences(ranked)
    return " ".join([f"{query_name(ranked)}:", *words])


def sentences(lists: list[RankedList]) -> list[str]:
    """The whole summary: of one list in full, or of many queries in brief."""
    if lists[0].query is None:
        [ranked] = lists
        return [*rule_sentences(lists), *price_sentences(ranked), *evidence_sentences(ranked)]
    troubles = [_trouble(ranked) for ranked in lists if ranked.solution.status != "optimal"]
    if any(ranked.solution.status == "infeasible" for ranked in lists):
        troubles += _ways_out(lists)
    return [*rule_sentences(lists), *troubles, tally(lists)]
