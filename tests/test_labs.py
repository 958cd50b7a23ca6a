"""Executes each lab twice: as handed out, and with its solution put into the starter file."""

import ast
import re
import shutil
from pathlib import Path
from runpy import run_path

import nbformat
import pytest
from nbclient import NotebookClient

from proofs_checks import audit, verify_reduction

LABS = Path(__file__).parent.parent / "docs" / "labs"
GRADES = {
    "1-greedy": ["Passed", "Passed", "Failed"],
    "2-flow": ["Passed", "Passed"],
    "3-reduction": ["holds on every source"],
    "4-duality": ["Status: holds", "Status: fails", "Status: fails"],
}


def put_in(solution, starter):
    """Replace the starter's unwritten functions with the solution's code."""
    tree = ast.parse(starter.read_text(encoding="utf-8"))
    given = [node for node in tree.body if "NotImplementedError" not in ast.unparse(node)]
    code = [solution.read_text(encoding="utf-8"), *map(ast.unparse, given)]
    starter.write_text("\n".join(code), encoding="utf-8")


def printed_by(folder, lab):
    notebook = nbformat.read(folder / f"{lab}.ipynb", as_version=4)
    NotebookClient(notebook, resources={"metadata": {"path": folder}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    return "".join(output.get("text", "") for output in outputs)


@pytest.mark.parametrize("lab", GRADES)
def test_a_lab_as_handed_out_says_what_to_write(tmp_path, lab):
    printed = printed_by(shutil.copytree(LABS, tmp_path / "labs"), lab)
    assert re.search(r"write \w+ in my_\w+\.py", printed)
    assert not re.search("Passed|holds|Traceback", printed)


@pytest.mark.parametrize("lab", GRADES)
def test_a_solved_lab_gets_its_grades(tmp_path, lab):
    folder = shutil.copytree(LABS, tmp_path / "labs")
    for solution in (folder / "solutions").glob("*.py"):
        put_in(solution, folder / solution.name)
    printed = printed_by(folder, lab)
    grades = re.findall(r"Passed|Failed|holds on every source|Status: \w+", printed)
    assert grades == GRADES[lab], printed


def solved_with_a_slip(folder, name, right, wrong):
    starter = Path(shutil.copy(LABS / name, folder))
    put_in(LABS / "solutions" / name, starter)
    code = starter.read_text(encoding="utf-8")
    assert code.count(right) == 1
    starter.write_text(code.replace(right, wrong), encoding="utf-8")
    return starter


def test_a_fixed_big_m_fails_the_flow_lab(tmp_path):
    starter = solved_with_a_slip(tmp_path, "my_network.py", "- big_m *", "- 10**6 *")
    assert audit(f"{starter}:solve", "disjoint").failure.kind == "false-infeasible"


@pytest.mark.parametrize(
    ("words", "right", "wrong", "direction", "clauses"),
    [
        ("Leave out the edges between opposite", " or x == -y", "", "backward", 2),
        ("Join equal literals too", "x == -y", "abs(x) == abs(y)", "forward", 2),
        ("from its edges alone", "Set(graph,", "Set(list(graph.edges),", "forward", 1),
    ],
)
def test_each_mistake_of_the_reduction_lab_breaks_a_direction(
    tmp_path, words, right, wrong, direction, clauses
):
    assert words in (LABS / "3-reduction.ipynb").read_text(encoding="utf-8")
    starter = solved_with_a_slip(tmp_path, "my_reduction.py", right, wrong)
    found = verify_reduction(run_path(starter)["reduction"]).counterexample
    assert (found.direction, len(found.source.clauses)) == (direction, clauses)
