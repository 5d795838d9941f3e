"""Findings as Explain and the quick fixes treat them.

Run a topic's `job`, if it has one, and `add` each fact. `report` and `offers` say what is known.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice

from ltlf_ls.analysis.facts import Members
from ltlf_ls.features.prose.conjunct_names import excerpt, joined
from ltlf_ls.features.results.diagnostics import Diagnostic
from ltlf_ls.features.results.explanations.analyses import Analyses, Goal, Suggestion
from ltlf_ls.features.results.explanations.conflict import Explainer
from ltlf_ls.features.results.explanations.report import Report, Section
from ltlf_ls.features.results.fixes.offers import Offer, disabling, weakening, weighed
from ltlf_ls.features.results.fixes.shared_text import is_inside
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.model import Edit
from ltlf_ls.worker.jobs import Job

_MOST_CORES_EXPLAINED = 3
_MOST_LISTED = 50
_MOST_FADED = 200
_MOST_NUMBERS = 4


class Topic:
    """Most findings are sets of conjuncts that rule out a goal, and need no subclass."""

    def __init__(
        self,
        document: Document,
        number: int,
        cores: Sequence[Members],
        goal: Goal | None,
        closing: Sequence[Section] = (),
    ) -> None:
        self.document = document
        self.number = number
        self.cores = cores
        self.analyses = Analyses(document, cores[:_MOST_CORES_EXPLAINED] if goal else cores, goal)
        self._closing = closing

    def job(self, seconds: float, explain: bool = True) -> Job | None:
        """Without `explain`, it works out only what `offers` needs."""
        return self.analyses.job(seconds, explain, self.cores)

    def add(self, fact: object) -> None:
        self.analyses.add(fact)

    def report(self, pending: bool = False) -> Report:
        explainer, cores, sections = Explainer(self.analyses), self.cores, []
        for at, core in enumerate(self.analyses.of, 1):
            if len(cores) > 1:
                forbids = f"{explainer.listed(core)} {'forbid' if len(core) > 1 else 'forbids'} it."
                sections.append(Section(f"Set {at} of {len(cores)}", [forbids]))
            sections += explainer.conflict(at, core, pending).sections
        if others := cores[_MOST_CORES_EXPLAINED:]:
            lines = [f"- {explainer.listed(core)}" for core in others[:_MOST_LISTED]]
            sections.append(Section("Other sets that forbid it", lines))
        sections += [*explainer.repairs(None), *self._closing]
        return Report(explainer.title(self.number, cores[0]), sections, pending)

    def offers(self) -> list[Offer]:
        """Best first. Each is proved to do what its title says."""
        offers = list(self._offers() if self.document.editable else ())
        offers.sort(key=lambda offer: -offer.conforming)
        return [o if o.numbers else o._replace(numbers=frozenset([self.number])) for o in offers]

    def hints(self) -> list[Diagnostic]:
        return []

    def _offers(self) -> Iterator[Offer]:
        analyses = self.analyses
        mending = (s for each in analyses.of.values() for s in each.suggestions if s.consistent)
        for suggestion in sorted(mending, key=lambda suggestion: suggestion.rank):
            yield weakening(self.document, suggestion, analyses.cure)
        # They mend this finding only, so none is a repair of the whole file.
        yield from (offer._replace(role="disable") for offer in self._repairs())

    def _repairs(self) -> Iterator[Offer]:
        document, evidence = self.document, self.analyses.evidence
        for removed in self.analyses.repairs:
            offer = disabling(document, [document.enabled[m] for m in removed], self.analyses.cure)
            yield weighed(offer, evidence, evidence and evidence.merit_without(removed))


class ConflictTopic(Topic):
    """Some conflicts. `numbers` has all that are on show, and `repair` is the check's own."""

    def __init__(
        self,
        document: Document,
        cores: Sequence[Members],
        numbers: Mapping[Members, int],
        repair: Members | None,
        complete: bool,
        traces: bool,
    ) -> None:
        super().__init__(document, numbers[cores[0]], cores, None)
        self.numbers = numbers
        self.repair = repair
        self._complete = complete
        self._traces = traces

    def job(self, seconds: float, explain: bool = True) -> Job:
        known, complete, traces = tuple(self.numbers), self._complete, self._traces
        job = self.analyses.job(
            seconds, explain, known, self.repair, complete=complete, traces=traces
        )
        if evidence := self.analyses.evidence:
            from ltlf_ls.runs.evidence_jobs import WeighingJob

            return WeighingJob(job, evidence, self.repair)
        return job

    def report(self, pending: bool = False) -> Report:
        """Of the first."""
        return Explainer(self.analyses).report(self.number, self.cores[0], self.repair, pending)

    def hints(self) -> list[Diagnostic]:
        return list(islice(self._innocent(), _MOST_FADED))

    def _offers(self) -> Iterator[Offer]:
        found: defaultdict[tuple[Edit, ...], dict[int, Suggestion]] = defaultdict(dict)
        for core, analysis in self.analyses.of.items():
            for suggestion in analysis.suggestions:
                found[suggestion.edits][self.numbers[core]] = suggestion
        # One edit may be found for several conflicts, and be proved to mend all for only one.
        best = [
            (max(each.values(), key=lambda s: (bool(s.consistent), s.consistent is False)), each)
            for each in found.values()
        ]
        every = frozenset(self.numbers.values())
        for suggestion, tried in sorted(best, key=lambda entry: entry[0].rank):
            offer = weakening(self.document, suggestion, self._effect(suggestion, sorted(tried)))
            offer = weighed(offer, self.analyses.evidence, suggestion.merit)
            yield offer._replace(numbers=every if suggestion.consistent else frozenset(tried))
        yield from (offer._replace(numbers=every) for offer in self._repairs())

    def _effect(self, suggestion: Suggestion, resolved: list[int]) -> str:
        if suggestion.consistent:
            return self.analyses.cure
        changed = dict(suggestion.weakening.changed).keys()
        touched = sum(not changed.isdisjoint(core) for core in self.numbers)
        effect = f"resolves {'at least ' * (len(resolved) < touched)}{_conflicts(resolved)}"
        if not self.document.valid:
            return effect
        if suggestion.consistent is None:
            return f"{effect}; whether any remains is not known"
        return f"{effect}; the file is still inconsistent"

    def _innocent(self) -> Iterator[Diagnostic]:
        """Only the parts that are innocent in each conflict of their conjunct."""
        analyses = self.analyses.of
        for member in sorted({m for analysis in analyses.values() for m in analysis.innocent}):
            cores = [core for core in self.numbers if member in core]
            if not all(core in analyses for core in cores):
                continue
            lists = [analyses[core].innocent.get(member, [])[:_MOST_FADED] for core in cores]
            conflicts = _conflicts([self.numbers[core] for core in cores])
            for span in sorted({span for spans in lists for span in spans}):
                if all(any(is_inside(span, other) for other in spans) for spans in lists):
                    text = excerpt(span.of(self.document.text), 40)
                    message = f"'{text}' is not to blame for {conflicts}."
                    yield Diagnostic("hint", "innocent", span, message, faded=True)


def _conflicts(numbers: list[int]) -> str:
    if len(numbers) > _MOST_NUMBERS:
        return f"{len(numbers)} conflicts"
    return f"conflict{'s' * (len(numbers) > 1)} {joined([str(number) for number in numbers])}"
