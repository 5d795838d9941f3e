"""What a file of runs does to a specification, in words: each violation at its row."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ltlf_ls.features.prose.conjunct_names import Names, counted, excerpt, requirement_noun
from ltlf_ls.features.results.diagnostics import Diagnostic, Link
from ltlf_ls.features.results.explanations.report import Timeline
from ltlf_ls.logic import events
from ltlf_ls.logic.build import all_of
from ltlf_ls.logic.formula import Formula, Op, subformulas
from ltlf_ls.logic.operators import looks_ahead
from ltlf_ls.runs.judgement import Judgement, Row, Violation
from ltlf_ls.syntax.model import Span

if TYPE_CHECKING:
    from ltlf_ls.runs.rules import Rules
    from ltlf_ls.syntax.document import Document

_LONGEST_CELL = 40


class RunWords:
    """`path` is the file as it is to be shown, and `place` where it is."""

    def __init__(
        self, document: Document, rules: Rules, judgement: Judgement, path: str, place: str = ""
    ) -> None:
        self.document = document
        self._rules = rules
        self.judgement = judgement
        self.names = Names(document)
        self.path = path
        self._place = place or path
        self._unit = "event" if judgement.is_log else "row"
        self._rule = requirement_noun(document)
        self.noun = "case" if judgement.is_log else "run"

    def summary(self) -> str:
        """Gives "321 of 1,050 cases conform; 33 constraints are violated"."""
        judgement, noun = self.judgement, self._rule
        if not judgement.runs:
            return "Not judged"
        counts = {
            "violated": sum(bool(each.violating) for each in judgement.coverage),
            "not judged": sum(each.violated is None for each in judgement.coverage),
            "pending": sum(bool(each.pending) for each in judgement.coverage),
        }
        parts = [f"{counted(number, noun)} {state}" for state, number in counts.items() if number]
        if clashes := sum(len(core) > 1 for core in judgement.cores or ()):
            parts.append(f"{counted(clashes, 'set')} of {noun}s that no completion satisfies")
        return ": ".join(filter(None, [self._verdict(), ", ".join(parts)]))

    def _verdict(self) -> str:
        judgement = self.judgement
        if judgement.runs == 1:
            conforms = "Can be completed" if judgement.witness else "Conforms"
            words = {"conforms": conforms, "violates": "Does not conform"}
            return words.get(judgement.outcome, "Undecided")
        violating, all_ = judgement.violating.bit_count(), counted(judgement.runs, self.noun)
        if violating + judgement.conforming < judgement.runs:
            return f"{violating:,} of {all_} do not conform" if violating else "Undecided"
        return f"{judgement.conforming:,} of {all_} conform"

    def violated(self, index: int) -> Diagnostic:
        """On the rule, with a link to each row that was located."""
        conjunct, coverage = self.document.enabled[index], self.judgement.coverage[index]
        links = [
            Link(self._place, self.line(violation), self.sentence(index, violation))
            for violation in coverage.violations
        ]
        runs = self.judgement.runs
        who = f"{coverage.violated:,} of {counted(runs, self.noun)} in " if runs > 1 else ""
        name = self.names.of(conjunct) if conjunct.label else f"This {self._rule}"
        message = f"{name} is violated by {who}{self.path}."
        return Diagnostic("error", "violated", conjunct.span, message, links=tuple(links))

    def diagnostics(self) -> Iterator[Diagnostic]:
        coverage = self.judgement.coverage
        yield from self.remarks()
        yield from [self.violated(at) for at, each in enumerate(coverage) if each.violating]
        yield from self.clashes()
        yield from self.unjudged()

    def remarks(self) -> Iterator[Diagnostic]:
        """On the file of runs. Each stands at the top, with a link to its line."""
        for severity, code, message, line in self.judgement.remarks:
            where = f"{self.path}, line {line}" if line else self.path
            links = (Link(self._place, line, "Here"),) if line else ()
            yield Diagnostic(severity, code, Span(0, 0), f"{where}: {message}", links=links)

    def says(self, index: int) -> str:
        """The rule in its author's words, or else in ours."""
        from ltlf_ls.features.prose.english import describe_conjunct

        conjunct, events = self.document.enabled[index], self.document.exclusive
        return excerpt(conjunct.sentence or describe_conjunct(conjunct, events=events), 400)

    def clashes(self) -> Iterator[Diagnostic]:
        """For each set of rules that no completion satisfies together."""
        for core in self.judgement.cores or ():
            first, *others = members = [self.document.enabled[index] for index in core]
            if others:
                listed = self.names.listed(members)
                message = f"No completion of {self.path} satisfies {listed} together."
                related = tuple([(it.span, f"Together with {self.names.of(it)}") for it in others])
                yield Diagnostic("error", "no-completion", first.span, message, related=related)

    def unjudged(self) -> Iterator[Diagnostic]:
        """For the rules that no column could settle."""
        for index, coverage in enumerate(self.judgement.coverage if self.judgement.runs else ()):
            nodes = subformulas([self._rules.each[index].formula] if coverage.unsure else ())
            if function := next((node.name for node in nodes if node.op is Op.FUNCTION), None):
                conjunct = self.document.enabled[index]
                message = (
                    f"{self.names.of(conjunct)} cannot be judged on {self.path}:"
                    f" it depends on the unknown function {function}."
                )
                yield Diagnostic("warning", "not-judged", conjunct.span, message)

    def line(self, violation: Violation) -> int:
        """Of the row that its `sentence` begins with."""
        if self.document.exclusive or violation.part is None:
            return violation.row.line
        return next(row.line for row in violation.rows if row.step == violation.since)

    def sentence(self, index: int, violation: Violation) -> str:
        """Gives "Row 412: fire holds, so Escape needs open by row 414."."""
        name = self.document.enabled[index].label or f"the {self._rule}"
        if violation.part is None and violation.step is None:
            return f"However its open cells are filled, the run ends with {name} unmet."
        if violation.part is None:
            at = self._at(violation, violation.since)
            return f"{at}: from here on, no run can meet {name}."
        if self.document.exclusive:
            return self._of_constraint(violation, violation.part)
        causes, demand = [], violation.part
        while demand.op is Op.IMPLIES:
            cause, demand = demand.args
            causes.append(cause)
        because = f"{self._shown(all_of(causes))} holds, so " if causes else ""
        needs, plain = self._demand(demand, violation.since + 1)
        text = f"{self._at(violation, violation.since)}: {because}{name} needs {needs}."
        if violation.step is None:
            return f"{text} The {self.noun} ends at {self._unit} {violation.length:,}."
        if violation.step == violation.since or plain:
            return text
        return f"{text} That fails at {self._unit} {violation.step + 1:,}."

    def _demand(self, demand: Formula, now: int) -> tuple[str, bool]:
        """Also whether the words name the step at which it fails."""
        unit, op = self._unit, demand.op
        if not looks_ahead(demand):
            return f"{self._shown(demand)} there", True
        if op not in (Op.NEXT, Op.WEAK_NEXT, Op.EVENTUALLY, Op.ALWAYS) or looks_ahead(
            demand.args[0]
        ):
            return self._shown(demand), False
        body = self._shown(demand.args[0])
        low, high = demand.bounds or ((0, None) if op in (Op.EVENTUALLY, Op.ALWAYS) else (1, 1))
        if high is None:
            first = f"at {unit} {now + low:,}" if low else "then"
            return f"{body} {first} {'and ever after' if op is Op.ALWAYS else 'or later'}", False
        if low == high:
            return f"{body} at {unit} {now + low:,}", True
        if op is Op.ALWAYS:
            return f"{body} at {unit}s {now + low:,} to {now + high:,}", False
        start = f"from {unit} {now + low:,}, and " if low else ""
        return f"{body} {start}by {unit} {now + high:,}", True

    def _of_constraint(self, violation: Violation, part: Formula) -> str:
        """Declare's users think in events, and the constraint's own sentence says the rest."""

        def event(step: int) -> str:
            row = next(row for row in violation.rows if row.step == step)
            return f'"{excerpt(row.activity, 80)}"' if row.activity else f"this {self._unit}"

        since, step = violation.since, violation.step
        waits = events.activation(part) if part.op is Op.CONDITIONED else None
        if part.op is Op.IMPLIES and part.args[0].op is not Op.EVENTUALLY:
            waits = part.args[0]
        after = f", after {self._unit} {since + 1:,}" if waits and since != step else ""
        after += f" ({event(since)})" if after and self.judgement.is_log else ""
        if step is None:
            at = self._at(violation, violation.length - 1)
            return f"{at}: the {self.noun} ends with the constraint unmet{after}."
        return f"{self._at(violation, step)}: {event(step)} breaks the constraint{after}."

    def _at(self, violation: Violation, step: int) -> str:
        place = f"{self._unit} {step + 1:,}"
        if violation.run is None:
            return place.capitalize()
        return f"{self.noun.capitalize()} {excerpt(violation.run, 80)}, {place}"

    def _shown(self, formula: Formula) -> str:
        return excerpt(self.document.show(formula), 160)

    def timeline(self, index: int, violation: Violation) -> Timeline:
        rows, domains, in_log = violation.rows, self._rules.domains, self.judgement.is_log
        names = self._rules.each[index].names

        def cells(row: Row) -> dict[str, str]:
            found = {name: row.cells.get(name, "") for name in names if domains[name]}
            if in_log and found.pop(events.GAP.name, None) is not None:
                found["(time)"] = row.time
            found = ({"(activity)": row.activity or ""} if in_log else {}) | found
            return {name: excerpt(cell, _LONGEST_CELL) for name, cell in found.items()}

        return Timeline(
            [] if in_log and self._rules.exclusive else [n for n in names if not domains[n]],
            [row.true for row in rows],
            rows.index(violation.row),
            self.sentence(index, violation),
            list(cells(rows[0])),
            list(map(cells, rows)),
            [row.free for row in rows],
            numbers=[row.step + 1 for row in rows],
            unit=self._unit,
        )
