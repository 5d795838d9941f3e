"""The reports that explain a conflict and list the repairs."""

from __future__ import annotations

from collections.abc import Iterator

from ltlf_ls.analysis.facts import Breach, Members, Trap
from ltlf_ls.features.prose.conjunct_names import Names, counted, excerpt, joined, whole
from ltlf_ls.features.prose.english import describe
from ltlf_ls.features.results.explanations.analyses import (
    Analyses,
    Analysis,
    Suggestion,
    edited_part,
)
from ltlf_ls.features.results.explanations.report import Report, Section, timeline
from ltlf_ls.logic.formula import atom_names
from ltlf_ls.syntax.model import Edit

_LONGEST_FORMULA = 300
_LONGEST_TITLE = 50
_MOST_MEMBERS = 50
_MOST_REMOVED = 20
_MOST_PARTS = 5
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


class Explainer:
    def __init__(self, analyses: Analyses) -> None:
        self._analyses = analyses
        self._document = analyses.document
        self._enabled = analyses.document.enabled
        self._names = Names(analyses.document)

    def conflict(self, number: int, core: Members) -> Report:
        analysis = self._analyses.of[core]
        listed = self._names.listed([self._enabled[member] for member in core])
        if len(listed) > _LONGEST_TITLE and len(core) > 1:
            listed = counted(len(core), "constraint" if self._document.exclusive else "conjunct")
        claim = "cannot hold together" if len(core) > 1 else "can never hold"
        sections = [self._assumptions(core), *self._members(core, analysis)]
        if analysis.trap:
            sections.insert(1, self._trap(analysis.trap))
        sections.append(self._weakenings(analysis))
        return Report(f"Conflict {number}: {listed} {claim}", [s for s in sections if s.paragraphs])

    def repairs(self, fallback: Members | None) -> list[Section]:
        """`fallback` is a minimal repair, for when no smallest one was found in time."""
        repairs, goal = self._analyses.repairs, f"{whole(self._document)} consistent"
        if not repairs:
            if not fallback or not self._document.valid:
                return []
            text = f"Disabling {self._removal(fallback)} makes {goal}."
            return [Section("A repair", [f"{text} There was no time to find a smallest one."])]
        fewest = len(repairs[0])
        paragraphs = [f"Each of these makes {goal}."]
        for repair in repairs:
            size = "smallest" if len(repair) == fewest else counted(len(repair), "conjunct")
            paragraphs.append(f"- Disable {self._removal(repair)} ({size})")
        return [Section("Smallest repairs", paragraphs)]

    def _assumptions(self, core: Members) -> Section:
        paragraphs = []
        fixed = self._document.fixed
        if fixed and not self._enabled[core[0]].fixed:
            paragraphs.append(f"Taken as given (@fixed): {self._names.listed(fixed)}.")
        if self._document.exclusive:
            paragraphs.append("Taken as given: at most one activity happens at each step.")
        return Section("", paragraphs)

    def _members(self, core: Members, analysis: Analysis) -> Iterator[Section]:
        for member in core[:_MOST_MEMBERS]:
            conjunct, events = self._enabled[member], self._document.exclusive
            heading = self._names.with_text(conjunct, _LONGEST_FORMULA)
            paragraphs = [describe(conjunct.formula, events=events)]
            if member in analysis.innocent:
                paragraphs.append(self._narrowed(member, analysis))
            breach = analysis.breaches.get(member)
            trace = breach and timeline(
                breach.trace, self._atoms(core), broken_at(breach), self._caption(breach)
            )
            yield Section(heading, paragraphs, trace)
        notes = []
        if len(core) > _MOST_MEMBERS:
            notes.append(f"{counted(len(core) - _MOST_MEMBERS, 'more member')} not shown.")
        if 1 < len(core) > len(analysis.breaches):
            notes.append(f"Traces were worked out for {len(analysis.breaches)} of the members.")
        if not analysis.narrowed:
            notes.append("Time ran out before every part was tried, so more may be innocent.")
        yield Section("", notes)

    def _narrowed(self, member: int, analysis: Analysis) -> str:
        text, spans = self._document.text, analysis.innocent[member]
        quoted = [f"'{excerpt(span.of(text), 40)}'" for span in spans[:_MOST_PARTS]]
        if len(spans) > _MOST_PARTS:
            quoted.append(counted(len(spans) - _MOST_PARTS, "other part"))
        rest = edited_part(text, self._enabled[member].tree.span, [Edit(s, "…") for s in spans])
        return f"Not to blame: {joined(quoted)}. What matters: {excerpt(rest, _LONGEST_FORMULA)}"

    def _caption(self, breach: Breach) -> str:
        lead = f"This trace satisfies the other{'s' * (len(breach.core) > 2)}, but"
        if breach.step is not None:
            return f"{lead} breaks this one at step {breach.step + 1}."
        end = f"{lead} ends at step {len(breach.trace)} with this one still unmet"
        if breach.trigger is not None and breach.trigger + 1 < len(breach.trace):
            return f"{end} since step {breach.trigger + 1}."
        return f"{end}."

    def _trap(self, trap: Trap) -> Section:
        first, last = trap.loop + 1, len(trap.run)
        loop = f"step {last} repeats" if first == last else f"steps {first} to {last} repeat"
        caption = f"An endless run in which {loop} for ever would satisfy every member."
        lead = "This is a conflict only because every trace has to end."
        run = timeline(trap.run, self._atoms(trap.core), trap.loop, caption)
        kind = "endless" if self._document.exclusive else trap.kind  # Declare has no operators.
        return Section("The finite-trace trap", [f"{lead} {_TRAPS[kind]}"], run)

    def _weakenings(self, analysis: Analysis) -> Section:
        paragraphs = list(map(self._suggested, analysis.suggestions))
        if not analysis.searched:
            paragraphs.append("Time ran out before every small edit was tried.")
        elif not paragraphs:
            paragraphs.append("None of the small edits that were tried resolves this conflict.")
        return Section("Weaken one member", paragraphs)

    def _suggested(self, suggestion: Suggestion) -> str:
        effect = {
            True: f"Makes {whole(self._document)} consistent.",
            False: "Resolves this conflict, but the file is still inconsistent.",
            None: "Resolves this conflict. Whether the whole file then holds is not known.",
        }[suggestion.consistent]
        name = self._names.of(self._enabled[suggestion.weakening.part.member])
        return f"- In {name}, {suggestion.summary}. {effect}"

    def _atoms(self, core: Members) -> list[str]:
        return atom_names(self._enabled[member].formula for member in core)

    def _removal(self, repair: Members) -> str:
        names = [self._names.of(self._enabled[member]) for member in repair[:_MOST_REMOVED]]
        if len(repair) > _MOST_REMOVED:
            names.append(counted(len(repair) - _MOST_REMOVED, "other"))
        return joined(names)


def broken_at(breach: Breach) -> int:
    return len(breach.trace) - 1 if breach.step is None else breach.step
