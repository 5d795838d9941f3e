"""What a model's lines together say about its activities and their attributes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import cast

from ltlf_ls.logic.events import GAP, open_set
from ltlf_ls.logic.formula import Domain, Formula
from ltlf_ls.logic.sets import connected
from ltlf_ls.logic.terms import REAL, variable
from ltlf_ls.syntax.formats.declare.conditions import Use
from ltlf_ls.syntax.formats.declare.constraints import Written
from ltlf_ls.syntax.formats.declare.declarations import Activities, Binding, DomainLine
from ltlf_ls.syntax.formats.declare.lines import LinePiece
from ltlf_ls.syntax.pieces import Piece

# How many unnamed values a trace may give to attributes that are compared with one another.
_SPARE_VALUES = 8


class Schema:
    def __init__(self, pieces: Iterable[Piece]) -> None:
        self.lines = cast(list[LinePiece], list(pieces))
        self.declared: dict[str, int] = {}
        """Each name of an `activity` line, with the index of that line."""
        self.bound: dict[str, frozenset[str]] = {}
        """The attributes of each activity that has a `bind` line."""
        self.domains: dict[str, Domain] = {}
        """The declared ones. As in Declare4Py, the last line counts."""
        self.declarations: list[int] = []
        """The indices of the `bind` lines and the domain lines."""
        self.conditioned: list[int] = []
        """The indices of the constraints that have a condition."""
        for index, line in enumerate(self.lines):
            if not isinstance(line.says, Written):
                self._declare(index, line)
            elif not line.parts:
                self.conditioned.append(index)
        self.activities = {name for line in self.lines for name in line.atoms}
        self.variables = self._variables()
        """For each attribute that a condition names."""

    def attributes_of(self, activity: str) -> frozenset[str] | None:
        """None stands for all: in a model without `bind` lines, and for a name that is a slip."""
        if not self.bound or (self.declared and activity not in self.declared):
            return self.bound.get(activity)
        return self.bound.get(activity, frozenset())

    def _declare(self, index: int, line: LinePiece) -> None:
        match line.says:
            case Activities(names):
                self.declared.update((token.name, index) for token in names)
            case Binding(activities, attributes):
                self.declarations.append(index)
                given = frozenset([named.attribute for named in attributes])
                for token in activities:
                    self.bound[token.name] = given.union(self.bound.get(token.name, ()))
            case DomainLine(attributes, domain):
                self.declarations.append(index)
                self.domains.update((named.attribute, domain) for named in attributes)

    def _variables(self) -> dict[str, Formula]:
        # A disabled constraint comes last, so that it cannot decide an enabled one's types.
        lines = sorted([self.lines[index] for index in self.conditioned], key=lambda it: it.marked)
        variables = {}
        # Attributes that are compared with one another share a type.
        for found in connected({use: use.attributes for line in lines for use in line.uses}):
            names = {name for use in found for name in use.attributes}
            inferred = REAL if self.domains.keys() >= names else self._infer(names, found)
            for name in sorted(names):
                taken = name in self.activities or name == GAP.name
                shown_as = f"{name} (attribute)" if taken else name
                variables[name] = variable(shown_as, self.domains.get(name, inferred))
        return variables

    def _infer(self, names: set[str], uses: Sequence[Use]) -> Domain:
        """The domain of those among `names` that have none. The first use that tells decides."""
        declared = [self.domains[name] for name in sorted(names) if name in self.domains]
        numeric = next((use.numeric for use in uses if use.numeric is not None), None)
        if numeric is None and declared:
            numeric = declared[0].kind != "set"
        values = [value for use in uses for value in use.values]
        if numeric or (numeric is None and values):
            return REAL
        related = any(len(use.attributes) > 1 for use in uses)
        named = [*values, *[value for domain in declared for value in domain.values]]
        return _open_set(frozenset(named), max(len(names), _SPARE_VALUES) if related else 1)


@lru_cache(maxsize=256)
def _open_set(named: frozenset[str], spare: int) -> Domain:
    return open_set(sorted(named), spare)
