"""An argument in words: "Drill needs intruder and fire at some step t." """

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import groupby
from math import inf
from typing import NamedTuple

from ltlf_ls.analysis.facts import GOAL, Argument, Claim, Grounds, Line, Members, Steps, Transition
from ltlf_ls.analysis.idioms import is_literal, negation
from ltlf_ls.features.prose.comparisons import (
    Phrase,
    conditions_of,
    subject_and_complement,
    with_parts,
)
from ltlf_ls.features.prose.conjunct_names import Names, counted, joined
from ltlf_ls.features.prose.english import clause
from ltlf_ls.logic.formula import FALSE, LAST, TRUE, Domain, Formula, Op, make
from ltlf_ls.logic.terms import COMPARISONS, symbol
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.formats.dialects import Dialect
from ltlf_ls.syntax.writing.printer import show, show_name, show_number

_MOST_VALUES = 8
_MOST_SOURCES = 12
_LONGEST_CLAUSE = 200
_NOW = Steps(0, 0, True)


class Sentence(NamedTuple):
    text: str
    sources: Members
    """The conjuncts that it rests on."""


class _Saying(NamedTuple):
    """A state, as a subject and the ways to go on from it."""

    subject: str
    needed: str
    """After "needs": "to be false"."""
    singular: str
    plural: str
    kept: str | None = None
    """After "keeps", if that can be said of it."""


def sentences(document: Document, argument: Argument, goal: str = "") -> list[Sentence]:
    """`goal` names the goal, if there is one. Without a name it is "supposed"."""
    return _Writer(document, argument, goal).sentences()


def assumptions(document: Document, grounds: Grounds) -> list[str]:
    """The types and the one activity a step, as clauses."""
    dialect = document.dialect
    alike: dict[tuple[Domain, str], list[str]] = {}
    for name in grounds.types:
        if (declared := document.variables.get(name)) and declared.domain:
            remark = f" ({document.type_remarks[name]})" if name in document.type_remarks else ""
            alike.setdefault((declared.domain, remark), []).append(show_name(name, dialect))
    said = [
        f"{joined(names)} {'are each' if names[1:] else 'is'} {_type(domain, dialect)}{remark}"
        for (domain, remark), names in alike.items()
    ]
    return said + ["at most one activity happens at each step"] * grounds.exclusive


def _type(domain: Domain, dialect: Dialect) -> str:
    if domain.kind == "set":
        values = joined([show(symbol(value), dialect) for value in domain.values])
        if len(domain.values) > _MOST_VALUES:
            values = counted(len(domain.values), "value")
        return f"exactly one of {values} at each step"
    ends = (("from", domain.low), ("up to", domain.high))
    limits = [f" {word} {show_number(Fraction(end))}" for word, end in ends if end is not None]
    return f"{'a whole' if domain.kind == 'int' else 'a'} number{''.join(limits)}"


