"""Dates, times of day and durations, as numbers of microseconds to sort by."""

import re
from datetime import datetime, timedelta
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from fairgraph.errors import InputError
from fairgraph.model.numbers import shown
from fairgraph.tables.cells import cell_text, tidy
from fairgraph.tables.table import Columns

# A date must have its year first, since any other form could be read two ways.
_YEAR_FIRST = re.compile(r"(\d{4})([-/.])(\d\d?)\2(\d\d?)((?:[ t]\d\d:.*)?)")
_CLOCK = re.compile(r"(\d{1,12}):([0-5]\d)(?::([0-5]\d))?([.,]\d{1,9})?")
_CLOCK_WITH_ZONE = re.compile(r"\d\d:\d\d.+")
_WITH_UNITS = re.compile(
    r"(?:(\d{1,12}) ?h ?)?(?:(\d{1,12}) ?m(?:in)? ?)?(?:(\d{1,12}(?:[.,]\d{1,9})?) ?s(?:ec)?)?"
)
# Whatever a person would take for a date or a time, whether or not it can be read here.
_LOOKS_LIKE_TIME = re.compile(
    r"\d+([-/.])\d\d?\1\d\d(\d\d)?( .*)?|\d{4}[-/.]\d\d?[-/.]\d\d?([ t].*)?|\+?\d+:\d\d.*"
    r"|\d\d?[- ][^\W\d]+\.?[- ]\d+|[^\W\d]+\.? \d\d?,? \d{4}"
)
_A_DAY = 24 * 3600 * 10**6


class _Time(NamedTuple):
    """A cell's kind of time, and how far it lies from the zero of that kind.

    A clock with two parts, such as 58:41, is held as hours and minutes. Whether it is minutes and
    seconds instead, only the rest of its column can tell.
    """

    kind: str
    microseconds: int
    has_two_parts: bool = False
    has_fraction: bool = False


def read_times(
    table: Columns, index: int, texts: dict[int, str], notes: list[str]
) -> list[int] | None:
    """The times of some rows, given with their folded text. None if the column has no times.

    Raises
    ------
    InputError
        If only some cells are times, or they are of different kinds, or could be read two ways.
    """
    cells = table.column(index)

    def quoted(row: int) -> str:
        return f"{table.place(row)}: {shown(cell_text(cells[row]))}"

    found = {row: _time(cells[row], text) for row, text in texts.items()}
    times = {row: time for row, time in found.items() if time is not None}
    if len(times) < len(found):
        # 3m and 12h may as well be codes, so units alone do not make a column one of times.
        has_duration = any(isinstance(cells[row], timedelta) for row in times)
        if not has_duration and not any(map(_LOOKS_LIKE_TIME.fullmatch, texts.values())):
            return None
        row = next(row for row in found if row not in times)
        raise InputError(
            f"{quoted(row)} is no date or time in a form that sorts, such as 2024-03-01 or 09:30"
        )
    first_of_kind: dict[str, int] = {}
    for row, time in times.items():
        first_of_kind.setdefault(time.kind, row)
    if len(first_of_kind) > 1:
        kinds = (f"{table.place(row)} has {kind}" for kind, row in first_of_kind.items())
        raise InputError(f"{' and '.join(kinds)}; write them all one way")

    as_hours = [time.microseconds for time in times.values()]
    as_minutes = [
        time.microseconds // 60 if time.has_two_parts else time.microseconds
        for time in times.values()
    ]
    if _sort_alike(as_hours, as_minutes):
        return as_hours
    two_parts = {row: time for row, time in times.items() if time.has_two_parts}
    for row, time in two_parts.items():
        if time.microseconds > _A_DAY or time.has_fraction:  # no clock on a wall shows that
            notes.append(
                f"Took times like {shown(cell_text(cells[row]))} in {tidy(table.header[index])} "
                "for minutes and seconds; if they are hours and minutes, add ':00' to each."
            )
            return as_minutes
    raise InputError(
        f"{quoted(min(two_parts))} may be hours and minutes, or minutes and seconds, and that "
        "changes the order; write every time with all three, as in 00:19:45"
    )


def _sort_alike(first: list[int], second: list[int]) -> bool:
    def levels(keys: list[int]) -> list[int]:
        return list(np.unique(np.array(keys, dtype=object), return_inverse=True)[1].tolist())

    return first == second or levels(first) == levels(second)


def _time(cell: object, text: str) -> _Time | None:
    if isinstance(cell, timedelta):
        return _Time("a time", _microseconds(cell))
    if clock := _CLOCK.fullmatch(text):
        hours, minutes, fraction = int(clock[1]), int(clock[2]), _decimal(f"0{clock[4] or ''}")
        if clock[3] is None:
            length = _length(hours, minutes + fraction, 0)
            return _Time("a time", length, has_two_parts=True, has_fraction=bool(clock[4]))
        return _Time("a time", _length(hours, minutes, int(clock[3]) + fraction))
    if units := _WITH_UNITS.fullmatch(text):
        return _Time("a time", _length(*map(_decimal, units.groups("0"))))
    if date := _YEAR_FIRST.fullmatch(text):
        return _moment("a date", f"{date[1]}-{date[3]:0>2}-{date[4]:0>2}{date[5]}")
    if _CLOCK_WITH_ZONE.fullmatch(text):
        return _moment("a time", f"1970-01-01 {text}")
    return None


def _moment(kind: str, text: str) -> _Time | None:
    try:
        moment = datetime.fromisoformat(re.sub(" ?(utc|gmt)$", "z", text).upper())
    except ValueError:
        return None
    since = moment.replace(tzinfo=None) - datetime(1970, 1, 1)
    offset = moment.utcoffset()
    if offset is None:
        return _Time(kind, _microseconds(since))
    return _Time(f"{kind} with a time zone", _microseconds(since - offset))


def _decimal(text: str) -> Fraction:
    return Fraction(text.replace(",", "."))


def _length(hours: Fraction | int, minutes: Fraction | int, seconds: Fraction | int) -> int:
    return round(10**6 * (3600 * hours + 60 * minutes + seconds))


def _microseconds(duration: timedelta) -> int:
    """A Python integer, since a workbook's duration can pass 64 bits."""
    return (duration.days * 24 * 3600 + duration.seconds) * 10**6 + duration.microseconds
