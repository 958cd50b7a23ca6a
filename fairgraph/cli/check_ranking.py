"""``fairgraph check INSTANCE SOLUTION``: the half of the command that is about rankings."""

import os
import re
from collections.abc import Collection
from pathlib import Path
from typing import Any

from fairgraph.certificates import Verdict, check
from fairgraph.cli.output import Exit, print_json, say
from fairgraph.errors import InputError
from fairgraph.files import naming, read_json, reading_ahead
from fairgraph.model import Solution, load, load_solution
from fairgraph.model.numbers import readable
from fairgraph.model.solution import readable_bound

_QUERIES_FORMAT = "fairgraph-queries/1"
_MAX_REASONS = 50
_PROVED = {
    "optimal": "Proved: no ranking within the bounds is worth more.",
    "infeasible": "Proved: no ranking keeps the bounds.",
    "bound": "Proved: no ranking within the bounds is worth more than {bound}. "
    "That is only a bound: this ranking is not claimed to be the best.",
    None: "Not proved: there is no certificate. 'fairgraph solve --certificate' makes one, and "
    "'fairgraph certify' judges small instances.",
}


def check_ranking(instance_path: str, solution_path: str, as_json: bool) -> Exit:
    """Judge a solution, or one for each query; print the verdict, and return the exit status."""
    with reading_ahead(solution_path):
        document = read_json(solution_path)
        if isinstance(document, dict) and document.get("format") == _QUERIES_FORMAT:
            with naming(solution_path):
                solutions = _solutions_of(document)
            return _check_queries(instance_path, solutions, as_json)
        del document  # a certificate can be large
        instance, solution = load(instance_path), load_solution(solution_path)
    verdict = check(instance, solution)
    if as_json:
        print_json(verdict.to_dict())
    else:
        _describe(verdict, solution)
    return _status([verdict])


def _solutions_of(document: dict[str, Any]) -> list[Solution]:
    queries = document.get("queries")
    if not isinstance(queries, list) or not queries:
        raise InputError("queries: must be a list of solutions")
    solutions = []
    for number, query in enumerate(queries, 1):
        with naming(f"query {number}"):
            solutions.append(Solution.from_dict(query))
    return solutions


def _check_queries(instance_path: str, solutions: list[Solution], as_json: bool) -> Exit:
    verdicts, entries = [], []
    for number, path in _instance_paths(instance_path, len(solutions)).items():
        solution = solutions[number - 1]
        verdict, name = check(load(path), solution), solution.details.get("query")
        verdicts.append(verdict)
        entries.append({"query": name, "instance": path, **verdict.to_dict()})
        if not as_json:
            say(f"Query {number}, {name}, in {path}:")
            _describe(verdict, solution)
            say()
    valid = sum(verdict.valid for verdict in verdicts)
    proved = sum(verdict.proved for verdict in verdicts)
    if as_json:
        summary = {"valid": valid == len(verdicts), "proved": proved == len(verdicts)}
        # With one instance, the verdict is also where it is for any single solution.
        single = verdicts[0].to_dict() if len(verdicts) == 1 else {}
        print_json({**single, **summary, "checked": len(verdicts), "queries": entries})
    else:
        say(f"Checked {len(verdicts)} of {len(solutions)}: {valid} valid, {proved} proved.")
    return _status(verdicts)


def _instance_paths(path: str, queries: int) -> dict[int, str]:
    """By query. ``rank --save-instance q.json`` writes q-1.json, q-2.json and so on."""
    if path != "-" and not os.path.exists(path):
        given, width = Path(path), len(str(queries))
        return {
            number: str(given.with_stem(f"{given.stem}-{number:0{width}}"))
            for number in range(1, queries + 1)
        }
    numbered = re.search(r"-([0-9]+)$", Path(path).stem)
    if numbered and 1 <= int(numbered[1]) <= queries:
        return {int(numbered[1]): path}
    if queries == 1:
        return {1: path}
    raise InputError(
        f"{path}: its name does not say which of the {queries} queries it is; give the name that "
        "--save-instance was given, such as q.json, or one of its files, such as q-2.json"
    )


def _describe(verdict: Verdict, solution: Solution) -> None:
    worth = "" if verdict.value is None else f"is worth {readable(verdict.value)}"
    if verdict.undecided:
        say(f"{verdict.reasons[0].capitalize()}. Nothing is proved either way.")
    elif not verdict.valid:
        say(f"Not valid. The ranking {worth}." if worth else "Not valid.")
        for reason in verdict.reasons[:_MAX_REASONS]:
            say(f"- {reason}")
        if len(verdict.reasons) > _MAX_REASONS:
            say(f"- and {len(verdict.reasons) - _MAX_REASONS} more; --json lists them all")
    else:
        if worth:
            say(f"Valid: the ranking keeps every bound and {worth}.")
        say(_PROVED[verdict.claim].format(bound=readable_bound(solution.bound or 0)))


def _status(verdicts: Collection[Verdict]) -> Exit:
    if any(not verdict.valid and not verdict.undecided for verdict in verdicts):
        return Exit.REFUTED
    return Exit.ANSWER if all(verdict.valid for verdict in verdicts) else Exit.UNDECIDED
