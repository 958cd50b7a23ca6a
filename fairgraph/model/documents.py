"""Checks that the JSON formats share."""

from collections.abc import Collection, Mapping
from typing import Any

from fairgraph.errors import InputError, did_you_mean
from fairgraph.model.numbers import shown


def read_object(
    document: object, *, required: Collection[str] = (), optional: Collection[str] | None = None
) -> Mapping[str, Any]:
    """Check a JSON object's members. Unless `optional` is None, an unknown one is an error.

    A misspelt ``uper`` must not pass for "no upper bounds".
    """
    if not isinstance(document, Mapping):
        raise InputError(f"must be an object, not {shown(document)}")
    if optional is not None:
        known = [*required, *optional]
        for key in document:
            if key not in known:
                raise InputError(f"unknown field {shown(key)}{did_you_mean(str(key), known)}")
    for key in required:
        if key not in document:
            raise InputError(f"the field {key!r} is missing")
    return document


def require_format(document: object, expected: str) -> None:
    """Refuse a document that says it is something else. One that says nothing is taken as is."""
    found = read_object(document).get("format", expected)
    if found == expected:
        return
    is_other_version = str(found).partition("/")[0] == expected.partition("/")[0]
    advice = "; a newer fairgraph may read it" if is_other_version else ""
    raise InputError(f"format: expected {expected!r}, found {shown(found)}{advice}")
