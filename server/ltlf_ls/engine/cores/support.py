"""Rules of the form "a core with one of these conjuncts has one of those".

Hold some atoms constant. That satisfies some conjuncts and may harm others. A set with a
satisfied one and no harmed one is not a core, since any trace of the rest can be made to satisfy
it all. With these rules the map skips most maximal satisfiable sets of a sparse specification.
There are too many to list, so as with the loop formulas of ASP most are found when needed.
"""

from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from functools import reduce
from itertools import chain, islice
from operator import or_
from typing import NamedTuple

from ltlf_ls.engine import tuning
from ltlf_ls.engine.encoding.bits import members_of
from ltlf_ls.engine.encoding.graph import AND, ATOM, NEXT, UNTIL, Graph


class Rule(NamedTuple):
    satisfied: list[int]
    harmed: list[int]


class Support:
    """Conjuncts are split into *pieces*, which must all hold. A *constant* is an atom's literal."""

    def __init__(
        self,
        graph: Graph,
        roots: Sequence[int],
        background: Sequence[int],
        exclusive: bool,
        tied: Container[int] = (),
    ) -> None:
        self._size = len(roots)
        self._owners: list[int] = []
        """The conjunct of each piece. The background's are numbered after the others."""
        self._pieces: list[int] = []
        """Of each conjunct, as bits."""
        self._enough: list[list[int]] = []
        """For each piece, the constants that satisfy it."""
        self._satisfies: defaultdict[int, int] = defaultdict(int)
        self._harms: defaultdict[int, int] = defaultdict(int)
        for member, root in enumerate([*roots, *background]):
            first, enough = len(self._owners), _enough(graph, graph.polarities([root]))
            for piece in _pieces(graph, root):
                bit = 1 << len(self._owners)
                constants = [
                    c for c in enough[piece] if abs(c) not in tied and not (exclusive and c > 0)
                ]
                for constant in constants:
                    self._satisfies[constant] |= bit
                for literal in graph.polarities([piece]):
                    if graph.kinds[abs(literal)] == ATOM and -literal not in constants:
                        self._harms[-literal] |= bit
                self._owners.append(member)
                self._enough.append(constants)
            self._pieces.append((1 << len(self._owners)) - (1 << first))
        self._background = reduce(or_, self._pieces[self._size :], 0)

    def simple_rules(self) -> Iterator[Rule]:
        """Those of a single constant."""
        for constant, satisfied in self._satisfies.items():
            if not self._harms[constant] & self._background:
                rule = self._rule(satisfied, self._harms[constant])
                if rule.satisfied and len(rule.harmed) <= tuning.MAX_SUPPORTERS:
                    yield rule

    def broken_rules(self, members: Sequence[int]) -> Iterator[Rule]:
        """Some rules which show that `members` are not a core."""
        present = reduce(or_, map(self._pieces.__getitem__, members), self._background)
        for positive in (False, True):
            safe = self._safe({c for c in self._satisfies if (c > 0) == positive}, present)
            free = reduce(or_, map(self._satisfies.__getitem__, safe), 0)
            for member in members if safe else ():
                if self._pieces[member] & free == self._pieces[member]:
                    satisfied, harmed = self._closure(member, safe, present)
                    yield self._rule(satisfied, harmed)
                    free &= ~satisfied

    def _safe(self, constants: set[int], present: int) -> set[int]:
        """The most of `constants` that together satisfy every piece `present` that they harm."""
        while True:
            exposed = present & ~reduce(or_, map(self._satisfies.__getitem__, constants), 0)
            if not (harmful := [c for c in constants if self._harms[c] & exposed]):
                return constants
            constants.difference_update(harmful)

    def _closure(self, member: int, safe: set[int], present: int) -> tuple[int, int]:
        """The pieces satisfied and harmed by as few constants as satisfy `member` safely."""
        satisfied = harmed = 0
        while left := (self._pieces[member] | harmed & present) & ~satisfied:
            constant = min(
                safe.intersection(self._enough[left.bit_length() - 1]),
                key=lambda option: (self._harms[option] & ~satisfied).bit_count(),
            )
            satisfied |= self._satisfies[constant]
            harmed |= self._harms[constant]
        return satisfied, harmed

    def _rule(self, satisfied: int, harmed: int) -> Rule:
        touched, hurt = (
            sorted({self._owners[piece] for piece in members_of(pieces)})
            for pieces in (satisfied, harmed & ~satisfied)
        )
        return Rule(
            [m for m in touched if m < self._size and not self._pieces[m] & ~satisfied], hurt
        )


def _pieces(graph: Graph, root: int) -> list[int]:
    """Split at `&` and below `G`. If a piece holds at every step, it does its share."""
    pieces: list[int] = []
    stack = [root]
    while stack:
        literal = stack.pop()
        args = graph.args[abs(literal)]
        splits = literal > 0 and graph.kinds[literal] == AND
        if splits and len(pieces) + len(stack) + len(args) <= tuning.MAX_PIECES:
            stack += args
        elif literal < 0 and graph.is_eventually(-literal):
            stack.append(-args[1])
        else:
            pieces.append(literal)
    return pieces


def _enough(graph: Graph, literals: list[int]) -> dict[int, set[int]]:
    """For each of `literals`, the atoms and negated atoms that satisfy it by always holding."""
    enough: dict[int, set[int]] = {}
    for literal in literals:
        kind, args = graph.kinds[abs(literal)], graph.args[abs(literal)]
        if kind == ATOM:
            enough[literal] = {literal}
        elif kind == AND and literal > 0:
            enough[literal] = set.intersection(*[enough[arg] for arg in args])
        elif kind == AND:
            either = chain.from_iterable(enough[-arg] for arg in args)
            enough[literal] = set(islice(either, tuning.MAX_SUPPORTERS))
        elif kind == UNTIL or (kind == NEXT and literal < 0):
            enough[literal] = enough[args[-1] if literal > 0 else -args[-1]]
        else:
            enough[literal] = set()
    return enough
