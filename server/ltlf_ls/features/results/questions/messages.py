"""Dead ends, scenarios and assertions in words."""

from __future__ import annotations

from itertools import groupby

from ltlf_ls.analysis.dead_ends.facts import DeadEnd, Inputs
from ltlf_ls.analysis.facts import Grounds, Members
from ltlf_ls.features.prose.conjunct_names import Names, counted, joined
from ltlf_ls.features.results.questions.answers import Answer, Answers
from ltlf_ls.logic.trace import Value
from ltlf_ls.syntax.writing.printer import show_number

_MOST_CLAUSES = 6
_MOST_SETS = 3
_GIVEN = ", given the fixed conjuncts"


class Messages:
    def __init__(self, answers: Answers) -> None:
        self._answers = answers
        self.names = Names(answers.document)

    def dead_end(self, number: int, subject: int = 0) -> str:
        """Stands alone. `subject` indexes the member that it is about."""
        claim = self.claim(self._answers.dead_ends[number - 1], subject)
        return f"Dead end {number}: {claim[0].upper()}{claim[1:]}."

    def claim(self, dead_end: DeadEnd, subject: int = 0) -> str:
        """Gives "when heat and leak hold at step 1, Open cannot hold together with Shut"."""
        members = self._answers.conjuncts(dead_end.members)
        name = self.names.of(members.pop(subject))
        others = f" together with {self.names.listed(members)}" if members else ""
        given = _GIVEN * dead_end.given_fixed
        return f"{situation(dead_end.inputs)}, {name} cannot hold{others}{given}"

    def subject(self, answer: Answer) -> str:
        """Gives "the scenario Drill", or "the assertion on line 7"."""
        kind = "scenario" if answer.question.kind == "scenario" else "assertion"
        conjunct = answer.question.conjunct
        line, _ = self._answers.document.lines.position(conjunct.span.start)
        return f"the {kind} {conjunct.label or f'on line {line + 1}'}"

    def answer(self, answer: Answer) -> str:
        """One sentence, for every state."""
        subject = self.subject(answer)
        match answer.state:
            case "possible":
                rest = f"is possible: a trace of {counted(len(answer.trace or ()), 'step')} does it"
            case "unproved":
                steps = counted(len(answer.trace or ()), "step")
                rest = f"does not follow from the specification: a trace of {steps} breaks it"
            case "impossible" if types := self._types(answer):
                rest = f"is impossible, since {types}"
            case "proved" if types := self._types(answer):
                rest = f"holds on every trace, since {types}"
            case "impossible":
                rest = f"is impossible: {self._forbidders(answer.cores)}"
            case "proved":
                rest = f"follows from {self.listed(answer.cores[0])}"
                rest = rest if answer.cores[0] else "holds on every trace, whatever the conjuncts"
            case "undecided":
                rest = "was not decided"
        return f"T{subject[1:]} {rest}{_GIVEN * answer.given_fixed}."

    def listed(self, members: Members) -> str:
        return self.names.listed(self._answers.conjuncts(members))

    def _types(self, answer: Answer) -> str:
        if not answer.types:
            return ""
        from ltlf_ls.features.results.explanations.argument import assumptions  # Seldom needed.

        return ", and ".join(assumptions(self._answers.document, Grounds(types=answer.types)))

    def _forbidders(self, cores: tuple[Members, ...]) -> str:
        first, *others = cores
        if not first:
            return "it can never hold, whatever the conjuncts"
        text = f"{self.listed(first)} {'together forbid' if len(first) > 1 else 'forbids'} it"
        if len(cores) > _MOST_SETS:
            return f"{text}, and so do {counted(len(others), 'other set')}"
        return text + "".join(
            f"; so {'do' if len(core) > 1 else 'does'} {self.listed(core)}" for core in others
        )


def situation(inputs: Inputs) -> str:
    """Gives "when a holds at step 1, and b does not at steps 2 to 4", or "in a run of 7 steps"."""
    clauses = []
    for values, run in groupby(range(len(inputs)), inputs.__getitem__):
        first, *more = [step + 1 for step in run]
        if values:
            link = "to" if len(more) > 1 else "and"
            steps = f"steps {first} {link} {more[-1]}" if more else f"step {first}"
            clauses.append(f"{_values(values)} at {steps}")
    if not clauses:
        return f"in a run that lasts {counted(len(inputs), 'step')}"
    if len(clauses) > _MOST_CLAUSES:
        clauses[_MOST_CLAUSES - 1 :] = [f"certain inputs follow up to step {len(inputs)}"]
    elif not inputs[-1]:
        clauses.append(f"the run lasts {len(inputs)} steps")
    return "when " + ", and ".join(filter(None, [", ".join(clauses[:-1]), clauses[-1]]))


def shown(value: bool | Value) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return value if isinstance(value, str) else show_number(value)


def _values(values: dict[str, bool | Value]) -> str:
    true = [name for name, value in values.items() if value is True]
    false = [name for name, value in values.items() if value is False]
    parts = []
    if true:
        parts.append(f"{joined(true)} {'hold' if len(true) > 1 else 'holds'}")
    if false:
        verb = "do not" if len(false) > 1 else "does not"
        parts.append(f"{joined(false)} {verb}{'' if true else ' hold'}")
    parts += [f"{name} is {shown(v)}" for name, v in values.items() if not isinstance(v, bool)]
    return joined(parts)
