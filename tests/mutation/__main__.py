"""Mutation testing: how many of cosmic-ray's small changes do `prove`, and then the tests, notice?

    python -m tests.mutation [--seed N] [--sample N] [--judge prove|tests] [FILE or FOLDER]...
    python -m tests.mutation --planted

cosmic-ray finds and makes the mutants, in a copy of the tree. Each is judged in a fork of this
process, which has the libraries imported already: starting Python would take longer than most
mutants live. docs/results/mutation.md has the method and the rates.
"""

import argparse
import json
import os
import random
import re
import resource
import shutil
import signal
import sys
import tempfile
import tomllib
from collections import Counter, defaultdict
from contextlib import suppress
from importlib import import_module
from pathlib import Path

from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import use_mutation
from cosmic_ray.plugins import get_operator, operator_names

ROOT = Path(__file__).parents[2]
CONFIG = tomllib.loads(Path(__file__).with_name("config.toml").read_text(encoding="utf-8"))


def is_annotation(node):
    """Whether a node is part of a type, where a change alters no behaviour."""
    while (parent := node.parent) is not None:
        before = node.get_previous_sibling()
        if before == "->" or (before == ":" and parent.type in ("tfpdef", "annassign")):
            return True
        node = parent
    return False


def sites(tree, files):
    """For each token that can be changed, its mutants as (file, operator, occurrence)."""
    excluded = re.compile("|".join(CONFIG["exclude-operators"]))
    operators = {n: get_operator(n)() for n in sorted(operator_names()) if not excluded.search(n)}
    found = defaultdict(list)
    for file in files:
        nodes = list(ast_nodes(get_ast((tree / file).read_text(encoding="utf-8"))))
        for name, operator in operators.items():
            places = ((node, at) for node in nodes for at in operator.mutation_positions(node))
            for occurrence, (node, at) in enumerate(places):
                if not is_annotation(node):
                    found[file, at].append((file, name, occurrence))
    return [found[site] for site in sorted(found)]


def passes_tests(names):
    import pytest

    return pytest.main(["-x", "--tb=no", "--assert=plain", "-pno:cacheprovider", *names]) == 0


def passes_prove(names):
    from proofs_checks.theorems import CHECKS

    return all(CHECKS[name].run().holds for name in names)


JUDGES = {"prove": passes_prove, "tests": passes_tests}


def passes(tree, judge, names):
    """Run a judge on the copy. A crash is a failure, and so is passing a limit."""
    if not names:
        return True
    if not (child := os.fork()):
        passed = False
        try:
            os.setsid()
            os.chdir(tree)
            sys.path[0] = os.environ["PYTHONPATH"] = str(tree)
            del sys.modules["tests"]
            for stream in (1, 2):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
            resource.setrlimit(resource.RLIMIT_CPU, (CONFIG["cpu-seconds"],) * 2)
            resource.setrlimit(resource.RLIMIT_DATA, (CONFIG["megabytes"] << 20,) * 2)
            passed = JUDGES[judge](names)
        finally:
            os._exit(not passed)
    try:
        return os.waitpid(child, 0)[1] == 0
    finally:
        with suppress(ProcessLookupError):
            os.killpg(child, signal.SIGKILL)


def first_change(before, after):
    """The number of the first line that differs, with its old and new text."""
    for line, (old, new) in enumerate(
        zip(before.splitlines(), after.splitlines(), strict=False), 1
    ):
        if old != new:
            return {"line": line, "old": old.strip(), "new": new.strip()}
    return {}


def first_to_catch(tree, file, judges):
    """The first judge that fails on the copy as it now is, or None."""
    for judge in judges:
        if not passes(tree, judge, CONFIG["files"][file][judge]):
            return judge
    return None


def judged(tree, mutant, judges):
    file, operator, occurrence = mutant
    with use_mutation(tree / file, get_operator(operator)(), occurrence) as (before, after):
        caught_by = first_to_catch(tree, file, judges)
    return {"mutant": mutant, **first_change(before, after), "caught_by": caught_by}


def planted():
    """The bugs of planted.toml, each as (file, name, old text, new text)."""
    bugs = tomllib.loads(Path(__file__).with_name("planted.toml").read_text("utf-8"))["bugs"]
    return [(bug["file"], bug["name"], bug["old"], bug["new"]) for bug in bugs]


def judged_planted(tree, bug, judges):
    file, name, old, new = bug
    sound = (tree / file).read_text("utf-8")
    if sound.count(old) != 1:
        sys.exit(f"{file} no longer holds {old!r} exactly once; renew planted.toml")
    (tree / file).write_text(sound.replace(old, new), "utf-8")
    caught_by = first_to_catch(tree, file, judges)
    (tree / file).write_text(sound, "utf-8")
    return {"bug": name, "caught_by": caught_by}


def drawn(tree, files, seed, sample):
    """One mutant at each of a random sample of the sites."""
    rng, every = random.Random(seed), sites(tree, files)
    print(f"{sum(map(len, every))} mutants at {len(every)} sites", file=sys.stderr)
    return [rng.choice(site) for site in rng.sample(every, min(sample, len(every)))]


def survivors(earlier_output):
    results = map(json.loads, earlier_output.read_text("utf-8").splitlines())
    return [result["mutant"] for result in results if result["caught_by"] is None]


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("paths", nargs="*", metavar="PATH", default=[""], help="files or folders")
    parser.add_argument("--seed", type=int, default=CONFIG["seed"])
    parser.add_argument("--sample", type=int, default=CONFIG["sample"], help="how many sites")
    parser.add_argument("--judge", choices=JUDGES, help="only this one")
    parser.add_argument("--survivors-of", type=Path, help="an earlier run's output, to try again")
    parser.add_argument("--planted", action="store_true", help="try the bugs of planted.toml")
    options = parser.parse_args()
    judges = [options.judge] if options.judge else list(JUDGES)
    files = [file for file in CONFIG["files"] if file.startswith(tuple(options.paths))]
    if not files:
        parser.error("config.toml lists no file under those paths")
    for library in CONFIG["preload"]:
        import_module(library)

    with tempfile.TemporaryDirectory() as folder:
        tree = Path(folder) / "tree"
        shutil.copytree(ROOT, tree, ignore=shutil.ignore_patterns(".*"))
        if options.planted:
            mutants = [bug for bug in planted() if bug[0] in files]
        elif options.survivors_of:
            mutants = [mutant for mutant in survivors(options.survivors_of) if mutant[0] in files]
        else:
            mutants = drawn(tree, files, options.seed, options.sample)
        # A judge that fails on the sound code would seem to catch everything.
        for judge in judges:
            for names in {tuple(CONFIG["files"][file][judge]) for file, *_ in mutants}:
                if not passes(tree, judge, names):
                    sys.exit(f"{' '.join(names)} must pass before anything is changed")
        sys.dont_write_bytecode, os.environ["PYTHONDONTWRITEBYTECODE"] = True, "1"
        caught = Counter()
        try_one = judged_planted if options.planted else judged
        for mutant in mutants:
            result = try_one(tree, mutant, judges)
            print(json.dumps(result, ensure_ascii=False), flush=True)
            caught[result["caught_by"]] += 1
    for judge in judges:
        print(f"{judge} caught {caught[judge]}", file=sys.stderr)
    print(f"{caught[None]} of {len(mutants)} survived", file=sys.stderr)


if __name__ == "__main__":
    main()