class _Writer:
    def __init__(self, document: Document, argument: Argument, goal: str) -> None:
        self._document = document
        self._names = Names(document)
        self._argument = argument
        self._anchor = argument.anchor
        self._goal = goal

    def sentences(self) -> list[Sentence]:
        *lines, closing = self._argument.lines
        shared = [line for line in lines if not line.case]
        if len(shared) == len(lines):
            return self._told(lines, closing)
        told = self._told(shared, None)
        for case, own in groupby(lines[len(shared) :], lambda line: line.case):
            assert case
            *steps, ending = own
            said = self._told(steps, ending)
            lead = "If instead" if len(told) > len(shared) else "If"
            supposed = f"{_listed([self._saying(case.state)], '')} {self._when(case.window)}"
            text = " ".join([f"{lead} {supposed}:", *[sentence.text for sentence in said]])
            told.append(Sentence(text, tuple(sorted({s for it in said for s in it.sources}))))
        return [*told, Sentence("So every case is a contradiction.", ())]

    def _told(self, lines: list[Line], closing: Line | None) -> list[Sentence]:
        """Up to the contradiction, if there is a `closing` line."""
        opening = self._argument.lines[0] if self._anchor != "first" else None
        ending = self._closing(closing, opening) if closing else "But"
        told: list[Sentence] = []
        for at, line in enumerate(lines):
            before = lines[at - 1] if at and lines[at - 1] is not opening else None
            turns = at > 0 and line is lines[-1] and not (ending or "").startswith("But")
            follows = before is not None and not set(before.claims).isdisjoint(line.premises)
            lead = "But " if turns and not follows else "So " if follows or not line.sources else ""
            lead = "" if self._is_supposed(line) else lead
            text = self._opening(line) if line is opening else f"{lead}{self._step_of(line)}."
            told.append(_sentence(text, line.sources))
            told += map(self._transition, line.transitions)
        if not closing:
            return told
        if ending is None and [*closing.premises] == self._before_the_start(lines[-1:]) != []:
            text = f"{told[-1].text.removesuffix('.')}, and there is no such step."
            told[-1] = told[-1]._replace(text=text)
        elif ending is None and not (told and told[-1].text.startswith("But")):
            ending = self._contradiction(closing, lines[-1:])
        return [*told, _sentence(ending, closing.sources)] if ending else told

    def _contradiction(self, closing: Line, latest: list[Line]) -> str:
        """Names the earlier lines by their numbers. Only the last can take several."""
        shared = [line for line in self._argument.lines if not line.case]
        facing = [
            f"({number})"
            for number, line in enumerate(shared, 1)
            if line not in latest and not set(line.claims).isdisjoint(closing.premises)
        ]
        facing += ["this case"] * (closing.case in closing.premises)
        return f"That contradicts {joined(facing)}." if facing else "That is a contradiction."

    def _step_of(self, line: Line) -> str:
        """A rule that only leaves another's demand fewer steps is not said to make that demand."""
        open_ = {premise.state for premise in line.premises if _is_open(premise.window)}
        narrowed = [c for c in line.claims if c.state in open_ and not c.window.every]
        if line.sources and len(narrowed) == len(line.claims):
            statement = self._statement(line._replace(sources=()), self._when)
            return f"given {self._subject(line.sources)}, {statement}"
        why = ", since one of them applies at the step before each" * bool(line.transitions)
        return self._statement(line, self._when) + why

    def _transition(self, transition: Transition) -> Sentence:
        line = Line((transition.source,), (), (Claim(transition.target, _NOW),))
        then = self._statement(line, lambda _: "at the next step")
        return _sentence(f"If {self._document.show(transition.trigger)}, {then}.", line.sources)

    def _before_the_start(self, lines: list[Line]) -> list[Claim]:
        claims = [claim for line in lines for claim in line.claims if self._anchor == "first"]
        return [claim for claim in claims if claim.window.last < 0 and not claim.window.every]

    def _is_supposed(self, line: Line) -> bool:
        return line.sources == (GOAL,) and not self._goal and not line.premises

    def _opening(self, line: Line) -> str:
        if self._anchor == "last":
            return "Let t be the last step."
        if self._anchor != "some":
            said = self._statement(line._replace(claims=line.claims[:1]), lambda _: "at some step")
            return f"{said}. Let t be the {self._ordinal()} such step."
        claims = sorted(line.claims, key=lambda claim: claim.window != _NOW)
        if claims[0].window != _NOW:
            said = self._statement(line, self._when)
            return f"For some step t, {re.sub('^Suppose', 'suppose', said)}."

        def when(window: Steps) -> str:
            return "at some step t" if window == _NOW else self._when(window)

        return f"{self._statement(line._replace(claims=tuple(claims)), when)}."

    def _ordinal(self) -> str:
        return "first" if self._anchor == "earliest" else "last"

    def _closing(self, line: Line, opening: Line | None) -> str | None:
        """None if the lines before contradict each other plainly."""
        if len(line.sources) == 1 and line.sources != (GOAL,):
            formula = self._document.enabled[line.sources[0]].formula
            said = clause(formula, events=self._document.exclusive, limit=_LONGEST_CLAUSE)
            why = "" if said.endswith("...") else f": {said}"
            return f"But {self._subject(line.sources)} rules that out{why}."
        if line.sources:
            verb = "together rule" if len(line.sources) > 1 else "rules"
            return f"But {self._subject(line.sources)} {verb} that out."
        if opening and self._anchor != "some" and opening.claims[-1] in line.premises:
            return f"But t is the {self._ordinal()} {'such ' * (self._anchor != 'last')}step."
        if reasons := assumptions(self._document, self._argument.ending):
            return f"That cannot be: {', and '.join(reasons)}."
        return None

    def _statement(self, line: Line, when: Callable[[Steps], str]) -> str:
        supposed = self._is_supposed(line)
        groups: dict[tuple[str, Steps], list[_Saying]] = {}
        for claim in line.claims:
            saying = self._saying(claim.state)
            verb = "" if supposed else self._verb(claim, saying)
            groups.setdefault((verb, claim.window), []).append(saying)
        phrases, said = [], ""
        for (verb, window), sayings in sorted(groups.items(), key=lambda g: g[0][0] != "need"):
            lead = f"{verb}{'s' * (len(line.sources) < 2)} " if verb != said else ""
            spread = not window.every and window.first < window.last and len(sayings) > 1
            time = when(window)
            if verb in ("need", "") and window.every and window != _NOW:
                time = self._existing(window, time)
            phrases.append(f"{lead}{_listed(sayings, verb)}{', each' * spread} {time}")
            said = verb
        subject = "Suppose that" if supposed else self._subject(line.sources)
        return f"{subject} {', and '.join(phrases)}"

    def _verb(self, claim: Claim, saying: _Saying) -> str:
        negative = claim.state.op in (Op.NOT, Op.UNEQUAL)
        lasting = claim.window != _NOW or (negative and claim not in self._opening_claims())
        if not lasting or not claim.window.every:
            return "need"
        return "forbid" if saying.needed == "not to happen" else "keep" if saying.kept else "need"

    def _opening_claims(self) -> Sequence[Claim]:
        return () if self._anchor == "first" else self._argument.lines[0].claims

    def _existing(self, window: Steps, time: str) -> str:
        if window.first == window.last:
            return f"{time}, if the trace has that step"
        return time if time == "at every step" else f"at every step {time}"

    def _subject(self, sources: Members) -> str:
        enabled, goal = self._document.enabled, self._goal or "what is supposed"
        names = [goal if at == GOAL else self._names.of(enabled[at]) for at in sources]
        if len(names) > _MOST_SOURCES:
            names[_MOST_SOURCES - 1 :] = [counted(len(names) - _MOST_SOURCES + 1, "other")]
        return joined(names) or "the trace"

    def _step(self, offset: float) -> str:
        if self._anchor == "first":
            return f"step {int(offset) + 1}"
        return f"t{int(offset):+}" if offset else "t"

    def _when(self, window: Steps) -> str:
        first, last, every = window
        if self._anchor == "first":
            if last < 0:
                return "before the first step"
            first = max(first, 0)
        if first == last:
            return f"at {self._step(first)}"
        from_start = first == -inf or (first == 0 and self._anchor == "first")
        if from_start and (last == inf or (last == 0 and self._anchor == "last")):
            return "at every step" if every else "at some step"
        if last == inf:
            if first == 1:
                return f"after {self._step(0)}"
            return f"from {self._step(first)} on" if every else f"at {self._step(first)} or later"
        if first == -inf:
            if last == -1:
                return f"before {self._step(0)}"
            return f"at {self._step(last)} {'and' if every else 'or'} earlier"
        if every:
            return f"from {self._step(first)} to {self._step(last)}"
        if first == 0:
            return f"by {self._step(last)}"
        if last == first + 1:
            return f"at {self._step(first)} or {self._step(last)}"
        return f"at some step from {self._step(first)} to {self._step(last)}"

    def _saying(self, state: Formula) -> _Saying:
        events = self._document.exclusive
        negated = state.op is Op.NOT
        inner = state.args[0] if negated else state
        if inner in (TRUE, LAST):
            verb = "end" if state is LAST else "go on" if negated else "last"
            needed = "to still be running" if state is TRUE else f"to {verb}"
            finite = {"end": "ends", "go on": "goes on", "last": "is still running"}[verb]
            return _Saying("the trace", needed, finite, finite)
        if inner.op is Op.ATOM:
            if events:
                return _doing(self._atom(inner), "happen", negated)
            value = "false" if negated else "true"
            return _being(self._atom(inner), value, value)
        if events and (conditions := conditions_of(inner)):
            event = self._atom(inner.args[0]) + _plain(self._document, with_parts(conditions))
            return _doing(f"({event})", "happen", negated)
        if inner.op in (Op.ROSE, Op.FELL) and inner.args[0].op is Op.ATOM:
            verb = "start" if inner.op is Op.ROSE else "stop"
            return _doing(self._atom(inner.args[0]), verb, negated)
        if comparison := _comparison(self._document, state):
            return _being(*comparison)
        if (
            inner.op is Op.ROSE
            and not negated
            and (comparison := _comparison(self._document, inner.args[0]))
        ):
            return _doing(comparison[0], "become", False, rest=f" {comparison[1]}")
        if (
            inner.op is Op.FELL
            and not negated
            and (comparison := _comparison(self._document, inner.args[0]))
        ):
            return _doing(comparison[0], "stop", False, rest=f" being {comparison[1]}")
        if state.op is Op.OR and all(arg.op is Op.ATOM for arg in state.args):
            either = " or ".join(map(self._atom, state.args))
            return _doing(f"({either})", "happen") if events else _being(f"({either})", "true")
        plain = is_literal(state) and state is not FALSE
        text = self._document.show(negation(inner) if negated and plain else state)
        return _being(f"'{text}'", "true")

    def _atom(self, atom: Formula) -> str:
        return show_name(atom.name, self._document.dialect)


