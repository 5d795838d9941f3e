"""What is said of an output, in a hover and on the page for reviewers."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import filterfalse
from typing import TYPE_CHECKING

from ltlf_ls.analysis.idioms import names_in
from ltlf_ls.analysis.polarity import Place
from ltlf_ls.analysis.triggers import rules_in
from ltlf_ls.features.prose.conjunct_names import counted, joined, requirement_noun
from ltlf_ls.features.results.findings import Findings
from ltlf_ls.features.results.questions.freedom import Freedom, Leeway, Transition, end_of
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.writing.printer import show_number

if TYPE_CHECKING:
    from ltlf_ls.syntax.views import Conjunct

_MOST_CHANGES = 12
_CLAIMS = {
    ("never-forbidden",): "is never forbidden, so it may be true at any step, for no reason",
    ("never-demanded",): "is never demanded, so it may stay false, whatever happens",
    ("never-forbidden", "never-demanded"): "is never demanded and never forbidden",
    ("unbounded-above",): "has no upper bound, so at some steps it may be any amount higher",
    ("unbounded-below",): "has no lower bound, so at some steps it may be any amount lower",
    ("unbounded-above", "unbounded-below"): "has no bounds, so at some steps it may be any amount"
    " higher, and at some any amount lower",
}


def claim(leeways: Sequence[Leeway]) -> str:
    """To follow the output's name. Empty unless it is left free."""
    ruled = any(leeway.obstacles or leeway.doubtful for leeway in leeways)
    kinds = tuple([leeway.kind for leeway in leeways if leeway.free])
    return _CLAIMS.get(
        kinds, "" if ruled else "is in no rule, so it may have any value of its type"
    )


def proviso(document: Document) -> str:
    if not document.left_out:
        return ""
    left_out = counted(document.left_out, requirement_noun(document))
    return f"This does not count the {left_out} that could not be checked."


def arrow(transition: Transition) -> str:
    return f"{transition.change.old} → {transition.change.new}"


def type_limit(leeway: Leeway) -> str:
    if leeway.domain is None or (end := end_of(leeway.domain, leeway.sign)) is None:
        return ""
    return f"its type (at {'most' if leeway.sign > 0 else 'least'} {show_number(Fraction(end))})"


def by_part(leeway: Leeway) -> tuple[list[Conjunct], list[Conjunct]]:
    """The obstacles that have the output in what they ask for, and those that only test it."""

    def asks(conjunct: Conjunct) -> bool:
        responses = [rule.response.formula for rule in rules_in(Place(conjunct.formula))]
        return leeway.name in names_in(responses)

    return list(filter(asks, leeway.obstacles)), list(filterfalse(asks, leeway.obstacles))


def about_output(findings: Findings, name: str) -> list[str]:
    """From what is known by now. A broken statement might be about any output."""
    freedom, document = Freedom.among(findings), findings.document
    if not document.valid or name not in freedom.outputs:
        return []
    said = _about_mode(freedom, name) if name in freedom.modes else _about_leeway(freedom, name)
    return list(filter(None, [*said, proviso(document)]))


def _about_leeway(freedom: Freedom, name: str) -> Iterator[str]:
    up, down = freedom.leeways_of(name)
    verbs = ("Limited from below", "Limited from above") if up.domain else ("Demanded", "Forbidden")
    for verb, leeway in zip(verbs, (down, up), strict=True):
        yield f"{verb} {_by_whom(freedom, leeway)}."
    if free := claim([up, down]):
        yield f"Left free: it {free}."
    if None in (up.free, down.free):
        yield f"Whether it is {'otherwise ' * bool(free)}left free {_not_known(freedom)}."
    elif not free:
        yield "It is not left wholly free."


def _by_whom(freedom: Freedom, leeway: Leeway) -> str:
    listed, (asking, testing) = freedom.names.listed, by_part(leeway)
    sure = [type_limit(leeway), listed(asking), testing and f"the condition of {listed(testing)}"]
    parts = [f"by {part}" for part in sure if part]
    parts += [f"perhaps by {listed(leeway.doubtful)}"] * bool(leeway.doubtful)
    return ", and ".join(parts) or "by no rule"


def _about_mode(freedom: Freedom, name: str) -> Iterator[str]:
    changes = freedom.transitions[name]
    allowed = [arrow(each) for each in changes if each.state == "allowed"]
    unsettled = sum(each.state == "unsettled" for each in changes)
    demanded = [each for each in changes if each.state == "demanded"]
    if demanded:
        rules = sorted({r for each in demanded for r in each.demanded_by}, key=lambda r: r.span)
        yield f"{counted(len(demanded), 'change')} demanded, by {freedom.names.listed(rules)}."
    if impossible := sum(each.state == "impossible" for each in changes):
        yield f"{counted(impossible, 'change')} forbidden."
    if len(allowed) > _MOST_CHANGES:
        allowed[_MOST_CHANGES - 1 :] = [counted(len(allowed) - _MOST_CHANGES + 1, "other")]
    if allowed:
        yield f"Left free: no rule asks for {joined(allowed)}."
    if unsettled:
        yield f"Whether {counted(unsettled, 'change')} can happen unasked {_not_known(freedom)}."
    elif not allowed:
        yield "Some rule asks for each change that can happen."


def _not_known(freedom: Freedom) -> str:
    if not freedom.asked:
        return "is known once the file is found consistent"
    return "is being worked out" if freedom.running else "was not settled"
