"""Whether the audit catches each wrong solver of the collection, and passes each right one.

    python -m tests.benchmarks.audit_seeds [--seeds 20] [--only WORD]

It counts and does not time, so any machine gives the same table. The exit status is 1 if a wrong
solver passes on some seed, or fails first at another idea than its own, or a right one fails.
"""

import argparse
from collections import Counter

from proofs_checks.auditing.api import DEFAULT_CASES
from tests.proofs_checks.auditing.collection import RIGHT, WRONG


def lines_on_a_slide(case):
    """Its arcs, its edges, or its rows."""
    measures = case.measures()
    return measures.get("rows") or measures.get("edges") or len(case.arcs)


def try_wrong(specimen, seeds, shrunk):
    """On how many seeds it is caught, by which case at the latest, and how large that is shrunk."""
    caught = [tally for seed in seeds if (tally := specimen.audited(seed, DEFAULT_CASES)).first]
    sizes = [lines_on_a_slide(specimen.shrunk(tally).case) for tally in caught[:shrunk]]
    ideas = Counter(specimen.first_idea_failed(seed) for seed in seeds)
    return {
        "caught": len(caught),
        "latest": max((tally.tried for tally in caught), default=0),
        "largest": max(sizes, default=0),
        "in its idea": ideas[specimen.idea] if specimen.idea else None,
        "ideas": dict(ideas),
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--shrunk", type=int, default=3, help="on how many seeds to shrink")
    parser.add_argument("--right-cases", type=int, default=300, help="for a right solver, a seed")
    parser.add_argument("--only", default="", help="try the solvers whose name or family has this")
    options = parser.parse_args()
    seeds, rows, misses = range(options.seeds), {}, []

    for specimen in WRONG:
        if options.only in str(specimen):
            found = try_wrong(specimen, seeds, options.shrunk)
            print(f"{specimen}: {found}", flush=True)
            rows.setdefault(specimen.subject.family.problem, []).append(found)
            if found["caught"] < len(seeds) or found["in its idea"] not in (None, len(seeds)):
                misses.append(f"{specimen}: {found}")
    passing = Counter()
    for specimen in RIGHT:
        if options.only in str(specimen):
            failures = [seed for seed in seeds if specimen.audited(seed, options.right_cases).first]
            print(f"{specimen}: fails on {len(failures)} seeds", flush=True)
            if failures:
                misses.append(f"{specimen} is right, but fails on the seeds {failures}")
            else:
                passing[specimen.subject.family.problem] += 1

    print(
        "\n| problem | wrong solvers | caught on every seed | by case | largest counterexample "
        "| right solvers that pass on every seed |"
    )
    print("| --- | ---: | ---: | ---: | ---: | ---: |")
    for problem, results in rows.items():
        always = sum(found["caught"] == len(seeds) for found in results)
        latest, largest = (max(found[name] for found in results) for name in ("latest", "largest"))
        print(
            f"| {problem} | {len(results)} | {always} | {latest} | {largest} | {passing[problem]} |"
        )
    print("", *misses, sep="\n")
    return 1 if misses else 0


if __name__ == "__main__":
    raise SystemExit(main())