def _comparison(document: Document, state: Formula) -> tuple[str, str, str] | None:
    """Its subject, and its complement after "is" and after "keeps". None if it has arithmetic."""
    inner = state.args[0] if state.op is Op.NOT else state
    if inner.op not in COMPARISONS or any(arg.args for arg in inner.args):
        return None
    subject, parts = subject_and_complement(state)

    def value(part: Phrase) -> Phrase:
        """A number has the name that the file gives it beside this subject."""
        if isinstance(part, str) or part.formula.op is not Op.NUMBER:
            return part
        return document.show(make(Op.EQUAL, subject.formula, part.formula)).rpartition(" = ")[2]

    complement = _plain(document, map(value, parts))
    op = (negation(inner) if state is not inner else state).op
    kept = f"at {complement}" if op in (Op.EQUAL, Op.MEMBER) else complement
    if op is Op.UNEQUAL:
        kept = f"away from {complement.removeprefix('not ')}"
    return document.show(subject.formula), complement, kept


def _plain(document: Document, parts: Iterable[Phrase]) -> str:
    return "".join(
        [part if isinstance(part, str) else document.show(part.formula) for part in parts]
    )


def _being(subject: str, complement: str, kept: str | None = None) -> _Saying:
    negated = complement.startswith("not ")
    needed = f"not to be {complement.removeprefix('not ')}" if negated else f"to be {complement}"
    return _Saying(subject, needed, f"is {complement}", f"are {complement}", kept)


