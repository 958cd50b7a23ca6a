"""Notes on amounts that were read as written, but are probably not what was meant."""

from fractions import Fraction

from fairgraph.model.numbers import readable
from fairgraph.tables.options import option
from fairgraph.tables.rules import Rule

_LARGEST_DENOMINATOR = 1000
# Wide enough for a float of single precision.
_ROUNDING = Fraction(1, 10**7)


def slip_notes(rules: list[Rule], slack: object, positions: int) -> list[str]:
    """`slack` is as the user gave it, and `positions` the length of the longest ranking."""
    notes = [_rounded_fraction(rule, positions) for rule in rules]
    leeway = next((rule.share for rule in rules if rule.kind == "proportional"), Fraction(0))
    if leeway >= 1 and "%" not in str(slack):
        given = readable(leeway)
        notes.append(
            f"A slack of {given} is {readable(100 * leeway)}%, which leaves no group a minimum; "
            f"for {given}%, give {option('slack', f'{given}%')}."
        )
    return list(dict.fromkeys(filter(None, notes)))


def _rounded_fraction(rule: Rule, positions: int) -> str | None:
    """The float 2/3 is a little under two thirds, so its floor is one short at every third k."""
    meant = rule.share.limit_denominator(_LARGEST_DENOMINATOR)
    if rule.kind == "binomial" or not meant or not 0 < abs(meant - rule.share) < _ROUNDING:
        return None
    is_under = rule.share < meant
    if rule.kind == "proportional":
        name, effect = "slack", "can move a bound by one place"
    elif meant.denominator <= positions and is_under == (rule.kind == "at-least"):
        verb = "asks for one place fewer" if is_under else "allows one place more"
        name, effect = "share", f"{verb} in the top {meant.denominator}"
    else:
        return None
    return (
        f"The {name} {float(rule.share)} is just {'under' if is_under else 'over'} {meant}, "
        f'so it {effect}; for the exact fraction, write "{meant}".'
    )
