"""Formulas for a trace read backwards: `X` changes places with `Y`, and `U` with `S`.

A search follows what is owed, and knows the past only through memories whose values it must
try. To refute `F(alarm & Y[200] smoke)` it would go through every pattern of recent smoke.
In the mirror that is one debt, due in 200 steps, and the proof has 200 lemmas.
"""

from __future__ import annotations

from ltlf_ls.engine.encoding.graph import AND, FALSE, NEXT, TRUE, UNTIL, Graph


class Mirror:
    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._images = {TRUE: TRUE, FALSE: FALSE}
        """What holds at the same step of the reversed trace."""
        self._starts = {TRUE: TRUE, FALSE: FALSE}

    def start(self, literal: int) -> int:
        """Holds at the first step of exactly those traces whose reverse satisfies `literal`."""
        graph, starts = self._graph, self._starts
        stack = [abs(literal)]
        while literal not in starts:
            node = stack[-1]
            parts = graph.args[node] if graph.kinds[node] == AND else ()
            if missing := [abs(part) for part in parts if part not in starts]:
                stack += missing
                continue
            stack.pop()
            starts[node] = (
                graph.all_of(map(starts.__getitem__, parts)) if parts else self._end(node)
            )
            starts[-node] = -starts[node]
        memories = graph.memories_under([starts[literal]])
        return graph.all_of([starts[literal], *[-memory for memory in memories]])

    def _end(self, node: int) -> int:
        """Says that the image of `node` holds at the last step, with no memory if it can."""
        graph = self._graph
        if node in graph.memories:
            return FALSE
        if not graph.is_eventually(node):
            return graph.until(TRUE, graph.all_of([graph.last, self._image(node)]))
        goal = graph.args[node][1]
        if goal > 0 and graph.kinds[goal] == AND and graph.last in graph.args[goal]:
            return graph.all_of([self._image(p) for p in graph.args[goal] if p != graph.last])
        return graph.until(TRUE, self._image(goal))

    def _image(self, literal: int) -> int:
        graph, images = self._graph, self._images
        for node in graph.cone_with_past([literal], skip=images):
            if node in images:
                continue
            kind, args = graph.kinds[node], [images[arg] for arg in graph.args[node]]
            if kind == AND:
                image = graph.all_of(args)
            elif kind == NEXT:
                image = graph.yesterday(*args)
            elif kind == UNTIL:
                image = graph.since(*args)
            elif memory := graph.memories.get(node):
                source = graph.until(images[memory.hold], images[memory.trigger])
                images[memory.source], images[-memory.source] = source, -source
                image = graph.next(source)
            else:
                image = node
            images[node], images[-node] = image, -image
        return images[literal]
