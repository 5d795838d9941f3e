"""A played run as a table and its sentences. docs/protocol.md has the fields."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Hashable, Sequence
from functools import cached_property
from typing import Any

from ltlf_ls.analysis.facts import Members
from ltlf_ls.analysis.idioms import names_in
from ltlf_ls.features.play.run import Run, as_text, described
from ltlf_ls.features.play.words import Words
from ltlf_ls.features.prose.conjunct_names import counted, excerpt, requirement_noun
from ltlf_ls.runs.play.facts import SHOWN_STEPS, Mark, Played
from ltlf_ls.runs.traces import Domains
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.model import Span

Data = dict[str, Any]


class View:
    def __init__(
        self,
        document: Document,
        domains: Domains,
        run: Run,
        played: Played,
        against: Members | None,
    ) -> None:
        self._document = document
        self._domains = domains
        self._run = run
        self._played = played
        self._against = against
        self._words = Words(document, played)
        self._inputs = document.inputs or frozenset()
        self._rules: dict[int, int] = {}
        """The place in the view's own list of each conjunct that is named."""
        self._said: dict[Hashable, Data] = {}

    def as_data(self, notes: Sequence[str], place: Callable[[Span], object]) -> Data:
        played, words, document = self._played, self._words, self._document
        state, message, named = words.verdict()
        verdict = {"state": state, "message": message, "rules": self._named(named)}
        rows = [
            self._row(name) for name in sorted(self._domains, key=lambda n: n not in self._inputs)
        ]
        pending = [
            {"rule": self._named([each.rule])[0], "message": words.pending(each)}
            for each in played.pending
        ]
        rules = [document.enabled[member] for member in self._rules]
        return {
            "run": self._settled().as_data(),
            "title": self._run.title,
            "length": len(played.steps),
            "first": played.first,
            "verdict": verdict | ({"step": played.failure.step} if played.failure else {}),
            "notes": [*self._notes(), *notes],
            "rows": rows,
            "pending": pending,
            "rules": [
                {"name": words.names.of(it), "text": excerpt(it.text, 300), "range": place(it.span)}
                for it in rules
            ],
            "further": "timeout" in played.gave_up,
        }

    def _settled(self) -> Run:
        """With all inputs, so that no edit to the text or to an earlier step changes them."""
        steps = [
            {name: as_text(values[name]) for name in self._inputs if name not in given}
            | dict(given)
            | {name: as_text(values[name]) for name in theirs}
            for given, values, theirs in zip(
                self._run.steps, self._played.steps, self._played.opposed, strict=True
            )
        ]
        return self._run._replace(steps=steps)

    def _notes(self) -> list[str]:
        notes = [] if self._against is None else [self._words.opponent(self._against)]
        if left_out := self._document.left_out:
            what = counted(left_out, requirement_noun(self._document))
            notes.append(f"This leaves out {what} that could not be checked.")
        return notes

    def _row(self, name: str) -> Data:
        domain, played = self._domains[name], self._played
        last = min(played.first + SHOWN_STEPS, len(played.steps))
        group = "inputs" if name in self._inputs else "outputs"
        row: Data = {
            "name": name,
            "group": "variables" if self._document.inputs is None else group,
            "kind": "boolean" if domain is None else "set" if domain.kind == "set" else "number",
            "type": described(domain),
            "cells": [self._cell(name, step) for step in range(played.first, last)],
        }
        return row | ({"values": domain.values} if domain and domain.kind == "set" else {})

    def _cell(self, name: str, step: int) -> Data:
        played, values = self._played, self._played.steps[step]
        cell: Data = {"value": as_text(values[name])} if name in values else {}
        if name in played.opposed[step]:
            return cell | {"state": "opposed", "why": "set by the environment"}
        if name in self._inputs:
            return cell | {"state": "input"}
        if name in values and self._run.steps[step].get(name) == cell["value"]:
            cell["set"] = True
        if step < played.judged:
            return cell | self._marked(played.marks[step - played.first][name], step)
        if (failure := played.failure) is None:
            return cell | {"state": "undecided", "why": self._words.undecided}
        if step == failure.step and name in self._contested:
            why = f"no outputs meet {self._words.listed(failure.reason.rules)}"
            return cell | {"state": "stuck", "why": why, "rules": self._named(failure.reason.rules)}
        return cell | {
            "state": "unjudged",
            "why": f"not judged: the run fails at step {failure.step + 1}",
        }

    @cached_property
    def _contested(self) -> Collection[str]:
        """The names that the rules of the failure share, or else all that they have."""
        failure = self._played.failure
        if not failure or failure.kind == "assumption":
            return ()
        rules = [self._document.enabled[member].formula for member in failure.reason.rules]
        uses = Counter(
            name for rule in rules for name in names_in([rule]) if name not in self._inputs
        )
        return [name for name in uses if uses[name] > 1] or uses

    def _marked(self, mark: Mark, step: int) -> Data:
        values = self._played.steps[step]
        reasons = [*filter(None, [mark.reason]), *[why for _, why in mark.limits]]
        key = mark, *[values[name] for reason in reasons for name in reason.choices]
        if key not in self._said:
            said: Data = {"state": mark.state, "why": self._words.mark(mark, values)}
            if rules := sorted({member for reason in reasons for member in reason.rules}):
                said["rules"] = self._named(rules)
            self._said[key] = said | ({"options": mark.options} if mark.options else {})
        return self._said[key]

    def _named(self, members: Sequence[int]) -> list[int]:
        return [self._rules.setdefault(member, len(self._rules)) for member in members]
