"""Lemmas about one time window inside another: `F[100..150] a` implies `F[90..190] a`.

With them, a deadline that falls within a ban is refuted at the step where it starts. Otherwise
the search waits it out, once for each step at which it can start.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from ltlf_ls.engine import tuning
from ltlf_ls.engine.encoding.graph import AND, NEXT, Graph

Implies = Callable[[int, int], bool]
"""Whether one literal is known to imply another."""


class Window(NamedTuple):
    """`F[first..last] body`."""

    first: int
    last: int
    body: int

    def covers(self, other: Window) -> bool:
        return self.first <= other.first and other.last <= self.last


class Windows:
    """A *deadline* is a literal that equals a window, and a *ban* is the negation of one."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._seen: set[int] = set()
        self._windows: dict[int, Window] = {}
        self._by_body: defaultdict[int, list[int]] = defaultdict(list)
        """The deadlines and bans seen so far."""
        self._bodies: defaultdict[int, set[int]] = defaultdict(set)
        """For each atom, those keys of `_by_body` that mention it."""
        self._rules: defaultdict[int, list[tuple[int, Window]]] = defaultdict(list)
        """For each trigger, the conjuncts `G(trigger -> window)`."""

    def lemmas(self, roots: Iterable[int], implies: Implies) -> Iterator[list[int]]:
        """Dead cubes of a ban, a deadline and perhaps rules. One of the two starts just then."""
        graph, windows, roots = self._graph, self._windows, list(roots)
        fresh = graph.polarities(roots, skip=self._seen)
        self._seen.update(fresh)
        starting = set(roots)
        for literal in fresh:
            self._read(abs(literal))
            if window := windows.get(literal) or windows.get(-literal):
                if window.body not in self._by_body:
                    for atom in graph.atoms(window.body):
                        self._bodies[atom].add(window.body)
                self._by_body[window.body].append(literal)
            else:
                starting.update(arg if literal > 0 else -arg for arg in graph.args[abs(literal)])
        for root in filter(set(fresh).__contains__, roots):
            self._read_rule(root)
        for literal in sorted(starting):
            window = windows.get(literal) or windows.get(-literal)
            if window is None or window.last < tuning.SHORTEST_CHAIN:
                continue
            if literal in windows:
                for cube, due in islice(self._due(literal), tuning.CHAINED_DEADLINES):
                    yield from ([*cube, ban] for ban in self._bans_around(due, implies))
            else:
                yield from ([inner, literal] for inner in self._deadlines_in(window, implies))

    def _due(self, deadline: int) -> Iterator[tuple[list[int], Window]]:
        """Its window, and the sums that rules add to it. Each follows from the cube beside it."""
        queue = [([deadline], self._windows[deadline])]
        for cube, due in queue:
            yield cube, due
            for rule, (first, last, body) in self._rules.get(due.body, ()):
                if rule not in cube:
                    queue.append(([*cube, rule], Window(due.first + first, due.last + last, body)))

    def _bans_around(self, inner: Window, implies: Implies) -> Iterator[int]:
        for body in self._near(inner.body):
            for ban in self._by_body[body] if implies(inner.body, body) else ():
                if -ban in self._windows and self._windows[-ban].covers(inner):
                    yield ban

    def _deadlines_in(self, outer: Window, implies: Implies) -> Iterator[int]:
        for body in self._near(outer.body):
            for deadline in self._by_body[body] if implies(body, outer.body) else ():
                if deadline in self._windows and outer.covers(self._windows[deadline]):
                    yield deadline

    def _near(self, body: int) -> list[int]:
        return sorted({other for atom in self._graph.atoms(body) for other in self._bodies[atom]})

    def _read_rule(self, root: int) -> None:
        """`G(a -> b)` is `!F(a & !b)`, where any part of the `&` may be taken for the trigger."""
        graph = self._graph
        if root > 0 or not graph.is_eventually(-root):
            return
        breach = graph.args[-root][1]
        parts = graph.args[breach] if breach > 0 and graph.kinds[breach] == AND else ()
        for trigger in parts if len(parts) <= tuning.ORDERING_WIDTH else ():
            response = graph.any_of([-part for part in parts if part != trigger])
            self._read(abs(response))
            self._rules[trigger].append((root, self._windows.get(response, Window(0, 0, response))))

    def _read(self, node: int) -> None:
        """Notes the window that `node` or its negation is, if any. Its arguments are done."""
        graph, windows = self._graph, self._windows
        kind, args = graph.kinds[node], graph.args[node]
        if kind == NEXT:
            first, last, body = windows.get(args[0], (0, 0, args[0]))
            windows[node] = Window(first + 1, last + 1, body)
        elif kind == AND:
            options = {-arg for arg in args}
            for option in filter(windows.__contains__, options):
                first, last, body = windows[option]
                is_or = body < 0 and graph.kinds[-body] == AND
                parts = {-arg for arg in graph.args[-body]} if is_or else set()
                if first == 1 and options - {option} in ({body}, parts):
                    windows[-node] = Window(0, last, body)