def _doing(subject: str, verb: str, negated: bool = False, rest: str = "") -> _Saying:
    if negated:
        return _Saying(subject, f"not to {verb}", f"does not {verb}", f"do not {verb}")
    return _Saying(subject, f"to {verb}{rest}", f"{verb}s{rest}", f"{verb}{rest}")


def _listed(sayings: Iterable[_Saying], verb: str) -> str:
    """Subjects of which the same is said go together: "a and b to be true, and c to be false"."""
    groups: dict[_Saying, list[str]] = {}
    for saying in sayings:
        groups.setdefault(saying._replace(subject=""), []).append(saying.subject)
    phrases = []
    for saying, subjects in groups.items():
        if len(groups) == len(subjects) == 1 and saying.kept is None and subjects[0][0] == "(":
            subjects = [subjects[0][1:-1]]  # Alone, "a or b" is clear enough.
        finite = saying.plural if len(subjects) > 1 else saying.singular
        rest = {"keep": saying.kept, "need": saying.needed, "forbid": "", "": finite}[verb]
        bare = verb == "need" and len(groups) == 1 and rest in ("to be true", "to happen")
        phrases.append(joined(subjects) if bare or not rest else f"{joined(subjects)} {rest}")
    return joined(phrases)


def _is_open(window: Steps) -> bool:
    """Whether it leaves a choice among steps."""
    return not window.every and window.first < window.last


def _sentence(text: str, sources: Members) -> Sentence:
    """Names keep their case, but "line 7" is no name."""
    if text.startswith(("line ", "the ", "what ", "given ")):
        text = text[0].upper() + text[1:]
    return Sentence(text, tuple([source for source in sources if source != GOAL]))
