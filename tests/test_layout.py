"""The shape of the source, which people read as course text."""

import ast
from collections import Counter
from pathlib import Path

import networkx as nx

ROOT = Path(__file__).parent.parent
FILES = [
    path
    for package in ("fairgraph", "reductions", "proofs_checks")
    for path in sorted((ROOT / package).rglob("*"))
    if path.is_file() and "__pycache__" not in path.parts
]
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): ast.parse(
        path.read_text(encoding="utf-8")
    )
    for path in FILES
    if path.suffix == ".py"
}


def test_imports_have_no_cycle():
    """Imports inside functions, and those for types alone, count too."""
    imports = nx.DiGraph()
    for module, tree in MODULES.items():
        for node in ast.walk(tree):
            if isinstance(node, ast.ImportFrom):
                inner = (f"{node.module}.{alias.name}" for alias in node.names)
                imports.add_edges_from((module, n if n in MODULES else node.module) for n in inner)
            elif isinstance(node, ast.Import):
                imports.add_edges_from((module, alias.name) for alias in node.names)
    assert [knot for knot in nx.strongly_connected_components(imports) if len(knot) > 1] == []


def test_a_class_name_means_one_thing():
    names = Counter(
        node.name
        for tree in MODULES.values()
        for node in tree.body
        if isinstance(node, ast.ClassDef) and not node.name.startswith("_")
    )
    assert [name for name, uses in names.items() if uses > 1] == []
