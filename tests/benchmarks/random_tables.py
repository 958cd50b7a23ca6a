"""Two counts on random tables: candidates taken for totals, and orders unlike the call order.

Neither rests on the clock. The tests run the same code on fewer tables.
"""

import random
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

import fairgraph


def random_candidates(rng):
    """Rows with small scores, so that sums and means abound, and an optional last column."""
    size, highest = rng.choice([4, 5, 6, 8, 12, 20, 50]), rng.choice([3, 5, 12, 20, 100])
    filled, naming = rng.choice([0.3, 0.5, 0.8, 0.95]), rng.choice(["words", "codes", "numbers"])
    sexes = rng.sample(["f", "m", *rng.choices("fm", k=size - 2)], size)
    rows = []
    for number, sex in enumerate(sexes, 1):
        word = "".join(rng.choices("abcdefgh", k=6))
        name = {"words": word, "codes": f"{word}{number}", "numbers": rng.randrange(10**6)}[naming]
        rows.append([name, sex, rng.randint(1, highest), "yes" if rng.random() < filled else ""])
    return rows


def count_losses(folder, tables):
    """Rank each table as it is, and again with a true total under it."""
    path, counts = Path(folder, "table.csv"), Counter()

    def ranked(rows):
        lines = [["id", "sex", "score", "reference"], *rows]
        path.write_text("".join(",".join(map(str, line)) + "\n" for line in lines))
        result = fairgraph.rank(path, "score", at_most="sex=f:100%")
        return len(result.solution.ranking), result.notes

    for seed in range(tables):
        rows = random_candidates(random.Random(seed))
        size, notes = ranked(rows)
        counts["lost a candidate"] += size < len(rows)
        counts["got a needless note"] += bool(notes)
        size, _ = ranked([*rows, ["Total", "", sum(row[2] for row in rows), ""]])
        counts["ranked its total"] += size != len(rows)
    return counts


def call_order(scores, holds_grant, percent, top):
    """The call order's own rule, a place at a time, written with no part of the package."""
    left = sorted(range(len(scores)), key=lambda candidate: -scores[candidate])
    called, holders_called = [], 0
    while left and len(called) < top:
        holders = [candidate for candidate in left if holds_grant[candidate]]
        would_fall_short = 100 * holders_called < percent * (len(called) + 1)
        chosen = holders[0] if holders and would_fall_short else left[0]
        left.remove(chosen)
        called.append(chosen)
        holders_called += holds_grant[chosen]
    return called


def count_call_orders(tables):
    """A third of the tables give merit as a rank, a third as distinct scores, a third with ties."""
    counts = Counter()
    for seed in range(tables):
        rng = random.Random(seed)
        size, percent, rate = rng.randint(2, 80), rng.randint(0, 100), rng.random()
        holds_grant = rng.sample([True, *(rng.random() < rate for _ in range(size - 1))], size)
        scores = rng.sample(range(1000), size) if seed % 3 else rng.choices(range(6), k=size)
        top, is_rank = rng.choice([size, rng.randint(1, size)]), seed % 3 == 1
        result = fairgraph.rank(
            {"merit": [1000 - s for s in scores] if is_rank else scores, "grant": holds_grant},
            "merit",
            ascending=is_rank,
            top=top,
            at_least=f"grant=True:{percent}%",
            round="up",
            while_available=True,
        )
        expected = call_order(scores, holds_grant, percent, top)
        counts["gave the call order"] += result.solution.ranking == expected
        counts["had a certificate that checks"] += result.only.check().proved
        counts["had a minimum that lapsed"] += bool(result.to_dict()["rules"][0]["lapses"])
    return counts


def main():
    print("| count | tables | of |")
    print("| --- | --- | --- |")
    with TemporaryDirectory() as folder:
        for outcome, count in count_losses(folder, 10_000).items():
            print(f"| {outcome} | {count:,} | 10,000 |")
    for outcome, count in count_call_orders(1000).items():
        print(f"| {outcome} | {count:,} | 1,000 |")


if __name__ == "__main__":
    main()
