"""What each style looks like, as SVG's presentation attributes.

They are written on every shape, so a picture needs no style sheet: a slide program can open it, and
`tikz` can translate it. The colours are Okabe and Ito's. No meaning rests on colour alone, since
lines differ in width and dash too.
"""

from typing import Literal, TypeAlias

Look: TypeAlias = dict[str, str | float]
ShapeKind: TypeAlias = Literal["line", "box", "text"]

INK = "#1a1a1a"
FONT_SIZE = 17
TINTS = ("#dfeefa", "#fdf0d5", "#dcf3ea", "#f6e3ef", "#e9e9e9", "#f7f6c8", "#e4e0f7", "#fbe0d4")

_WHITE, _BLUE, _ORANGE, _MAGENTA, _RED = "#ffffff", "#0072b2", "#d55e00", "#b0207a", "#c43c00"
_BOLD: Look = {"font-weight": 700}
_HALO: Look = {"stroke": _WHITE, "stroke-width": 3, "paint-order": "stroke"}

_LINES: dict[str, Look] = {
    "empty": {"stroke": "#999999", "stroke-width": 1.3},
    "plain": {"stroke": "#333333", "stroke-width": 1.5},
    "back": {"stroke": "#555555", "stroke-width": 1.5, "stroke-dasharray": "6 4"},
    "carries": {"stroke": _BLUE, "stroke-width": 3},
    "path": {"stroke": _ORANGE, "stroke-width": 4.5},
    "reverse": {"stroke": _MAGENTA, "stroke-width": 4.5, "stroke-dasharray": "9 5"},
}

# A shape takes the look of every entry whose words are all in its style. Later entries win.
_BOXES: dict[str, Look] = {
    **{f"type{index}": {"fill": tint} for index, tint in enumerate(TINTS)},
    "band": {"fill": "#cdebdc"},
    "node": {"fill": _WHITE, "stroke": "#333333", "stroke-width": 1.5},
    "node lit": {"fill": "#fff3a0", "stroke-width": 2.5},
    "tag": {"fill": _WHITE, "stroke-width": 1.3},
    **{f"tag {line}": {"stroke": look["stroke"]} for line, look in _LINES.items()},
    "tag bottleneck": {"fill": "#ffd2bd", "stroke": _RED, "stroke-width": 4},
    "cell": {"fill": "#f3f3f3"},
    "cell spent": {"fill": "#fafafa"},
    "cell chosen": {"fill": _BLUE},
    "cell placed": {"fill": "#a9d3ee"},
    "cell blocked": {
        "fill": "#ffd2bd",
        "stroke": _RED,
        "stroke-width": 2.5,
        "stroke-dasharray": "6 3",
    },
}

_TEXTS: dict[str, Look] = {
    "start": {"text-anchor": "start"},
    "end": {"text-anchor": "end"},
    "name": _BOLD,
    "quiet": {"fill": "#555555"},
    "caption": {"fill": "#555555", "font-size": 20},
    "letter": {"font-size": 20, "font-style": "italic"},
    "counts": {"font-size": 14},
    "cost": {"font-size": 16, **_HALO},
    "potential": {"fill": "#006b4d", **_BOLD, **_HALO},
    "bare": {"stroke": "none"},
    "forced": {"fill": "#6a2fb5", "text-decoration": "underline", **_BOLD},
    "amount": {"fill": "#005a8c"},
    "room": {"fill": "#005a8c"},
    "reduced": {"fill": "#006b4d"},
    "excess": {"fill": "#6a2fb5", **_BOLD},
    "entry spent": {"fill": "#999999"},
    "entry chosen": {"fill": _WHITE, **_BOLD},
    "entry placed": _BOLD,
    "entry blocked": _BOLD,
}


def look_of(shape: ShapeKind, style: str) -> Look:
    """The attributes of a shape whose style is some words, such as ``"node lit"``."""
    entries = {"line": _LINES, "box": _BOXES, "text": _TEXTS}[shape]
    words = set(style.split())
    look: Look = {}
    for entry, attributes in entries.items():
        if words.issuperset(entry.split()):
            look |= attributes
    return look


def tint(kind: int) -> str:
    """The style that colours a type."""
    return f"type{kind % len(TINTS)}"
