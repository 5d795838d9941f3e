"""The parts of the page about what is left free: a summary, the outputs, and each mode."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import groupby

from htpy import Node, code, div, figcaption, figure, h3, li, p, span, td, th, tr, ul

from ltlf_ls.analysis.idioms import names_in
from ltlf_ls.features.prose.conjunct_names import counted, joined
from ltlf_ls.features.results.explanations.report import timeline
from ltlf_ls.features.results.freedom_words import arrow, by_part, claim, proviso, type_limit
from ltlf_ls.features.results.questions.freedom import Freedom, Leeway, Transition
from ltlf_ls.features.review.diagram import MOST_ARROWS, diagram
from ltlf_ls.features.review.review import Review, badge, grid
from ltlf_ls.logic.trace import atoms_at, values_at

_MOST_CHIPS = 24
_MOST_CIRCUMSTANCES = 6
_STATES = {
    "allowed": ("warning", "merely allowed"),
    "unsettled": ("open", "not settled"),
    "impossible": ("", "impossible"),
}
_ORDER = ("allowed", "unsettled", "demanded", "impossible")


def summary(review: Review, freedom: Freedom) -> Node:
    document = freedom.document
    if not freedom.asked:
        return p(".quiet")[_why_not_asked(review)]
    items: list[Node] = [
        li[code[name], f" {said}."] for name, pair in _pairs(freedom) if (said := claim(pair))
    ]
    for name, changes in freedom.transitions.items():
        allowed = [each for each in changes if each.state == "allowed"]
        if allowed and name not in (document.inputs or ()):
            chips: list[Node] = [
                [span(".chip")[arrow(each)], " "] for each in allowed[:_MOST_CHIPS]
            ]
            more = len(allowed) > _MOST_CHIPS and f"and {len(allowed) - _MOST_CHIPS:,} more"
            ways = f" may change in {counted(len(allowed), 'way')} that no rule asks for:"
            items.append(li[code[name], ways, div(".chips")[chips, more]])
    unsettled = freedom.open_questions
    return [
        ul(".free")[items]
        if items
        else p[
            "No output was found to be unbounded, never forbidden or never demanded, and no change"
            " of a mode to be merely allowed."
        ],
        bool(unsettled)
        and p[badge("open", "not settled"), f" {counted(unsettled, 'question')}, marked below."],
        document.inputs is None and p(".quiet")["No outputs are declared, so only modes count."],
        proviso(document) and p(".quiet")[proviso(document)],
    ]


def headline(freedom: Freedom) -> str:
    inputs = freedom.document.inputs or ()
    changes = [c for name, each in freedom.transitions.items() if name not in inputs for c in each]
    counts = {
        "output": sum(bool(claim(pair)) for _, pair in _pairs(freedom)),
        "change": sum(each.state == "allowed" for each in changes),
    }
    found = joined([counted(number, noun) for noun, number in counts.items() if number])
    return found or "Nothing found"


def _why_not_asked(review: Review) -> str:
    document = review.findings.document
    if document.exclusive:
        return "Not asked: a Declare model has no outputs and no modes."
    if review.status.state != "consistent":
        return "Not asked: it takes a specification that is known to be consistent."
    advice = " Declare them with @input and @output." * document.editable
    return f"Not asked: no name is known to be an output or a mode.{advice}"


def _pairs(freedom: Freedom) -> Iterator[tuple[str, list[Leeway]]]:
    """Numbers first: no bound at all is the graver omission."""
    leeways = sorted(freedom.leeways, key=lambda leeway: leeway.domain is None)
    return ((name, list(pair)) for name, pair in groupby(leeways, lambda leeway: leeway.name))


def outputs(review: Review, freedom: Freedom) -> Node:
    if not freedom.asked or not freedom.leeways:
        return None
    rows: dict[bool, list[Node]] = {False: [], True: []}
    for name, (up, down) in _pairs(freedom):
        cells = [td[_obstacles(review, leeway)] for leeway in (down, up)]
        rows[up.domain is None].append(tr[th(scope="row")[code[name]], cells])
    return [
        grid("outputs", ["Boolean", "Demanded by", "Forbidden by"], rows[True]),
        grid("outputs", ["Number", "Limited from below by", "Limited from above by"], rows[False]),
    ]


def _obstacles(review: Review, leeway: Leeway) -> Node:
    asking, testing = by_part(leeway)
    partly = bool(leeway.free and leeway.obstacles)
    return [
        leeway.free and div[badge("warning", leeway.kind.replace("-", " ")), _as_when(leeway)],
        leeway.free is None and div[badge("open", "not settled")],
        div[type_limit(leeway)],
        div[partly and bool(asking) and span(".quiet")["at other times: "], review.rules(asking)],
        bool(testing) and div[span(".quiet")["as a condition: "], review.rules(testing)],
        bool(leeway.doubtful) and div[span(".quiet")["perhaps: "], review.rules(leeway.doubtful)],
    ]


def _as_when(leeway: Leeway) -> Node:
    """What else its rules speak of, at the step of a trace where a number is furthest out."""
    names = names_in(conjunct.formula for conjunct in leeway.obstacles)
    names = [name for name in names if name != leeway.name]
    if not leeway.trace or not 0 < len(names) <= _MOST_CIRCUMSTANCES:
        return None
    step = max(leeway.trace, key=lambda s: leeway.sign * Fraction(values_at(s)[leeway.name]))
    [values], true = timeline((step,), (), None, "").values, atoms_at(step)
    said = [f"{n}\xa0=\xa0{values[n]}" if n in values else "!" * (n not in true) + n for n in names]
    return [" as when ", code[", ".join(said)]]


def modes(review: Review, freedom: Freedom) -> Node:
    """An input gets no diagram if it may change as it likes, which is what inputs do."""
    inputs = freedom.document.inputs or ()
    return [
        _mode(review, freedom, name, changes)
        for name, changes in freedom.transitions.items()
        if freedom.asked and (name not in inputs or any(c.state != "allowed" for c in changes))
    ]


def _mode(review: Review, freedom: Freedom, name: str, changes: Sequence[Transition]) -> Node:
    values, arrows = freedom.modes[name].values, [each for each in changes if each.possible]
    picture = p(".quiet")[f"With {counted(len(arrows), 'change')}, it is too large to draw."]
    if max(len(arrows), len(values)) <= MOST_ARROWS:
        picture = figure(".diagram")[diagram(name, values, arrows), _legend(changes)]
    # Changes to one value share a row, if all else is said of them alike.
    alike: defaultdict[object, list[Transition]] = defaultdict(list)
    for each in sorted(changes, key=lambda each: _ORDER.index(each.state)):
        alike[each.change.new, each.possible, each.complete, *each.demanded_by].append(each)
    rows = [
        tr[
            td[code[", ".join([each.change.old for each in same])]],
            td[code[same[0].change.new]],
            td[_demands(review, same[0])],
        ]
        for same in alike.values()
    ]
    is_input = name in (freedom.document.inputs or ())
    return [
        h3["How ", is_input and "the input ", code[name], " can change"],
        picture,
        grid("changes", ["From", "To", "Asked for by"], rows),
    ]


def _demands(review: Review, transition: Transition) -> Node:
    if transition.state == "demanded":
        more = not transition.complete and [" ", badge("open", "perhaps others")]
        return [review.rules(transition.demanded_by), more]
    doubt = transition.possible is None and " whether it can happen"
    return [badge(*_STATES[transition.state]), doubt]


def _legend(changes: Sequence[Transition]) -> Node:
    drawn = {each.state for each in changes if each.possible}
    meanings = {
        "demanded": "a rule asks for it",
        "allowed": "merely allowed",
        "unsettled": "possible, but who asks is not settled",
    }
    missing = sum(each.possible is None for each in changes)
    return figcaption[
        [span(class_=["key", state])[words] for state, words in meanings.items() if state in drawn],
        bool(missing) and f"{counted(missing, 'change')} not settled, and not drawn.",
    ]
