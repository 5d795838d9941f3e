"""Conflicts as text. Where many overlap, what they share is shown once and each takes a line."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache

from ltlf_ls.checker import Check
from ltlf_ls.cli.excerpts import Excerpts
from ltlf_ls.cli.terminal import harmless
from ltlf_ls.features.prose.conjunct_names import Names, joined
from ltlf_ls.features.results.conflict_words import (
    conflict_message,
    conflicts_of,
    ending,
    headline,
    most_useful_first,
)
from ltlf_ls.features.results.finding import Finding
from ltlf_ls.features.results.groups import FEW, Group, overlapping
from ltlf_ls.syntax.views import Conjunct

_MOST_IN_FULL = 100
_MOST_HEADLINES = 5


class ConflictList:
    """`add` each list of cores that `Check.conflicts` yields, and then ask for the `ending`."""

    def __init__(self, check: Check, excerpts: Excerpts) -> None:
        self._check = check
        self._excerpts = excerpts
        self._document = document = check.specification.document
        self._names = names = Names(document)
        self._count = 0
        self._streaming = False
        self._first: list[tuple[int, ...]] = []
        """The first cores, in the order of their numbers."""
        self._shown_in_full: Counter[int] = Counter()
        # A conjunct can be in a million conflicts.
        self._prefix = cache(lambda index: excerpts.prefix("error", document.enabled[index].span))
        self._name = cache(lambda index: harmless(names.of(document.enabled[index])))

    @property
    def renumbered(self) -> bool:
        """Whether a reader could meet these conflicts under other numbers elsewhere."""
        return self._count <= _MOST_IN_FULL and self._first != most_useful_first(self._first)

    def add(self, cores: Sequence[tuple[int, ...]]) -> str:
        first, self._count = self._count + 1, self._count + len(cores)
        self._first += cores[: max(_MOST_IN_FULL - len(self._first), 0)]
        if first == 1 and self._check.found_all:
            return "".join(self._grouped(cores))
        self._streaming = True
        return "".join([self._single(number, core) for number, core in enumerate(cores, first)])

    def ending(self) -> str:
        """What conflicts share, if they were printed before that was known."""
        log = self._check.log
        if not self._streaming or len(log.cores) < log.found:
            return ""
        groups = overlapping(conflicts_of(self._document, log.cores))
        groups.sort(key=lambda group: -len(group.findings))
        return "".join([f"\n{self._heading(group)}\n" for group in groups[:_MOST_HEADLINES]])

    def _grouped(self, cores: Sequence[tuple[int, ...]]) -> Iterator[str]:
        conflicts = conflicts_of(self._document, cores)
        groups = overlapping(conflicts)
        group_of = {conflict.number: group for group in groups for conflict in group.findings}
        for conflict in conflicts:
            if (group := group_of.get(conflict.number)) is None:
                yield self._single(conflict.number, conflict.core)
            elif conflict is group.findings[0]:
                yield self._heading(group)
                yield from (self._in_group(group, each) for each in group.findings)
                yield "\n"

    def _heading(self, group: Group) -> str:
        check = self._check
        complete = check.valid and check.finished.reason == "complete"
        message = headline(group, self._names, check.log.found, complete)
        heading = self._excerpts.heading("information", group.shared[0].span, message)
        return heading + self._sources(group.shared)

    def _in_group(self, group: Group, conflict: Finding) -> str:
        """The group's smallest conflict shows its other members, and the rest only name theirs."""
        rest, size = group.rest_of(conflict), len(group.shared)
        shared = self._names.listed(group.shared) if size <= 2 else f"those {size}"
        message = (
            f"Conflict {conflict.number}: {shared} cannot hold together with"
            f" {joined(self._names.each(rest))}"
            f"{ending(self._document, conflict)}"
        )
        heading = self._excerpts.heading("error", rest[0].span, message)
        return heading + (self._sources(rest) if conflict is group.findings[0] else "")

    def _single(self, number: int, core: tuple[int, ...]) -> str:
        prefix, times = self._prefix(core[0]), self._shown_in_full
        if number > _MOST_IN_FULL or any(times[index] >= FEW for index in core):
            return f"{prefix}Conflict {number}: {', '.join(map(self._name, core))}\n"
        times.update(core)
        [conflict] = conflicts_of(self._document, [core], number)
        message = conflict_message(self._document, self._names, conflict)
        return f"{prefix}{harmless(message)}\n{self._sources(conflict.members)}\n"

    def _sources(self, conjuncts: Sequence[Conjunct]) -> str:
        excerpts, violated_by = self._excerpts, self._check.findings.conflicts.violated_by
        parts = []
        for conjunct in conjuncts:
            parts.append(excerpts.excerpt(conjunct.span, "error"))
            parts += [excerpts.note("runs", said) for said in [violated_by(conjunct)] if said]
        return "".join(parts)
