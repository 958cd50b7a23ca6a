"""``python -m tests.benchmarks.flows``: `mincost` beside OR-Tools and networkx, as whole processes.

Each reads the same DIMACS file, solves it and prints the flow, and all must find the same cost.
The least CPU time and peak memory of its runs count. Exits 1 if a target is missed.
"""

import os
import re
import resource
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import click

FAMILIES = ("random", "random, some costs negative", "grid", "assignment", "long paths")
MOST_OF_ORTOOLS, LEAST_OVER_NETWORKX = 3, 10
PEERS = str(Path(__file__).with_name("flow_peers.py"))
MAKE = """
import sys, numpy
from tests.benchmarks.flow_networks import FAMILIES
sys.stdout.write(FAMILIES[sys.argv[1]](int(sys.argv[2]), numpy.random.default_rng(0)))
"""


@dataclass(frozen=True)
class Run:
    """With no `cost` it was stopped, and `seconds` is a lower bound."""

    seconds: float
    megabytes: float
    cost: int | None


def run(arguments, folder, cap=None):
    """One process, which is stopped after `cap` CPU seconds.

    A child inherits this process's peak memory, so this one never holds a network.
    """

    def limit():
        if cap:
            resource.setrlimit(resource.RLIMIT_CPU, (cap, cap))

    cached = {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": f"{folder}/bytecode"}
    with open(f"{folder}/output", "wb+") as output:
        child = subprocess.Popen(
            [sys.executable, *arguments], stdout=output, env=os.environ | cached, preexec_fn=limit
        )
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = status
        output.seek(0)
        totals = (re.match(rb"(?:s|Optimal, cost) \"?(-?\d+)", line) for line in output)
        cost = next((int(total[1]) for total in totals if total), None)
    seconds = usage.ru_utime + usage.ru_stime
    assert cost is not None or (cap and seconds > cap - 1), arguments
    return Run(seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10), cost)


def least_of_turns(commands, folder, cap):
    """Up to five turns, while they take under ten seconds in all."""
    turns = []
    while len(turns) < 5 and sum(each.seconds for turn in turns for each in turn) < 10:
        turns.append([run(command, folder, cap) for command in commands])
    return [
        Run(min(r.seconds for r in own), min(r.megabytes for r in own), own[0].cost)
        for own in zip(*turns, strict=True)
    ]


def commands_for(family, arcs, folder):
    path = f"{folder}/network.min"
    with open(path, "wb") as file:
        subprocess.run([sys.executable, "-c", MAKE, family, str(arcs)], stdout=file, check=True)
    return ["-m", "fairgraph", "mincost", path], [PEERS, "ortools", path], [PEERS, "networkx", path]


def seconds(measured):
    return "not run" if measured is None else f"{over(measured)}{measured.seconds:.3g} s"


def over(measured):
    return "over " if measured.cost is None else ""


def ratio(above, below):
    if above is None or (above.cost is None and below.cost is None):
        return ""
    bound = "under " if below.cost is None else over(above)
    return f"{bound}{above.seconds / below.seconds:.1f}"


@click.command()
@click.option("--million", is_flag=True, help="Time a million arcs instead, without networkx.")
@click.option("--cap", type=int, help="CPU seconds for networkx [25]; with --million, all [600].")
@click.option("--family", "families", type=click.Choice(FAMILIES), multiple=True, default=FAMILIES)
@click.option("--arcs", "sizes", type=int, multiple=True, default=[10**4, 10**5])
def main(million, cap, families, sizes):
    """Print the table of docs/results/speed-flows.md."""
    print(
        "| family | arcs | `mincost` | OR-Tools | networkx | time ÷ OR-Tools' "
        "| memory ÷ OR-Tools' | networkx's time ÷ ours |\n" + "| --- " * 8 + "|"
    )
    all_met = True
    with TemporaryDirectory() as folder:
        for command in commands_for("random", 2000, folder):
            run(command, folder)  # fills the cache of bytecode
        for arcs in [10**6] if million else sizes:
            for family in families:
                *quick, slow = commands_for(family, arcs, folder)
                ours, ortools = least_of_turns(quick, folder, (cap or 600) if million else None)
                networkx = None if million else run(slow, folder, cap or 25)
                assert len({r.cost for r in (ours, ortools, networkx) if r} - {None}) <= 1, family
                memory = ours.megabytes / ortools.megabytes
                cells = [family, f"{arcs:,}", *map(seconds, (ours, ortools, networkx))]
                cells += [ratio(ours, ortools), f"{memory:.1f}", ratio(networkx, ours)]
                print("|", " | ".join(cells), "|", flush=True)
                if arcs == 10**5:
                    all_met &= max(ours.seconds / ortools.seconds, memory) <= MOST_OF_ORTOOLS
                    all_met &= networkx.seconds / ours.seconds >= LEAST_OVER_NETWORKX
    sys.exit(not all_met)


if __name__ == "__main__":
    main()
