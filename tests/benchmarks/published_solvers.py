"""Audit each published flow solver that is installed, and renew the facts on the page of results.

    python -m tests.benchmarks.published_solvers [--write]

It prints a table and each smallest case. With --write, they replace the part of
docs/results/published-solvers.md between its two marks. The page says what to install.
"""

import argparse
from dataclasses import dataclass, field
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from proofs_checks import audit
from proofs_checks.auditing.api import DEFAULT_CASES

ROOT = Path(__file__).parents[2]
PAGE = ROOT / "docs/results/published-solvers.md"
MARK = "<!-- written by tests/benchmarks/published_solvers.py -->\n"


@dataclass
class Entry:
    """A solver, with options under which it `passes`, and others under which it `fails`.

    Each of the latter has the heading of the page's section that tells a fault from a limit.
    """

    package: str
    name: str
    solver: str
    family: str
    passes: dict = field(default_factory=dict)
    fails: dict = field(default_factory=dict)
    edge_list: bool = False


def example(name):
    return f"{ROOT}/docs/examples/{name}"


def adapter(name):
    return f"{ROOT}/tests/benchmarks/published_adapters.py:{name}"


ODD = {"loops": True, "unlimited": True}
LOOPS = {"loops": True}
FLOATS = {"float_costs": True}
DOUBLES = {"limits": {"capacity": 2**32 + 1}} | LOOPS
NETWORKX_FLOWS = "edmonds_karp", "dinitz", "boykov_kolmogorov", "shortest_augmenting_path"

# fmt: off
ENTRIES = [
    Entry("networkx", "min_cost_flow", "networkx:min_cost_flow", "flow", ODD | {"unbalanced": True},
          {"networkx on floats": FLOATS | {"time_limit": 1},
           "networkx and lower bounds": {"family": "flow-lower"}}),
    Entry("networkx", "capacity_scaling", adapter("capacity_scaling"), "flow",
          ODD | {"unbalanced": True}),
    Entry("networkx", "maximum_flow", "networkx:maximum_flow", "max-flow", ODD),
    *(Entry("networkx", name, adapter(name), "max-flow", ODD) for name in NETWORKX_FLOWS),
    Entry("networkx", "minimum_cut", "networkx:minimum_cut", "min-cut", ODD),
    *(Entry("networkx", name, f"networkx.bipartite:{name}", "matching")
      for name in ("hopcroft_karp_matching", "eppstein_matching")),
    Entry("scipy", "linprog", example("linprog_adapter.py:solve"), "flow-lower"),
    Entry("scipy", "maximum_flow", example("scipy_adapter.py:max_flow"), "max-flow",
          {"limits": {"capacity": 2**24}} | LOOPS, {"scipy past 32 bits": {}}, edge_list=True),
    Entry("scipy", "maximum_bipartite_matching", example("scipy_adapter.py:matching"), "matching",
          edge_list=True),
    Entry("scipy", "linear_sum_assignment", "scipy.optimize:linear_sum_assignment", "assignment",
          FLOATS),
    Entry("igraph", "maxflow", example("igraph_adapter.py:max_flow"), "max-flow", DOUBLES,
          {"Solvers in doubles": {}}, edge_list=True),
    Entry("igraph", "st_mincut", example("igraph_adapter.py:min_cut"), "min-cut", DOUBLES,
          {"Solvers in doubles": {}}, edge_list=True),
    Entry("igraph", "maximum_bipartite_matching", example("igraph_adapter.py:matching"), "matching",
          edge_list=True),
    Entry("ortools", "SimpleMinCostFlow", example("ortools_adapter.py:solve"), "flow", LOOPS,
          edge_list=True),
    Entry("ortools", "SimpleMaxFlow", example("ortools_adapter.py:max_flow"), "max-flow", LOOPS,
          edge_list=True),
    Entry("ortools", "SimpleMaxFlow", example("ortools_adapter.py:min_cut"), "min-cut", LOOPS,
          edge_list=True),
    Entry("ortools", "SimpleLinearSumAssignment", example("ortools_adapter.py:assignment"),
          "assignment", edge_list=True),
    Entry("pylmcf", "Graph", adapter("lemon"), "flow-nonnegative", LOOPS,
          {"pylmcf and negative costs": {"family": "flow"}}),
    Entry("networkit", "Dinic", adapter("networkit_dinic"), "max-flow", DOUBLES,
          {"Solvers in doubles": {},
           "NetworKit beside a wide arc": {"limits": {"capacity": 2**50}}}),
    Entry("PyMaxflow", "Graph[int]", adapter("pymaxflow"), "min-cut", edge_list=True),
    Entry("hopcroftkarp", "HopcroftKarp", adapter("hopcroftkarp"), "matching"),
    Entry("munkres", "Munkres", adapter("munkres"), "assignment", FLOATS),
    Entry("lap", "lapjv", adapter("lap"), "assignment", {"limits": {"cost": 10**5}} | FLOATS,
          {"lap past a million": {}}),
    Entry("lapjv", "lapjv", adapter("lapjv"), "assignment", FLOATS, edge_list=True),
]
# fmt: on


def flags(family, options):
    """A run's family and options, as they are typed."""
    words = [options.get("family", family)]
    words += [f"--{name.replace('_', '-')}" for name, value in options.items() if value is True]
    for name, limit in options.get("limits", {}).items():
        power = limit.bit_length() - 1
        spelled = {0: f"2^{power}", 1: f"2^{power}+1"}.get(limit - 2**power, limit)
        words.append(f"--limit {name}={spelled}")
    return f"`{' '.join(words)}`"


def run(entry, options, cases):
    settings = {"family": entry.family, "cases": cases, "edge_list": entry.edge_list}
    return audit(entry.solver, **settings | options)


def facts(entries, cases):
    """The page's table and smallest cases, and whether each run ended as the page's words say."""
    table = ["| library | function | passes | fails |", "| --- | --- | --- | --- |"]
    smallest, is_as_told = [], True
    for entry in entries:
        try:
            library = f"{entry.package} {version(entry.package)}"
        except PackageNotFoundError:
            print(f"{entry.package} is not installed, so it is left out", flush=True)
            continue
        passed, failed = [], []
        for section, options in {None: entry.passes, **entry.fails}.items():
            report, typed = run(entry, options, cases), flags(entry.family, options)
            print(f"{library} {entry.name} {typed}: {report.status}", flush=True)
            is_as_told &= bool(report) == (section is None)
            if report:
                passed.append(typed)
                continue
            link = f" ([why](#{section.lower().replace(' ', '-')}))" if section else ""
            failed.append(typed + link)
            explained = report.failure.explain(entry.name)
            smallest += ["", f"{library}, on {typed}:", "", "```text", explained, "```"]
        table.append(f"| {library} | `{entry.name}` | {'; '.join(passed)} | {'; '.join(failed)} |")
    return "\n".join(["", *table, "", "## The smallest cases", *smallest, "", ""]), is_as_told


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--write", action="store_true", help="renew the page")
    parser.add_argument("--cases", type=int, default=DEFAULT_CASES)
    options = parser.parse_args()
    text, is_as_told = facts(ENTRIES, options.cases)
    print(text)
    if options.write:
        before, _, after = PAGE.read_text("utf-8").split(MARK)
        PAGE.write_text(MARK.join([before, text, after]), "utf-8")
    if not is_as_told:
        print("Some run did not end as the page says. Its words need renewing too.")
    return 0 if is_as_told else 1


if __name__ == "__main__":
    raise SystemExit(main())
