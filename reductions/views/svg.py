"""The pieces of SVG that every drawing is made of."""

from collections.abc import Hashable, Sequence
from html import escape
from typing import TypeAlias

# The SVG, and a sentence that explains it.
Drawing: TypeAlias = tuple[str, str]


def short_name(label: Hashable) -> str:
    """A name as it is drawn."""
    text = ",".join(map(str, label)) if type(label) is tuple else str(label)
    return text if len(text) <= 24 else f"{text[:23]}…"


def tag(name: str, text: str = "", kind: str = "", **attributes: float | str) -> str:
    """An element of some CSS class. This is the one place where a user's text enters the SVG."""
    values = {key: f"{v:.1f}" if isinstance(v, float) else v for key, v in attributes.items()}
    written = "".join(f' {key}="{escape(str(value))}"' for key, value in values.items())
    return f'<{name} class="{kind}"{written}>{escape(text)}</{name}>'


def svg(width: float, height: float, parts: Sequence[str]) -> str:
    """A whole drawing. A small one grows to fill its panel, but not until it shouts."""
    box, most = f"0 0 {width:.0f} {height:.0f}", f"max-width:{max(width, 1) / 7.5:.1f}vw"
    return f'<svg role="img" viewBox="{box}" style="{most}">{"".join(parts)}</svg>'
