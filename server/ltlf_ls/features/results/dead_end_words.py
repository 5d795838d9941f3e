"""Dead ends and unrealizable sets in the file's own words, with the culprits first."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import TYPE_CHECKING

from ltlf_ls.analysis.dead_ends.facts import DeadEnd, Open, Unrealizable
from ltlf_ls.analysis.idioms import negation
from ltlf_ls.analysis.polarity import Place
from ltlf_ls.analysis.triggers import rules_in
from ltlf_ls.features.prose.conjunct_names import Names, counted, excerpt, joined
from ltlf_ls.logic.formula import Formula, Op, subformulas

if TYPE_CHECKING:
    from ltlf_ls.syntax.document import Document
    from ltlf_ls.syntax.views import Conjunct

LONGEST_MESSAGE = 160
_LONGEST_PROMISE = 40
_MOST_OUTPUTS = 3
_CAUSES = {
    "limit": "The search stopped at the limit",
    "effort": "The search gave up",
    "timeout": "The search ran out of time",
    "size": "The game grew too large",
    "arithmetic": "The arithmetic is beyond the method",
    "form": "A promise is of a form that is beyond the method",
}


def clash_message(document: Document, lead: str, culprits: Sequence[Conjunct], way: DeadEnd) -> str:
    """Gives "`lead`Cold and Fast clash over limit when mode is charge and temp < 0."

    A situation that does not fit is cut short with an ellipsis, between clauses if it can be.
    """
    claim = f"{lead}{Names(document).listed(culprits)} "
    claim += "clash" if len(culprits) > 1 else "cannot be met"
    if way.variables and len(culprits) > 1:
        claim += f" over {_some(way.variables)}"
    given = ", given the fixed conjuncts" * way.given_fixed
    when = situation(document, way.situation, any(map(_knows_the_start, culprits)))
    rest = f"when {when}" if when else f"in a run that lasts {counted(way.steps, 'step')}"
    room = LONGEST_MESSAGE - len(f"{claim} {given}.")
    if len(rest) > room:
        fitting = rest[: max(room - 1, 0)]
        clauses, comma, _ = fitting.rpartition(", and")
        rest = f"{clauses + comma or fitting.rpartition(' ')[0].rstrip(',')}…"
    return excerpt(
        f"{claim} {rest}{given}{'.' * (bool(given) or rest[-1] != '…')}", LONGEST_MESSAGE
    )


def _knows_the_start(culprit: Conjunct) -> bool:
    """It is about the first step, or has a value for `prev` there. Later, it may not clash."""
    always = all(rule.always for rule in rules_in(Place(culprit.formula)))
    return not always or any(node.op is Op.PREV for node in subformulas([culprit.formula]))


def situation(
    document: Document, facts: Iterable[tuple[int, Formula]], from_start: bool = False
) -> str:
    """Gives "hot for 31 steps", or "start and !open, and 2 steps later stop"."""
    steps: dict[Formula, list[int]] = {}
    for step, fact in sorted(_telling(facts), key=lambda entry: entry[0]):
        steps.setdefault(fact, []).append(step)
    spells: dict[tuple[int, int], list[str]] = {}
    for fact, own in steps.items():
        for _, run in groupby(enumerate(own), lambda entry: entry[1] - entry[0]):
            held = [step for _, step in run]
            spells.setdefault((held[0], held[-1]), []).append(_condition(document, fact))
    clauses, before = [], None
    for spell, conditions in sorted(spells.items()):
        length = spell[1] - spell[0] + 1
        lasting = f" for {length:,} steps" * (length > 1)
        if from_start and before is None and spell[0] == 0:
            lasting = f" for the first {length:,} steps" if length > 1 else " at the first step"
        clauses.append(f"{_since(before, spell[0])}{joined(conditions)}{lasting}")
        before = spell
    return ", and ".join(clauses)


def _since(before: tuple[int, int] | None, step: int) -> str:
    """When `step` is, seen from the first and the last step of what was said before."""
    if before is None or step == before[0]:
        return ""
    if step > before[1]:
        return f"{counted(step - before[1], 'step')} later "
    return (
        "at the last of them " if step == before[1] else f"at step {step - before[0] + 1} of them "
    )


def _telling(facts: Iterable[tuple[int, Formula]]) -> list[tuple[int, Formula]]:
    """Without "mode is not sleep" beside "mode is standby"."""
    plain = [(step, negation(f.args[0]) if f.op is Op.NOT else f) for step, f in facts]
    known = {(step, f.args[0]) for step, f in plain if f.op is Op.EQUAL and _names_a_value(f)}
    return [
        (step, fact)
        for step, fact in plain
        if not (fact.op is Op.UNEQUAL and _names_a_value(fact) and (step, fact.args[0]) in known)
    ]


def _names_a_value(fact: Formula) -> bool:
    return fact.op in (Op.EQUAL, Op.UNEQUAL) and fact.args[1].op is Op.SYMBOL


def lost_message(
    document: Document, members: Sequence[Conjunct], lost: Unrealizable, promiser: Conjunct | None
) -> str:
    """`promiser` is the member whose promise is put off."""
    names, several = Names(document), len(members) > 1
    if lost.reason == "foresight":
        outputs = _some(lost.guess[1]) if lost.guess else "the outputs"
        need = "need" if several else "needs"
        message = f"{need} foresight: the right choice of {outputs} depends on later inputs."
    elif lost.promise and promiser:
        promise = excerpt(document.show(lost.promise[1]), _LONGEST_PROMISE)
        whose = f" in {names.of(promiser)}" * several
        message = f"can be starved: the inputs can put off '{promise}'{whose} for ever."
    else:
        message = "can be starved: the inputs can put a promise off for ever."
    return f"{names.listed(members)} {message}"


def open_message(names: str, several: bool, left: Open) -> str:
    """Says which conjuncts a search has left open, what about them, and why."""
    have, need, keep = ("have", "need", "their") if several else ("has", "needs", "its")
    longer = f" of more than {counted(left.steps, 'step')}" * bool(left.steps)
    question = {
        "dead ends": f"{have} a further dead end{longer}",
        "foresight": f"{need} foresight",
        "promises": f"can keep {keep} promises",
    }[left.what]
    return f"Left open: whether {names} {question}. {_CAUSES[left.why]}."


def _condition(document: Document, fact: Formula) -> str:
    if _names_a_value(fact):
        subject, value = map(document.show, fact.args)
        return f"{subject} is {'not ' * (fact.op is Op.UNEQUAL)}{value}"
    return document.show(fact)


def _some(names: Sequence[str]) -> str:
    if len(names) > _MOST_OUTPUTS:
        names = [*names[: _MOST_OUTPUTS - 1], counted(len(names) - _MOST_OUTPUTS + 1, "other")]
    return joined(names)
