"""Files that would pass for edge lists, and give the wrong graph."""

from itertools import product

from fairgraph.errors import InputError
from reductions.formats.headers import NAME_THE_ENDS, Table
from reductions.formats.hmetis import parse_hmetis
from reductions.formats.lines import is_number


def refuse_lookalikes(text: str, table: Table) -> None:
    """Raise an `InputError` that names what else the rows of a file seem to be."""
    if _is_matrix(table):
        seems = "an adjacency matrix, which is not read"
    elif _is_hmetis(text, table):
        seems = "an hMETIS hypergraph, with its counts on the first line, but a graph is needed"
    elif _is_adjacency_list(table):
        seems = "an adjacency list, which is not read"
    else:
        return
    raise InputError(f"looks like {seems}; if it does list an edge a line, {NAME_THE_ENDS}")


def _is_matrix(table: Table) -> bool:
    """A square of 0 and 1, or a symmetric one with 0 down its diagonal, perhaps with labels."""
    for top, left in product((0, 1), repeat=2):
        side = len(table) - top
        if side < 3 or any(len(fields) - left != side for fields in table[top:]):
            continue
        cells = [fields[left:] for fields in table[top:]]
        if not all(is_number(cell) for row in cells for cell in row):
            continue
        rows = [tuple(float(cell.replace(",", ".")) for cell in row) for row in cells]
        if {cell for row in rows for cell in row} <= {0, 1}:
            return True
        if rows == list(zip(*rows, strict=True)) and not any(rows[i][i] for i in range(side)):
            return True
    return False


def _is_hmetis(text: str, table: Table) -> bool:
    first, *body = table
    # 'N N' above N pairs counts a graph's vertices and edges just as well.
    if len(body) < 2 or (len(set(first)) == 1 and all(len(fields) == 2 for fields in body)):
        return False
    try:
        parse_hmetis(text, lambda remark: None)
    except InputError:
        return False
    return True


def _is_adjacency_list(table: Table) -> bool:
    """Whole numbers in rows of several lengths, some too long for an edge and its weight."""
    lengths = set(map(len, table))
    return len(lengths) > 1 and max(lengths) > 3 and all("".join(row).isdecimal() for row in table)
