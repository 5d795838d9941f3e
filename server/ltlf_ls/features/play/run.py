"""A run as an editor holds it: only what was set, as text, so that it outlives any edit."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ltlf_ls.analysis.facts import Members
from ltlf_ls.logic.formula import Domain, Op, subformulas
from ltlf_ls.logic.terms import allows
from ltlf_ls.logic.trace import Value
from ltlf_ls.runs.play.facts import MOST_STEPS, Values
from ltlf_ls.runs.rules import Rules, rules_of
from ltlf_ls.runs.traces import Domains
from ltlf_ls.runs.values import read_datum
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.names import shown
from ltlf_ls.syntax.views import Conjunct
from ltlf_ls.syntax.writing.printer import show_number

_TRUTHS = {"false": False, "true": True}


class PlayError(Exception):
    """What was asked cannot be done. The message is for the user."""


class MalformedError(ValueError):
    """A client sent what the protocol does not allow."""


class Run(NamedTuple):
    steps: Sequence[Mapping[str, str]] = ({},)
    """A name that the specification no longer has is kept, since the edit may be undone."""
    title: str = ""
    against: Sequence[str] | None = None
    """The `key` of each conjunct that the tool, as the environment, tries to defeat."""

    @staticmethod
    def read(data: object) -> Run:
        """From what `as_data` gave."""
        fields = data if isinstance(data, dict) else {}
        steps, title, against = fields.get("steps"), fields.get("title", ""), fields.get("against")
        if isinstance(steps, list) and 0 < len(steps) <= MOST_STEPS:
            steps = [step or {} for step in steps]  # Lua writes an empty object as an array.
            if all(isinstance(step, dict) for step in steps) and isinstance(against, list | None):
                texts = [title, *(against or []), *[it for s in steps for it in s.values()]]
                if all(isinstance(text, str) for text in texts):
                    return Run(steps, title, against)
        raise MalformedError(f"a run has 1 to {MOST_STEPS} steps, each an object of strings")

    @staticmethod
    def of(steps: Sequence[Values], title: str) -> Run:
        return Run([as_texts(values) for values in steps[:MOST_STEPS]], title)

    def as_data(self) -> dict[str, object]:
        return {name: value for name, value in self._asdict().items() if value is not None}

    def values(self, domains: Domains) -> tuple[list[Values], list[str]]:
        """Also a note for each name that has something which no longer fits its type."""
        notes: dict[str, str] = {}
        known: dict[tuple[str, str], bool | Value | None] = {}
        for number, step in enumerate(self.steps, 1):
            for name, text in step.items() - known.keys():
                known[name, text] = _value(text, domains[name]) if name in domains else None
                if name in domains and known[name, text] is None:
                    said = f"At step {number}, {name} can no longer be {shown(text)}"
                    notes.setdefault(name, f"{said}, so it is taken as not set.")
        steps: list[Values] = [
            {entry[0]: it for entry in step.items() if (it := known[entry]) is not None}
            for step in self.steps
        ]
        return steps, list(notes.values())

    def members(self, document: Document) -> Members | None:
        """Those of `against`. Once one of them has been rewritten, the game is about them all."""
        if self.against is None or not document.inputs:
            return None
        free = {at: key(it) for at, it in enumerate(document.enabled) if not it.fixed}
        named = self.against and set(self.against).issubset(free.values())
        return tuple([at for at in free if not named or free[at] in self.against])

    def changed(self, change: object, domains: Domains, exclusive: bool) -> Run:
        steps = list(self.steps)
        match change:
            case {"kind": "step"}:
                if len(steps) == MOST_STEPS:
                    raise PlayError(f"A run that is played has at most {MOST_STEPS:,} steps.")
                steps.append({})
            case {"kind": "back", "step": int(step)} if step >= 0:
                del steps[step + 1 :]
            case {"kind": "back", **rest} if "step" not in rest:
                del steps[max(len(steps) - 1, 1) :]
            case {"kind": "set", "step": int(step), "name": str(name), **rest} if (
                0 <= step < len(steps)
            ):
                own = {other: text for other, text in steps[step].items() if other != name}
                if (text := rest.get("value")) is not None:
                    value = _checked(name, str(text), domains)
                    if exclusive and value is True:  # It takes the place of the other activity.
                        own = {n: it for n, it in own.items() if domains.get(n) or it != "true"}
                    own[name] = as_text(value)
                steps[step] = own
            case _:
                raise MalformedError("a change is a step, a way back or a value to set")
        return self._replace(steps=steps)


def playable(document: Document) -> Rules:
    """Its domains are those of the solver's formulas, in the order of their declarations."""
    rules = rules_of(document)
    leaves = [node for node in subformulas(rules.stated) if node.op in (Op.ATOM, Op.VARIABLE)]
    declared = {name: variable.domain for name, variable in document.variables.items()}
    return rules._replace(domains=declared | {leaf.name: leaf.domain for leaf in leaves})


def key(conjunct: Conjunct) -> str:
    return conjunct.label or conjunct.text


@lru_cache(maxsize=1024, typed=True)
def as_text(value: bool | Value) -> str:
    if isinstance(value, bool):
        return "true" if value else "false"
    return value if isinstance(value, str) else show_number(value)


def as_texts(values: Values) -> dict[str, str]:
    return {name: as_text(value) for name, value in values.items()}


def _value(text: str, domain: Domain | None) -> bool | Value | None:
    if domain is None:
        return _TRUTHS.get(text)
    if domain.kind == "set":
        return text if text in domain.values else None
    datum = read_datum(text)
    if isinstance(datum, str) or text.strip().lower() in _TRUTHS:
        return None
    return Fraction(datum) if allows(domain, Fraction(datum)) else None


def _checked(name: str, text: str, domains: Domains) -> bool | Value:
    if name not in domains:
        raise PlayError(f"The specification has no {shown(name)}.")
    if (value := _value(text, domains[name])) is None:
        raise PlayError(f"{name} cannot be {shown(text)}: it is {described(domains[name])}.")
    return value


def described(domain: Domain | None) -> str:
    if domain is None:
        return "true or false"
    if domain.kind == "set":
        return f"one of {', '.join(domain.values)}"
    ends = [("from", domain.low), ("to" if domain.low is not None else "up to", domain.high)]
    span = "".join(f" {word} {show_number(Fraction(it))}" for word, it in ends if it is not None)
    return f"a {'whole ' * (domain.kind == 'int')}number{span}"
