"""The whole page. It draws every kind of finding alike, from its outcome's words and report."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from importlib.resources import files

import htpy as h
from htpy import Node
from markupsafe import Markup

from ltlf_ls.features.prose.conjunct_names import counted, excerpt, requirement_noun
from ltlf_ls.features.prose.english import describe, describe_conjunct
from ltlf_ls.features.results.finding import Finding
from ltlf_ls.features.results.groups import Group
from ltlf_ls.features.results.outcome import Outcome
from ltlf_ls.features.results.plan import SOLVER_LINTS
from ltlf_ls.features.results.questions.conflicts import CAUSES
from ltlf_ls.features.results.questions.freedom import Freedom
from ltlf_ls.features.review import free
from ltlf_ls.features.review.coverage import coverage
from ltlf_ls.features.review.reports import sections
from ltlf_ls.features.review.review import Review, badge, capitalised, grid
from ltlf_ls.logic.build import replaced
from ltlf_ls.logic.formula import atom
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.views import Conjunct
from ltlf_ls.version import __version__
from ltlf_ls.worker.wire import Ended

_POLICY = "default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'"
_FOOTER = (
    "Traces are finite. In a timeline, a bar is true, a line is false, and a blank may be anything."
    f" Made by ltlf {__version__}."
)
_LONGEST_FORMULA = 1500
_MOST_NOTES = 200
_MOST_LINKS = 12
_GRAVITY = ("error", "warning", "hint", None)
_TONES = {"error": "error", "warning": "warning", None: "good"}


def page(title: str, reviews: Sequence[Review]) -> str:
    """Several reviews are the components of one file."""
    placed = [review._replace(prefix=f"c{at}-") for at, review in enumerate(reviews, 1)]
    style = files(__package__).joinpath("page.css").read_text("utf-8")
    whole = h.html(lang="en")[
        h.head[
            h.meta(charset="utf-8"),
            h.meta(http_equiv="Content-Security-Policy", content=_POLICY),
            h.meta(name="viewport", content="width=device-width, initial-scale=1"),
            h.title[title],
            h.style[Markup(style)],
        ],
        h.body[
            h.main[len(placed) > 1 and _components(title, placed), list(map(_article, placed))],
            h.footer[_FOOTER],
        ],
    ]
    # A path or a JSON export can hold half of a surrogate pair, which no encoding has.
    return f"{whole}\n".encode(errors="replace").decode()


def _components(title: str, reviews: Sequence[Review]) -> Node:
    rows = [
        h.tr[
            h.th(scope="row")[h.a(href=f"#{review.anchor('top')}")[review.title]],
            h.td[h.span(class_=["dot", _tone(review)]), review.status.message],
        ]
        for review in reviews
    ]
    return h.header[h.h1[title], grid("components", ["Component", "Result"], rows)]


def _article(review: Review) -> Node:
    document, freedom = review.findings.document, Freedom.among(review.findings)
    noun = requirement_noun(document)
    news = [("Left free", free.summary(review, freedom)), ("Findings", _findings(review))]
    parts = {
        "Verdicts": _verdicts(review),
        **dict(reversed(news) if _tone(review) == "error" else news),
        "Modes": free.modes(review, freedom),
        "Outputs": free.outputs(review, freedom),
        "Names": _names(review),
        f"{noun.title()}s": _requirements(review),
        "Coverage": coverage(review),
        "Explanations": list(_explanations(review)),
    }
    shown = [(review.anchor("part", at), *part) for at, part in enumerate(parts.items()) if part[1]]
    return h.article(id=review.anchor("top"))[
        h.header[
            h.p(".kicker")[f"Specification report · {counted(len(document.enabled), noun)}"],
            h.h1[review.title],
            h.p(class_=["status", _tone(review)])[review.status.message],
            h.nav[[h.a(href=f"#{anchor}")[heading] for anchor, heading, _ in shown]],
        ],
        [h.section(id=anchor)[h.h2[heading], body] for anchor, heading, body in shown],
    ]


def _tone(review: Review) -> str:
    findings, state = review.findings, review.status.state
    if state in ("inconsistent", "partial", "invalid") or findings.faulty:
        return "error"
    warned = any(diagnostic.severity == "warning" for diagnostic in review.diagnostics)
    return "warning" if state != "consistent" or warned or findings.unfinished else "good"


def _verdicts(review: Review) -> Node:
    findings, freedom = review.findings, Freedom.among(review.findings)
    asked = [o for o in findings.outcomes.values() if o.asked and not o.aside]
    rows = [_verdict(o, _answer(o), o.unfinished or bool(o.failure)) for o in asked]
    if freedom.asked:
        rows.append(_verdict(freedom, free.headline(freedom), bool(freedom.open_questions)))
    unasked = []
    if not findings.conflicts.wishes.lints.intersection(SOLVER_LINTS):
        unasked.append("The lints were not run.")
    if findings.document.inputs is None and not findings.document.exclusive:
        unasked.append("No inputs are declared, so dead ends were not looked for.")
    if review.status.state != "consistent":
        unasked = ["Most questions are only asked of a specification that is consistent."]
    elif not any(outcome.kind == "run" for outcome in asked):
        unasked.append("No runs are accepted, so there is no coverage.")
    return [
        grid("verdicts", ["Question", "Answer", "How far"], rows),
        unasked and h.p(".quiet")[" ".join(unasked)],
    ]


def _answer(outcome: Outcome) -> str:
    said = [*outcome.tally, outcome.progress]
    if not outcome.tally and outcome.findings:
        counts = Counter(
            (w.state, w.severity or "note") for w in map(outcome.words, outcome.findings)
        )
        said[:0] = [
            f"{n} {state}" if state else counted(n, noun) for (state, noun), n in counts.items()
        ]
    nothing = f"no {outcome.noun}{' found' * outcome.unfinished}"
    return capitalised(", ".join(filter(None, said)) or nothing)


def _verdict(outcome: Outcome, answer: str, unfinished: bool) -> Node:
    lost = [end.reason for end in outcome.facts_of(Ended) if end.reason != "done"]
    cause = CAUSES.get(lost[-1] if lost else outcome.stopped_by, "gave up")
    extent = [badge("open", "not settled"), f" {cause}"] if unfinished else badge("", "complete")
    faulty = any(outcome.words(finding).severity == "error" for finding in outcome.findings)
    question = capitalised(outcome.search.removeprefix("the "))
    return h.tr[h.th(scope="row")[question], h.td(class_={"error": faulty})[answer], h.td[extent]]


def _findings(review: Review) -> Node:
    """Faults first, and then the diagnostics that no finding stands for."""
    parts: list[tuple[int, list[Node]]] = []
    for outcome in review.findings.outcomes.values():
        grouped = {finding.number for group in outcome.groups for finding in group.findings}
        alone = [Group((), (f,)) for f in outcome.findings if f.number not in grouped]
        for _, findings, headline in [*outcome.groups, *alone]:
            own = [_finding(review, outcome, finding, bool(headline)) for finding in findings]
            heading = headline and h.tr(".group")[h.th(colspan=3)[headline]]
            parts.append((_GRAVITY.index(outcome.words(findings[0]).severity), [heading, own]))
    rows: list[Node] = [part for _, part in sorted(parts, key=lambda part: part[0])]
    codes = {outcome.words(finding).code for outcome, finding in review.findings}
    notes = [each for each in review.diagnostics if each.code not in codes]
    for severity, _, span, message, *_ in notes[:_MOST_NOTES]:
        line, _ = review.findings.document.lines.position(span.start)
        place = h.th(scope="row")[f"Line {line + 1}" if span.end else "The file"]
        kind = badge(_TONES.get(severity, ""), severity.replace("information", "note"))
        rows.append(h.tr[place, h.td[kind], h.td[_with_code(message)]])
    if len(notes) > _MOST_NOTES:
        rows.append(h.tr[h.td(colspan=3)[f"{len(notes) - _MOST_NOTES:,} more are not shown."]])
    return rows and h.table(".grid.findings")[h.tbody[rows]]


def _finding(review: Review, outcome: Outcome, finding: Finding, grouped: bool) -> Node:
    words = outcome.words(finding)
    return h.tr(class_={"grouped": grouped})[
        h.th(scope="row")[review.finding(outcome, finding)],
        h.td[badge(_TONES.get(words.severity, ""), words.state or words.severity or "holds")],
        h.td[words.message.removeprefix(f"{words.label}: ")],
    ]


def _with_code(message: str) -> Node:
    """The parser's messages put the file's text in backticks."""
    parts = re.split("`([^`]+)`", message)
    return [h.code[part] if at % 2 else part for at, part in enumerate(parts)]


def _names(review: Review) -> Node:
    """What is declared, since the reader may not have the file."""
    alike: defaultdict[str, list[str]] = defaultdict(list)
    for name, meaning in review.findings.document.names.items():
        if meaning.kind != "value":
            parameters = f"({', '.join(meaning.parameters)})" * bool(meaning.parameters)
            alike[meaning.summary].append(name + parameters)
    rows = [
        h.tr[h.th(scope="row")[h.code[", ".join(names)]], h.td[excerpt(summary, _LONGEST_FORMULA)]]
        for summary, names in alike.items()
    ]
    return grid("names", ["Name", "Is"], rows)


def _requirements(review: Review) -> Node:
    document = review.findings.document
    about: defaultdict[Conjunct, list[tuple[Outcome, Finding]]] = defaultdict(list)
    for outcome, finding in review.findings:
        for conjunct in filter(None, dict.fromkeys([finding.subject, *finding.members])):
            about[conjunct].append((outcome, finding))
    marked = [(c, "disabled" if c.off else "assumed" * c.fixed) for c in document.conjuncts]
    marked += [(asked, kind.replace("assert", "assertion")) for kind, asked in document.questions]
    rules = [_requirement(review, conjunct, mark, about[conjunct]) for conjunct, mark in marked]
    return h.div(".rules")[rules] if rules else None


def _requirement(
    review: Review, conjunct: Conjunct, mark: str, found: list[tuple[Outcome, Finding]]
) -> Node:
    document = review.findings.document
    line, _ = document.lines.position(conjunct.span.start)

    def chip(outcome: Outcome, finding: Finding) -> Node:
        words = outcome.words(finding)
        tone = _TONES.get(words.severity, "")
        state = words.state and f": {words.state}"
        return [h.span(class_=["badge", tone])[review.finding(outcome, finding), state], " "]

    more = len(found) > _MOST_LINKS and f"and {len(found) - _MOST_LINKS:,} more"
    anchor = review.anchor("rule", conjunct.span.start)
    title = conjunct.label or f"Line {line + 1}"
    # An export's formula is generated from its sentence, and is no use to a reader.
    written = document.editable or not conjunct.sentence
    return h.div(id=anchor, class_=["rule", {"off": conjunct.off}])[
        h.div[
            h.h3[[[word, h.wbr] for word in re.split("(?<=_)", title)]],
            conjunct.label and document.editable and h.div(".quiet")[f"line {line + 1}"],
            mark and badge("", mark),
        ],
        h.div[
            conjunct.sentence and h.p(".sentence")[conjunct.sentence],
            written and h.p[h.code[excerpt(conjunct.text, _LONGEST_FORMULA)]],
            h.p(".english")[_english(document, conjunct)],
            bool(found) and h.p[[chip(*each) for each in found[:_MOST_LINKS]], more],
        ],
    ]


def _english(document: Document, conjunct: Conjunct) -> str:
    """A condition that has a name keeps it, since the page lists the definitions."""
    named = {f: atom(name) for name, f in document.shorthands([conjunct.formula]).items()}
    if named and conjunct.formula not in named:
        return describe(*replaced([conjunct.formula], named))
    return describe_conjunct(conjunct, events=document.exclusive)


def _explanations(review: Review) -> Iterator[Node]:
    for key, report in review.reports.items():
        yield h.div(".explanation", id=review.anchor(*key))[
            h.h3[report.title], sections(report.sections)
        ]
