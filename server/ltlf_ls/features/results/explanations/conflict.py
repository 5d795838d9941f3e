"""The reports that explain a conflict and list the repairs."""

from __future__ import annotations

from collections.abc import Iterator

from ltlf_ls.analysis.facts import Breach, Grounds, Members, Trap
from ltlf_ls.analysis.idioms import names_in
from ltlf_ls.features.prose.conjunct_names import Names, counted, excerpt, joined
from ltlf_ls.features.prose.english import describe_conjunct
from ltlf_ls.features.results.explanations.analyses import Analyses, Analysis
from ltlf_ls.features.results.explanations.argument import assumptions, sentences
from ltlf_ls.features.results.explanations.blame import blame_of
from ltlf_ls.features.results.explanations.report import Report, Section, Timeline, timeline
from ltlf_ls.features.results.explanations.suggestions import Suggestion
from ltlf_ls.features.results.fixes.offers import as_far_as
from ltlf_ls.logic.trace import Trace
from ltlf_ls.syntax.views import Conjunct

_LONGEST_FORMULA = 300
_LONGEST_SENTENCE = 600
_LONGEST_TITLE = 50
_MOST_MEMBERS = 50
_MOST_REMOVED = 20
_TRAPS = {
    "strong-next": (
        "A strong next demands a step after the last. With a weak next (WX), which is true at the"
        " last step, the conflict is gone."
    ),
    "recurrence": (
        'On a finite trace, G F does not mean "again and again". It only says what holds at the'
        " last step. With a plain F in its place, the conflict is gone."
    ),
    "endless": "Wherever the trace ends, something is still owed.",
}
_EDGES = {
    "first": " It helps only at the first step, which has no step before it.",
    "last": " It helps only by letting the trace end before the conflict comes due.",
    None: "",
}


