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


def main():
    print("| count | tables | of |")
    print("| --- | --- | --- |")
    with TemporaryDirectory() as folder:
        for outcome, count in count_losses(folder, 10_000).items():
            print(f"| {outcome} | {count:,} | 10,000 |")


if __name__ == "__main__":
    main()
