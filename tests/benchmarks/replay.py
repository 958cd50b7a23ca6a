"""Replay every theorem in Coq, and see that each rests on no axiom but those of the reals.

python -m tests.benchmarks.replay [NAME]...

It needs ``coqc``. It prints a table, and exits 1 unless Coq accepts them all.
"""

import os
import re
import subprocess
import sys
import tempfile
import time

from proofs_checks.theorems import select_checks

# All that Coq's standard library assumes to construct the real numbers.
AXIOMS_OF_THE_REALS = {
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "FunctionalExtensionality.functional_extensionality_dep",
}


def coqc(path):
    return subprocess.run(["coqc", path.name], cwd=path.parent, capture_output=True, text=True)


def fault(path, conclusions):
    """What is wrong with a file that should prove so many conclusions, or None."""
    result = coqc(path)
    if result.returncode != 0:
        return " ".join(result.stderr.split())[:300]
    # Print Assumptions starts each axiom on a line of its own, and indents the rest of its type.
    reports = re.findall(r"^(?:Closed under the global context|Axioms:)$", result.stdout, re.M)
    if len(reports) != conclusions:
        return f"Coq reports on {len(reports)} conclusions of {conclusions}"
    named = set(re.findall(r"^\S+", result.stdout, re.M)) - {"Closed", "Axioms:"}
    if strangers := named - AXIOMS_OF_THE_REALS:
        return f"it rests on {', '.join(sorted(strangers))}"
    return None


def main(names):
    theorems = [check for check in select_checks(names) if check.kind == "induction"]
    print("| theorem | file, kB | export, CPU s | Coq, CPU s | verdict |")
    print("| --- | --- | --- | --- | --- |")
    accepted = 0
    with tempfile.TemporaryDirectory() as folder:
        for check in theorems:
            start = time.process_time()
            path = check.write_coq(folder)
            export, start = time.process_time() - start, _time_of_children()
            wrong = fault(path, len(check.stated().kernel.conclusions))
            accepted += wrong is None
            figures = f"{path.stat().st_size // 1000} | {export:.1f}"
            figures += f" | {_time_of_children() - start:.1f}"
            print(f"| `{check.name}` | {figures} | {wrong or 'accepted'} |", flush=True)
    print(
        f"\nCoq accepts {accepted} of {len(theorems)}. "
        f"Exporting took {time.process_time():.0f} CPU s, and Coq {_time_of_children():.0f}."
    )
    return accepted == len(theorems)


def _time_of_children():
    times = os.times()
    return times.children_user + times.children_system


if __name__ == "__main__":
    sys.exit(0 if main(sys.argv[1:]) else 1)
