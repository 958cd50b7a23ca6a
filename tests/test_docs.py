"""Runs the examples of the README and the manual, a page at a time, in a scratch folder.

A ``python`` block is executed, and a ``pycon`` block is a doctest; they share a namespace. In a
``console`` block each ``$`` line goes to bash, and must print the text below it, where ``...``
stands for anything and all runs of white space are alike.
"""

import doctest
import inspect
import os
import re
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

import fairgraph
from fairgraph.cli.main import main
from proofs_checks.theorems import select_checks

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
SUBPACKAGES = ["model", "solvers", "flow", "certificates", "tables", "views"]
PUBLIC = ["fairgraph", *(f"fairgraph.{name}" for name in SUBPACKAGES)]
PUBLIC += ["reductions", "proofs_checks", "proofs_checks.theorems"]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def read(page):
    return page.read_text(encoding="utf-8")


def run_console(block):
    for command, expected in re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
        printed = subprocess.run(
            ["bash", "-c", command],
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        ).stdout
        matches = doctest.OutputChecker().check_output(expected, printed, FLAGS)
        assert matches, f"$ {command}\n{printed}"
        assert "Traceback" not in printed


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "docs", tmp_path / "docs")
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("MPLBACKEND", "agg")


@each_page
@pytest.mark.usefixtures("scratch")
def test_examples(page):
    namespace = {"__name__": "__main__"}
    for language, block in re.findall(r"^```(\w*)\n(.*?)^```", read(page), re.M | re.S):
        if language == "python":
            exec(compile(block, str(page), "exec"), namespace)
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(block, namespace, page.name, str(page), 0)
            assert not doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False).failed
            namespace = test.globs
        elif language == "console":
            run_console(block)


@each_page
def test_links_lead_somewhere(page):
    prose = re.sub(r"^```.*?^```|`[^`\n]*`", "", read(page), flags=re.M | re.S)
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", read(target).lower(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings]


@pytest.mark.usefixtures("scratch")
def test_the_readme_opens_with_what_its_command_prints():
    pattern = r"\.venv/bin/(fairgraph rank .*)\n```\n\n```text\n([^`]*)"
    command, output = re.search(pattern, read(ROOT / "README.md")).groups()
    run_console(f"$ {command}\n{output}")


@pytest.mark.usefixtures("scratch")
def test_the_readme_has_a_command_for_each_kind_of_user(run):
    lines = re.findall(r"^\.venv/bin/fairgraph (.*)", read(ROOT / "README.md"), re.M)
    statuses = {}
    for command, *arguments in map(str.split, lines):
        fewer = ["--cases", 20] if command in ("verify", "audit") else []
        statuses[command] = run(command, *arguments, *fewer).exit_code
    assert statuses == {"maxflow": 0, "grade": 0, "verify": 0, "audit": 1}


@pytest.mark.usefixtures("scratch")
def test_reading_the_paper_names_real_files_commands_and_checks(run, monkeypatch):
    monkeypatch.chdir("docs/examples")
    rows = re.findall(r"^\|.*", read(ROOT / "docs/reading-the-paper.md"), re.M)
    for code in re.findall(r"`(.*?)`", "\n".join(rows)):
        first, *rest = code.split()
        if first == "prove":
            assert select_checks(rest)
        elif rest:
            assert run(first, *rest).exit_code == 0, code
        else:
            assert (ROOT / code).is_file() or (ROOT / "proofs_checks/theorems" / code).is_dir()


def test_the_api_page_lists_the_public_names():
    sections = dict(
        re.findall(r"^## (\S+)\n((?:(?!## ).*\n)*)", read(ROOT / "docs/reference/api.md"), re.M)
    )
    for package in PUBLIC:
        first_cells = "".join(re.findall(r"^\| (.*?) \|", sections[package], re.M))
        listed, module = set(re.findall(r"`(\w+)`", first_cells)), import_module(package)
        repeated = set(fairgraph.__all__) if "." in package else set()
        assert listed == set(module.__all__) - repeated, package
        assert all(hasattr(module, name) for name in listed)


def test_the_commands_page_lists_every_command():
    listed = re.findall(r"^\| \[`(\w+)", read(ROOT / "docs/reference/commands.md"), re.M)
    assert set(listed) == set(main.list_commands(None))


@pytest.mark.parametrize("package", [*PUBLIC, "fairgraph.tables.measures"])
def test_public_functions_have_numpydoc(package):
    module, lacking = import_module(package), []
    for name in module.__all__:
        if inspect.isfunction(function := getattr(module, name)):
            signature = inspect.signature(function)
            needed = {
                "Parameters": bool(signature.parameters),
                "Returns": signature.return_annotation not in (None, "None"),
                "Examples": True,
            }
            has = re.findall(r"^(\w+)\n-{4,}$", inspect.getdoc(function), re.M)
            lacking += [f"{name}: {part}" for part in needed if needed[part] and part not in has]
    assert lacking == []


def test_help_imports_no_heavy_library():
    code = (
        "import sys; from fairgraph.cli.main import main; main(['--help'], standalone_mode=False);"
        "print(sorted({'numpy', 'networkx', 'z3', 'sympy', 'rich'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).endswith("[]\n")
