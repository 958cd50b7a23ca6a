"""The table of weights, best item first, above each property's count and bound by prefix."""

from collections.abc import Mapping, Sequence

from fairgraph.model import Bound, Instance
from fairgraph.model.properties import Side
from fairgraph.views.drawing.styles import tint
from fairgraph.views.drawing.svg import Drawing
from fairgraph.views.stepping.steps import clipped, item_name, require_at_most, short, type_name

MAX_PROPERTIES = 8

_ROWS = 10  # of items, unless more take part
_LEFT, _TOP, _ROW = 330, 52, 34


class Board:
    """Fixes the rows once, then draws any state of a ranking on them."""

    def __init__(self, instance: Instance, side: Side, involved: Sequence[int]) -> None:
        require_at_most(MAX_PROPERTIES, len(instance.properties), "properties")
        self._instance, self._side = instance, side
        items = {*involved, *instance.weights.best_first(limit=_ROWS).tolist()}
        merit = instance.weights.merit
        self._items = sorted(sorted(items), key=lambda item: merit[item], reverse=True)
        self._bounds_top = _TOP + _ROW * (len(items) + 1)
        self._height = self._bounds_top + _ROW * len(instance.properties)
        self._column = max(84, min(170, (2.4 * self._height - _LEFT) / instance.positions))

    def _x(self, position: int) -> float:
        return _LEFT + self._column * (position + 0.5)

    def draw(
        self,
        ranking: Sequence[int | None],
        held: Mapping[int, Sequence[int]],
        now: int | None = None,
        blocked: Mapping[int, Bound] | None = None,
    ) -> str:
        """`held` has each property's count for some prefixes; `now` is the position in play."""
        instance, blocked = self._instance, blocked or {}
        drawing = Drawing(_LEFT + self._column * instance.positions, self._height)
        for position in range(instance.positions):
            style = "name" if position == now else "quiet"
            drawing.text((self._x(position), 16), f"position {position + 1}", style)
            drawing.text((self._x(position), self._bounds_top - 30), f"top {position + 1}", style)
        if hidden := instance.items - len(self._items):
            drawing.text((8, self._bounds_top - _ROW), f"and {hidden:,} more", "quiet start")
        elif instance.properties:
            drawing.text((_LEFT - 16, self._bounds_top - 30), "count, and bound", "quiet end")
        for row, item in enumerate(self._items):
            y, kind = _TOP + _ROW * row - 4, int(instance.type_of[item])
            drawing.box((_LEFT / 2 - 4, y), _LEFT - 8, _ROW - 4, f"wash {tint(kind)}")
            drawing.text((8, y), clipped(item_name(instance, item), 12), "name start")
            drawing.text((_LEFT - 16, y), clipped(type_name(instance, kind), 22), "counts end")
            for position, holder in enumerate(ranking):
                if holder == item:
                    style = "chosen" if position == now else "placed"
                elif position == now and item in blocked:
                    style = "blocked"
                else:
                    style = "spent" if holder is not None or item in ranking else ""
                self._cell(drawing, position, y, short(instance.weight(item, position)), style)
        blocking = {(bound.property, bound.k) for bound in blocked.values()}
        for index, group in enumerate(instance.properties):
            y = self._bounds_top + _ROW * index
            drawing.text((_LEFT - 16, y), clipped(group.name, 28), "name end")
            for k in range(1, instance.positions + 1):
                count = held[k][index] if k in held else None
                words, breaks = self._against(count, group.side(self._side).get(k))
                style = "blocked" if (group.name, k) in blocking or breaks else ""
                self._cell(drawing, k - 1, y, words, style)
        return drawing.svg()

    def _against(self, count: int | None, bound: int | None) -> tuple[str, bool]:
        """A count beside its bound, and whether it breaks it."""
        held = "" if count is None else str(count)
        if bound is None:
            return held, False
        keeps, breaks = "≤>" if self._side == "upper" else "≥<"
        broken = count is not None and (count > bound if self._side == "upper" else count < bound)
        return f"{held} {breaks if broken else keeps} {short(bound)}".strip(), broken

    def _cell(self, drawing: Drawing, position: int, y: float, words: str, style: str) -> None:
        drawing.box((self._x(position), y), self._column - 6, _ROW - 4, f"cell {style}")
        drawing.text((self._x(position), y), words, f"entry {style}")
