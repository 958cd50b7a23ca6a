"""How long ``fairgraph verify`` takes on each built-in reduction, with default settings.

The seconds are those of the processor. It exits 1 if a reduction does not hold, or takes more
than a minute.
"""

import sys
import time

import reductions
from proofs_checks import verify_reduction

MOST_SECONDS = 60


def main(names=reductions.NAMES):
    print("| reduction | sources | seconds |\n| --- | --- | --- |")
    slowest = 0
    for name in names:
        started = time.process_time()
        verdict = verify_reduction(name)
        assert verdict, verdict
        seconds = time.process_time() - started
        slowest = max(slowest, seconds)
        print(f"| `{name}` | {verdict.coverage.sources:,} | {seconds:.1f} |", flush=True)
    return int(slowest > MOST_SECONDS)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:] or reductions.NAMES))
