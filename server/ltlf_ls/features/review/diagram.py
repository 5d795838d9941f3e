"""The state diagram of one mode. graphlay lays it out, and the page's style colours it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from math import hypot
from typing import Any

import graphlay
from htpy import Node, g, path, polygon, rect, svg, text, title

from ltlf_ls.features.prose.conjunct_names import excerpt, width
from ltlf_ls.features.results.freedom_words import arrow
from ltlf_ls.features.results.questions.freedom import Transition

Point = tuple[float, float]

MOST_ARROWS = 60
"""More are a tangle that nobody can follow, and the table says it all."""
_LETTER = 8.5
"""Its width in the style's monospace font."""
_MARGIN = 6
_CORNER = 10
_HEAD = 9
_OPTIONS = {
    "direction": "topbottom",
    "spacing": {"layer_gap": 44, "node_gap": 36, "dummy_gap": 16},
    "routing": {"lane_gap": 11},
}


def diagram(name: str, values: Sequence[str], changes: Sequence[Transition]) -> Node:
    """The values go down the page as they are declared. Like changes to and fro share a line."""
    graph, labels = graphlay.Graph(), [excerpt(value, 28) for value in values]
    for value, label in zip(values, labels, strict=True):
        graph.node(value, width=max(36 + _LETTER * width(label), 140), height=38)
    lines: defaultdict[tuple[str, str, str], list[Transition]] = defaultdict(list)
    for each in changes:
        upper, lower = sorted(each.change[1:], key=values.index)
        lines[upper, lower, each.state].append(each)
    for upper, lower, state in lines:
        graph.edge(upper, lower, weight=4 if state == "demanded" else 1)
    layout = graphlay.layout(graph, options=_OPTIONS)
    (left, top), (right, bottom) = _point(layout.bounds["min"]), _point(layout.bounds["max"])
    across, down = right - left + 2 * _MARGIN, bottom - top + 2 * _MARGIN
    box = f"{left - _MARGIN:.0f} {top - _MARGIN:.0f} {across:.0f} {down:.0f}"
    return svg(viewBox=box, width=round(across), role="img", aria_label=f"The changes of {name}")[
        [_line(key[0], lines[key], edge) for key, edge in zip(lines, layout.edges, strict=True)],
        list(map(_state, labels, layout.nodes)),
    ]


def _state(label: str, node: Mapping[str, Any]) -> Node:
    (x, y), across, down = _point(node["center"]), node["size"]["width"], node["size"]["height"]
    corner = {"x": f"{x - across / 2:.1f}", "y": f"{y - down / 2:.1f}"}
    return g(".state")[
        rect(corner, width=f"{across:.1f}", height=f"{down:.1f}", rx=10),
        text(x=f"{x:.1f}", y=f"{y:.1f}")[label],
    ]


def _line(upper: str, changes: list[Transition], edge: Mapping[str, Any]) -> Node:
    points, heads = list(map(_point, edge["points"])), []
    for each in changes:
        end, inner = (0, 1) if each.change.new == upper else (-1, -2)
        tip = points[end]
        x, y = points[end] = _towards(tip, points[inner], _HEAD)
        dx, dy = (tip[1] - y) / 2, (x - tip[0]) / 2
        heads.append(
            polygon(points=" ".join(map(_pair, [tip, (x + dx, y + dy), (x - dx, y - dy)])))
        )
    return g(class_=["arrow", changes[0].state])[
        title[", ".join(map(arrow, changes))], path(d=" ".join(_rounded(points))), heads
    ]


def _rounded(points: list[Point]) -> Iterator[str]:
    yield f"M{_pair(points[0])}"
    for before, corner, after in zip(points, points[1:], points[2:], strict=False):
        radius = min(_CORNER, _distance(before, corner) / 2, _distance(corner, after) / 2)
        start, end = _towards(corner, before, radius), _towards(corner, after, radius)
        yield f"L{_pair(start)} Q{_pair(corner)} {_pair(end)}"
    yield f"L{_pair(points[-1])}"


def _towards(start: Point, end: Point, length: float) -> Point:
    share = length / (_distance(start, end) or 1)
    return start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])


def _distance(one: Point, other: Point) -> float:
    return hypot(one[0] - other[0], one[1] - other[1])


def _point(point: Mapping[str, float]) -> Point:
    return point["x"], point["y"]


def _pair(point: Point) -> str:
    return f"{point[0]:.1f},{point[1]:.1f}"
