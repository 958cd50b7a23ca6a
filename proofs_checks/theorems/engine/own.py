"""The checks in a file that a user wrote."""

from collections import Counter
from collections.abc import Collection

from fairgraph.errors import InputError, did_you_mean
from fairgraph.usercode import load_object
from proofs_checks.theorems.engine.check import Check
from proofs_checks.theorems.engine.strict import strict_terms


def names_a_file(name: str) -> bool:
    """Whether an argument of ``prove`` is ``FILE.py`` or ``FILE.py:NAME``."""
    return _split(name)[0].lower().endswith(".py")


def checks_in(reference: str, built_in: Collection[Check]) -> list[Check]:
    """Run ``FILE.py`` and give its checks in order, or with ``FILE.py:NAME`` just that one.

    The `built_in` checks that it imports are not its own, and are left out.

    Raises
    ------
    InputError
        If the file cannot be run, or has no such check.
    """
    file, wanted = _split(reference)
    with strict_terms():
        namespace = load_object(f"{file}:__dict__")
    found = {id(each): each for each in namespace.values() if isinstance(each, Check)}
    checks = [each for each in found.values() if each not in built_in]
    if not checks:
        raise InputError(f"{file}: has no theorem; a theorem is a function under @theorem(...)")
    for name, count in Counter(each.name for each in checks).items():
        if count > 1:
            raise InputError(f"{file}: has {count} checks called {name}")
    if not wanted:
        return checks
    by_name, wanted = {each.name: each for each in checks}, wanted.replace("_", "-")
    if wanted not in by_name:
        raise InputError(f"{file}: has no theorem {wanted!r}{did_you_mean(wanted, by_name)}")
    return [by_name[wanted]]


def _split(reference: str) -> tuple[str, str]:
    """The file, and the name after it if there is one. A path may have a colon, as in C:."""
    if reference.lower().endswith(".py"):
        return reference, ""
    file, _, name = reference.rpartition(":")
    return file, name