class Explainer:
    """While a job is `pending`, what it has not said yet is left out without a word."""

    def __init__(self, analyses: Analyses) -> None:
        self._analyses = analyses
        self._goal = analyses.goal
        self._document = analyses.document
        self._enabled = analyses.document.enabled
        self._names = Names(analyses.document)

    def report(
        self, number: int, core: Members, repair: Members | None = None, pending: bool = False
    ) -> Report:
        """`conflict` and then `repairs`."""
        report = self.conflict(number, core, pending)
        return report._replace(sections=report.sections + self.repairs(None if pending else repair))

    def conflict(self, number: int, core: Members, pending: bool = False) -> Report:
        sections = [*self.reason(core), *self.details(core, pending)]
        return Report(self.title(number, core), sections, pending)

    def listed(self, members: Members) -> str:
        return self._names.listed([self._enabled[member] for member in members])

    def title(self, number: int, core: Members) -> str:
        if self._goal:
            return self._goal.title
        listed = self.listed(core)
        if len(listed) > _LONGEST_TITLE and len(core) > 1:
            listed = counted(len(core), "constraint" if self._document.exclusive else "conjunct")
        claim = "cannot hold together" if len(core) > 1 else "can never hold"
        return f"Conflict {number}: {listed} {claim}"

    def reason(self, core: Members) -> list[Section]:
        """The first part of `conflict`, which needs only the first fact."""
        reason, goal = self._analyses.of[core].reason, self._goal
        argument = reason and reason.argument
        lines = sentences(self._document, argument, goal.name if goal else "") if argument else []
        paragraphs = [f"{number}. {line.text}" for number, line in enumerate(lines, 1)]
        grounds = reason.grounds if reason else self._all_grounds(core)
        if grounds.fixed:
            paragraphs.append(f"Taken as given (@fixed): {self.listed(grounds.fixed)}.")
        for given in assumptions(self._document, grounds):
            if not lines or given not in lines[-1].text:
                paragraphs.append(f"Taken as given: {given}.")
        section = Section("Why" if lines else "", paragraphs, goal.scenario if goal else None)
        return [section] if section.paragraphs or section.trace else []

    def details(self, core: Members, pending: bool = False, traces: bool = True) -> list[Section]:
        """The rest of `conflict`."""
        analysis = self._analyses.of[core]
        sections = [self._trap(analysis.trap)] if analysis.trap else []
        sections += self._members(core, analysis)
        sections.append(Section("", self._gaps(core, analysis) if traces and not pending else []))
        sections += [self._weakenings(analysis, pending)] if core else []
        return [section for section in sections if section.paragraphs]

    def repairs(self, fallback: Members | None) -> list[Section]:
        """`fallback` is a minimal repair, for when no smallest one was found in time."""
        repairs, cure = self._analyses.repairs, self._analyses.cure
        if not repairs:
            if not fallback or not self._document.valid:
                return []
            text = f"Disabling {self._removal(fallback)} {cure}."
            return [Section("A repair", [f"{text} There was no time to find a smallest one."])]
        fewest, evidence = min(map(len, repairs)), self._analyses.evidence
        paragraphs = [f"Each of these {cure}."]
        for repair in repairs:
            size = "smallest" if len(repair) == fewest else counted(len(repair), "conjunct")
            size += f"; {evidence.effect(evidence.merit_without(repair))}" if evidence else ""
            paragraphs.append(f"- Disable {self._removal(repair)} ({size})")
        return [Section("Repairs" if evidence else "Smallest repairs", paragraphs)]

    def _all_grounds(self, core: Members) -> Grounds:
        """For when there was no time to see which are needed."""
        fixed = [index for index, conjunct in enumerate(self._enabled) if conjunct.fixed]
        clashing = not self._goal and self._enabled[core[0]].fixed
        given = () if clashing else tuple([index for index in fixed if index not in core])
        return Grounds(given, (), self._document.exclusive)

    def _members(self, core: Members, analysis: Analysis) -> Iterator[Section]:
        argued = analysis.reason is not None and analysis.reason.argument is not None
        for member in core[:_MOST_MEMBERS]:
            conjunct, events = self._enabled[member], self._document.exclusive
            heading = self._heading(conjunct)
            paragraphs = [describe_conjunct(conjunct, events=events)]
            sentence = excerpt(conjunct.sentence, _LONGEST_SENTENCE)
            if sentence and sentence not in heading:
                paragraphs = [f"“{sentence}”", f"As checked: {paragraphs[0]}"]
            if evidence := self._analyses.evidence:
                paragraphs.append(f"It is {evidence.violated_by(member)}.")
            if blame := blame_of(self._document, member, analysis):
                paragraphs.append(blame)
            breach = None if argued else analysis.breaches.get(member)
            trace = breach and self._timeline(
                breach.trace, core, broken_at(breach), self._caption(breach)
            )
            yield Section(heading, paragraphs, trace)

    def _heading(self, conjunct: Conjunct) -> str:
        """Its name, and its formula unless the name has that."""
        name = self._names.of(conjunct)
        if self._document.editable:
            text = excerpt(conjunct.text, _LONGEST_FORMULA)
        else:
            text = (
                ""
                if self._document.exclusive
                else excerpt(self._document.show(conjunct.formula), _LONGEST_FORMULA)
            )
        quoted = not conjunct.label and name.startswith((f"{text} on ", f"'{text}' on "))
        return f"{name}: {text}" if text and not quoted else name

    def _gaps(self, core: Members, analysis: Analysis) -> list[str]:
        notes = []
        if len(core) > _MOST_MEMBERS:
            notes.append(f"{counted(len(core) - _MOST_MEMBERS, 'more member')} not shown.")
        argued = analysis.reason is not None and analysis.reason.argument is not None
        if not argued and 1 < len(core) > len(analysis.breaches):
            notes.append(f"Traces were worked out for {len(analysis.breaches)} of the members.")
        if not analysis.narrowed:
            notes.append("Time ran out before every part was tried, so more may be innocent.")
        return notes

    def _caption(self, breach: Breach) -> str:
        lead = (
            f"This trace satisfies the other{'s' * (len(breach.core) > 2 or bool(self._goal))}, but"
        )
        if breach.step is not None:
            given = ", given the fixed conjuncts" * breach.by_fixed
            return f"{lead} breaks this one at step {breach.step + 1}{given}."
        end = f"{lead} ends at step {len(breach.trace)} with this one still unmet"
        if breach.trigger is not None and breach.trigger + 1 < len(breach.trace):
            return f"{end} since step {breach.trigger + 1}."
        return f"{end}."

    def _trap(self, trap: Trap) -> Section:
        first, last = trap.loop + 1, len(trap.run)
        loop = f"step {last} repeats" if first == last else f"steps {first} to {last} repeat"
        caption = f"An endless run in which {loop} for ever would satisfy every member."
        lead = "This is a conflict only because every trace has to end."
        run = self._timeline(trap.run, trap.core, trap.loop, caption)
        return Section("The finite-trace trap", [f"{lead} {_TRAPS[trap.kind]}"], run)

    def _weakenings(self, analysis: Analysis, pending: bool) -> Section:
        paragraphs = list(map(self._suggested, analysis.suggestions))
        if not analysis.searched and not pending:
            paragraphs.append("Time ran out before every small edit was tried.")
        elif not paragraphs and not pending:
            resolves = self._goal.resolves or "helps" if self._goal else "resolves this conflict"
            paragraphs.append(f"None of the small edits that were tried {resolves}.")
        return Section("Weaken one member", paragraphs)

    def _suggested(self, suggestion: Suggestion) -> str:
        weakening, effect = suggestion.weakening, self._effect(suggestion.consistent)
        if (evidence := self._analyses.evidence) and suggestion.merit:
            effect += f". {evidence.effect(suggestion.merit)}"
        name, what = self._names.of(self._enabled[weakening.part.member]), suggestion.summary
        lead = f"In {name}"
        if suggestion.winner is not None:
            lead = f"Let {self._names.of(self._enabled[suggestion.winner])} win: in {name}"
        what += suggestion.drawback
        if weakening.change.exception and self._document.editable:
            what += f": {excerpt(suggestion.text, _LONGEST_FORMULA)}"
        effect = effect[0].upper() + effect[1:] + as_far_as(weakening.steps)
        return f"- {lead}, {what}. {effect}.{_EDGES[weakening.edge]}"

    def _effect(self, consistent: bool | None) -> str:
        if consistent:
            return self._analyses.cure
        if self._goal and self._goal.resolves:
            return self._goal.resolves
        if self._goal:
            rest = "may" if consistent is None else "still"
            return f"these members then allow it, but other conjuncts {rest} stand in the way"
        if consistent is None:
            return "resolves this conflict. Whether the whole file then holds is not known"
        return "resolves this conflict, but the file is still inconsistent"

    def _timeline(self, trace: Trace, core: Members, mark: int, caption: str) -> Timeline:
        rows = names_in(self._enabled[member].formula for member in core)
        return timeline(trace, rows, mark, caption)

    def _removal(self, repair: Members) -> str:
        names = [self._names.of(self._enabled[member]) for member in repair[:_MOST_REMOVED]]
        if len(repair) > _MOST_REMOVED:
            names.append(counted(len(repair) - _MOST_REMOVED, "other"))
        return joined(names)


def broken_at(breach: Breach) -> int:
    return len(breach.trace) - 1 if breach.step is None else breach.step
