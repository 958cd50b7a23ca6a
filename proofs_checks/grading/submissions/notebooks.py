"""A notebook's code cells, as one Python file."""

import ast
import json
import re
import warnings

from fairgraph.errors import InputError
from fairgraph.files import decode

# The cell magics under which a cell is still Python.
_PYTHON_MAGICS = ("%%time", "%%capture", "%%prun", "%%writefile", "%%file")
# ``%pip install x``, ``!ls``, ``files = !ls`` and ``heapq?``
_NOT_PYTHON = re.compile(
    r"^([ \t]*)(?:(?:\w+ *= *)?[%!][A-Za-z].*|[\w.]+\?\??|\?.*)$", re.MULTILINE
)


def script_of(notebook: bytes) -> str:
    """The code cells in order, less the lines that only IPython understands.

    Examples
    --------
    >>> cell = {"cell_type": "code", "source": ["%pip install networkx\\n", "x = 1"]}
    >>> print(script_of(json.dumps({"cells": [cell]}).encode()))
    pass
    x = 1
    <BLANKLINE>
    """
    try:
        cells = json.loads(decode(notebook))["cells"]
        sources = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    except (ValueError, KeyError, TypeError, RecursionError):
        raise InputError("is not a Jupyter notebook") from None
    return "\n\n".join(map(_as_python, sources)) + "\n"


def _as_python(cell: str) -> str:
    if cell.lstrip().startswith("%%"):
        magic, _, body = cell.lstrip().partition("\n")
        cell = body if magic.startswith(_PYTHON_MAGICS) else ""
    try:
        with warnings.catch_warnings(action="ignore"):
            ast.parse(cell)  # in good Python, a line may begin with the operator %
    except (SyntaxError, ValueError, RecursionError):
        return _NOT_PYTHON.sub(r"\1pass", cell)
    return cell
