"""Finding the table among a file's rows: its header, its width, and what is not data."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, compress, islice
from typing import Any, NamedTuple

import numpy as np

from fairgraph.errors import InputError
from fairgraph.tables.cells import cell_text, is_numeric, name_key, text_shape, tidy
from fairgraph.tables.flag_names import option
from fairgraph.tables.table import MAX_COLUMNS, Reading, Sheet, require_row_count
from fairgraph.wording import plural

# The header must be among this many rows at the top.
HEAD_ROWS = 200
# Rows are turned into columns this many at a time, so that few are ever held as Python lists.
BLOCK_ROWS = 500


class Header(NamedTuple):
    """A row that may be the header. Of two, the greater is the likelier."""

    names_found: int
    has_number_below: bool
    fits_rows_below: bool
    width: int
    earliness: int

    @property
    def row(self) -> int:
        return -self.earliness


def likeliest_header(rows: Sequence[Sequence[Any]], expect: Sequence[str]) -> Header | None:
    """The row that holds most of the expected names, the first of which is the score's.

    If none holds any, it is the first row that is as wide as the rows usually are.
    """
    wanted = [name_key(name) for name in expect]
    keyed = [[name_key(cell_text(cell)) for cell in row] for row in rows[:HEAD_ROWS]]
    filled = [(index, keys) for index, keys in enumerate(keyed) if any(keys)]
    if not filled:
        return None
    usual = Counter(_extent(keys) for _, keys in filled[::-1]).most_common(1)[0][0]
    headers = []
    for (index, keys), (_, below) in zip(filled, [*filled[1:], (0, [])], strict=True):
        found = len(set(wanted).intersection(keys) - {""})
        if found:
            under = dict(zip(keys, below, strict=False)).get(wanted[0], "")
            has_number = is_numeric(under)
            headers.append(Header(found, has_number, len(keys) == len(below), len(keys), -index))
        elif _extent(keys) >= usual and 2 * sum(map(bool, keys)) > usual:
            headers.append(Header(0, False, usual > 1, usual, -index))
    return max(headers, default=Header(0, False, False, 0, -filled[0][0]))


def _extent(cells: Sequence[str]) -> int:
    """The number of cells up to the last one that is filled."""
    return max((index + 1 for index, cell in enumerate(cells) if cell.strip()), default=0)


def lay_out(
    rows: Iterable[list[Any]], reading: Reading, delimiter: str | None, hidden: Sequence[range] = ()
) -> Sheet:
    """The table among the rows of a file. Whatever is left out gets a note."""
    rows = iter(rows)
    head = [
        [] if n in reading.skip_rows else row for n, row in enumerate(islice(rows, HEAD_ROWS), 1)
    ]
    if max(map(len, head), default=0) > MAX_COLUMNS:
        raise InputError(f"has more than the limit of {MAX_COLUMNS:,} columns")
    if (found := likeliest_header(head, reading.header_names)) is None:
        raise InputError("has no header near its top" if any(map(any, rows)) else "is empty")
    header, below = list(map(cell_text, head[found.row])), head[found.row + 1 :]
    # Every row may end in a delimiter that the header lacks, or the other way round.
    widths = Counter(len(row) for row in below if any(row) and len(row) >= _extent(header))
    width = len(header) if len(header) in widths or not widths else widths.most_common(1)[0][0]
    sheet = Sheet((header + [""] * width)[:width], [], [], delimiter)
    sheet.hidden = [index for index in range(width) if any(index in span for span in hidden)]
    score = _find_score(sheet, reading, below) if reading.expect else None
    uneven = _fill(sheet, chain(below, rows), found.row + 2, len(header), reading)
    _pass_over_title(sheet, head[: found.row], score, reading)
    sheet = _without_footnotes(sheet, uneven, score, reading)
    for number, cells in uneven.items():
        if number not in reading.keep_rows or "".join(cells[len(header) :]).strip():
            raise _uneven_error(number, cells, len(header), delimiter, reading)
    if not len(sheet):
        raise InputError("has a header but no rows")
    return sheet


def _find_score(sheet: Sheet, reading: Reading, below: list[list[Any]]) -> int:
    try:
        return sheet.find(reading.expect[0])
    except InputError as error:
        # Split at spaces too, since a file with no header gives no sign of its delimiter.
        first, second = (
            [is_numeric(word) for cell in row for word in cell_text(cell).split()]
            for row in (sheet.header, next(filter(any, below), []))
        )
        if any(first) and sum(first) >= sum(second) and not sheet.matches(reading.expect[0]):
            raise InputError(
                f"{error}; the first row looks like data, not a header: name the columns in a "
                "row above it, and divide cells by commas or tabs"
            ) from None
        raise


def _fill(
    sheet: Sheet, rows: Iterator[list[Any]], first: int, named: int, reading: Reading
) -> dict[int, list[str]]:
    """Give a sheet the rows that are not empty. Returns those that do not fit it, by number.

    A row with a cell too many or too few may have its score under another column's name. So even
    a spare empty cell does not fit, unless every row has it.
    """
    width, kind = len(sheet.header), np.dtypes.StringDType() if sheet.delimiter else object
    parts: list[list[Any]] = [[np.empty(0, kind)] for _ in range(width)]
    numbers = [np.empty(0, np.int32)]
    uneven: dict[int, list[str]] = {}
    while block := list(islice(rows, BLOCK_ROWS)):
        texts = block if sheet.delimiter else (map(str, row) for row in block)
        numbered = np.arange(first, first + len(block), dtype=np.int32)
        first += len(block)
        require_row_count(first - HEAD_ROWS)
        is_kept = np.fromiter(map(bool, map(str.strip, map("".join, texts))), bool, len(block))
        is_kept &= ~reading.skip_rows.among(numbered)
        block = block if is_kept.all() else list(compress(block, is_kept))
        numbers.append(numbered[is_kept])
        if width > named or set(map(len, block)) != {width}:
            for at, cells in enumerate(block):
                if reading.may_end_early and len(cells) > 2:  # fewer may be a footnote
                    cells = block[at] = cells + [""] * (width - len(cells))
                if len(cells) != width or "".join(cells[named:]).strip():
                    uneven[int(numbers[-1][at])] = cells
                    block[at] = (cells + [""] * width)[:width]
                if len(uneven) == HEAD_ROWS:  # too many for footnotes, and padding takes memory
                    raise _uneven_error(
                        *next(iter(uneven.items())), named, sheet.delimiter, reading
                    )
        for part, column in zip(parts, zip(*block, strict=True), strict=False):
            part.append(np.array(column, kind))
    reading.require_rows(1, first - 1)
    sheet.columns = [np.concatenate(parts.pop(0)) for _ in range(width)]
    sheet.row_numbers = np.concatenate(numbers)
    return uneven


def _without_footnotes(
    sheet: Sheet, uneven: dict[int, list[str]], score: int | None, reading: Reading
) -> Sheet:
    """Take off the rows at the foot that hold remarks, and forget that they were `uneven`.

    The signs are a gap above, a lone cell, and text that is unlike the rest of its column.
    """

    def texts(row: int) -> list[str]:
        return [tidy(cell_text(cells[row])) for cells in sheet.columns]

    def is_data(row: int) -> bool:
        cells = texts(row)
        has_score = sum(map(bool, cells)) > 1 if score is None else is_numeric(cells[score])
        return has_score and sheet.row_numbers[row] not in uneven

    foot = range(len(sheet))[::-1][:HEAD_ROWS]
    if score is not None and reading.score is None:  # the first column named need not hold numbers
        score = score if any(is_numeric(texts(row)[score]) for row in foot) else None
    if (last := next(filter(is_data, foot), None)) is None:
        return sheet
    remarks, numbers = {}, sheet.row_numbers
    for row in range(last + 1, len(sheet)):
        cells = uneven.get(numbers[row]) or texts(row)
        index, text = next(((i, tidy(cell)) for i, cell in enumerate(cells) if tidy(cell)), (0, ""))
        above = sheet.columns[min(index, len(sheet.columns) - 1)][: last + 1][-HEAD_ROWS:]
        is_prose = len(text.split()) > max(len(cell_text(cell).split()) for cell in above)
        is_prose |= ": " in text + " " and not any(":" in cell_text(cell) for cell in above)
        is_lone = sum(bool(cell.strip()) for cell in cells) == 1
        has_gap = numbers[row] - numbers[last] > row - last
        if numbers[row] in uneven:  # a row that was cut short is no remark
            is_remark = is_prose or (" " in text and (is_lone or has_gap)) or (is_lone and has_gap)
        else:
            is_odd = is_lone and len(cells) > 2 and not _is_like(text, list(map(cell_text, above)))
            is_remark = sum([is_lone, is_prose, has_gap, is_odd]) >= 2
        if is_remark and numbers[row] not in reading.keep_rows:
            remarks[row] = tidy(" ".join(sheet.visible(cells)))[:40]
            uneven.pop(int(numbers[row]), None)
    if remarks:
        first = min(remarks)
        more = f", and {plural(len(remarks) - 1, 'more row')}" if len(remarks) > 1 else ""
        switch = reading.advice(f"; if it is data, give {option('keep_rows', int(numbers[first]))}")
        sheet.notes.append(
            f"Left out {sheet.place(first)}, a footnote that begins {remarks[first]!r}"
            f"{more}{switch}."
        )
    return sheet.without(list(remarks)) if remarks else sheet


def _is_like(text: str, others: list[str]) -> bool:
    """Whether a cell could be one more of some names or ids, by its length and its pattern."""
    return text_shape(text) in map(text_shape, others) and len(text) <= 2 * max(map(len, others))


def _uneven_error(
    number: int, cells: list[str], width: int, delimiter: str | None, reading: Reading
) -> InputError:
    advice = f"put quotes around any cell that holds {delimiter!r}"
    return InputError(
        f"row {number}, which begins {cells[0][:30]!r}, has {plural(len(cells), 'cell')} where the "
        f"header has {width}; {advice if len(cells) > width else 'complete the row'}"
        + reading.advice(f", or leave it out with {option('skip_rows', number)}")
    )


def _pass_over_title(
    sheet: Sheet, above: list[list[Any]], score: int | None, reading: Reading
) -> None:
    texts = enumerate((list(map(cell_text, row)) for row in above), 1)
    titles = {number: cells for number, cells in texts if _extent(cells)}
    for number, cells in titles.items():
        is_full = sum(map(bool, cells)) >= max(_extent(sheet.header), 3)
        if is_full and score is not None and score < len(cells) and is_numeric(cells[score]):
            raise InputError(
                f"row {number} looks like data, but lies above the header in row {len(above) + 1}"
                + reading.advice(f"; if it is not data, give {option('skip_rows', number)}")
            )
    if titles:
        sheet.notes.append(
            f"The header is row {len(above) + 1}; left out {plural(len(titles), 'row')} "
            f"above it, beginning {tidy(' '.join(sheet.visible(titles[min(titles)])))[:40]!r}."
        )
