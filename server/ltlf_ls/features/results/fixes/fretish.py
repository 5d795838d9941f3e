"""Advice for a FRET export, in the words of its sentences.

A sentence is reworded only where the shape of its formula shows that the new one means what was
proved, or less. So an exception joins the response: after "upon", it would make a new trigger.
"""

from __future__ import annotations

import re

from ltlf_ls.analysis.conflicts.responses import is_present, response_of
from ltlf_ls.analysis.facts import Weakening
from ltlf_ls.analysis.idioms import negation
from ltlf_ls.analysis.polarity import Place
from ltlf_ls.analysis.triggers import rules_in
from ltlf_ls.logic.formula import LAST, Formula, Op, subformulas
from ltlf_ls.logic.terms import COMPARISONS, value_of
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.views import Conjunct

Rewording = tuple[str, str]
"""Words that occur once in a sentence, and what is to replace them."""

_RESPONSE = re.compile(r"(?i)\b(satisfy)\s+(.*?)\s*\.?$")
_DURATION = re.compile(r"(?i)\b(within|for) (\d+)( \w+)")
_TIMING = re.compile(r"(?i)\b(immediately|at the next timepoint)(?=,? satisfy\b)")
_NUMBER = re.compile(r"(?<![\w.])\d+(?:\.\d+)?(?![\w.]\w)")
_SUBJECT = re.compile(r"(?i)((?:the )?\w+),? shall\b")
_SHARED = (COMPARISONS - {Op.MEMBER}) | {Op.ATOM, Op.VARIABLE, Op.NUMBER, Op.NOT, Op.AND, Op.OR}
_SHARED |= {Op.IMPLIES, Op.IFF, Op.ADD, Op.SUBTRACT, Op.MULTIPLY, Op.DIVIDE, Op.NEGATE}
"""What FRETish writes as we do."""


def rewording(document: Document, weakening: Weakening) -> Rewording | None:
    conjunct, change = document.enabled[weakening.part.member], weakening.change
    root = Place(conjunct.formula)
    place, sentence = root.at(weakening.part.path), conjunct.sentence
    if sentence.lower().startswith("only"):  # Such a scope negates the response.
        return None
    if change.exception:
        found = _excepted(document, sentence, root, place, change.exception)
    elif change.threshold is not None:
        found = _threshold(document, sentence, root, place, change.formula.args[change.threshold])
    else:
        found = _retimed(sentence, root, place, change.formula)
    return found if found and sentence.count(found[0]) == 1 else None


def assumption_sentence(document: Document, formula: Formula, beside: Conjunct) -> str | None:
    """For an assumption about the component of that conjunct."""
    subject = _SUBJECT.search(beside.sentence)
    always = formula.op is Op.ALWAYS
    body, condition, timing = formula.args[0] if always else formula, "", "immediately"
    if always and body.op is Op.EVENTUALLY:
        condition, timing, body = "Whenever true ", "eventually", body.args[0]
    elif always and (both := negation(body)).op is Op.AND and not _is_shared(both):
        *before, later = both.args
        timing = "at the next timepoint" if later.op is Op.NEXT and not later.bounds else ""
        if later.op is Op.EVENTUALLY and not (later.bounds and later.bounds[0]):
            timing = f"for {later.bounds[1]} ticks" if later.bounds else "always"
        if not timing or not all(map(_is_shared, before)):
            return None
        condition = f"Whenever {' & '.join(map(document.show, before))} "
        body = negation(later.args[0])
    elif always:
        timing = "always"
    if not subject or not _is_shared(body):
        return None
    return f"{condition}{subject[1]} shall {timing} satisfy {document.show(body)}"


def _excepted(
    document: Document, sentence: str, root: Place, place: Place, condition: Formula
) -> Rewording | None:
    rule, *more = rules_in(root)
    target, first, last, _ = response_of(rule)
    delay = first if place is rule.trigger and first == last else 0 if place is target else -1
    if place is rule.place and rule.response is target:
        delay = 0
    while condition.op is Op.YESTERDAY and not condition.bounds and delay >= 0:
        condition, delay = condition.args[0], delay + 1
    response = _RESPONSE.search(sentence)
    if more or not response or delay < 0 or not _is_shared(condition) or _has_template(target):
        return None
    excuse = "preBool(false, " * delay + document.show(condition) + ")" * delay
    excuse = excuse if delay or not condition.args else f"({excuse})"
    joint = "& !" if re.search(r"(?i)\bnever\b", sentence[: response.start()]) else "| "
    return f"{response[1]} {response[2]}", f"{response[1]} ({response[2]}) {joint}{excuse}"


def _threshold(
    document: Document, sentence: str, root: Place, place: Place, new: Formula
) -> Rewording | None:
    """Only of a number that the sentence and the formula each have once."""
    old = next(arg for arg in place.formula.args if arg.op is Op.NUMBER)
    places = [root]
    for inner in places:
        places += inner.children
    written = [found for found in _NUMBER.finditer(sentence) if float(found[0]) == value_of(old)]
    if len(written) != 1 or sum(inner.formula is old for inner in places) != 1:
        return None
    lead = sentence[: written[0].start()]
    lead = lead[len(lead.rstrip().rstrip("<>=").rstrip()) :]
    number = document.show(new) + ".0" * ("." in written[0][0] and value_of(new).denominator == 1)
    return (lead + written[0][0]).strip(), (lead + number).strip()


def _retimed(sentence: str, root: Place, place: Place, new: Formula) -> Rewording | None:
    """A longer "within", a shorter "for", or "within" in place of a fixed step."""
    old, rule = place.formula, next(rules_in(root))
    own = place is rule.response or (place.parent is rule.response and place.index == 0)
    if not own or not new.bounds or new.bounds[1] is None or place.sign < 0:
        return None
    if (found := _DURATION.search(sentence)) and old.op is new.op:
        fits = old.bounds == (0, int(found[2])) and new.bounds[0] == 0
        return (found[0], f"{found[1]} {new.bounds[1]}{found[3]}") if fits else None
    under_next = place is not rule.response and rule.response.formula.op is Op.WEAK_NEXT
    if (found := _TIMING.search(sentence)) and (place is rule.response or under_next):
        return (
            (found[0], f"within {new.bounds[1] + under_next} ticks")
            if new.op is Op.EVENTUALLY
            else None
        )
    return None


def _is_shared(formula: Formula) -> bool:
    return all(node.op in _SHARED for node in subformulas([formula]))


def _has_template(target: Place) -> bool:
    """Whether it holds some of FRET's timing or scope too, and not just the response."""
    return not is_present(target.formula) or LAST in subformulas([target.formula])
