"""A proved weakening as an edit that keeps the rest of the user's text as it is.

Precedence, spellings and where a statement ends all depend on the dialect and on the text
around. So several ways to write the edit are tried, plainest first, and one is used only if
the edited file reads back as exactly what was proved.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from operator import eq, is_

from ltlf_ls.analysis.facts import Change, Changed, Path, Weakening
from ltlf_ls.analysis.idioms import negation, window_of_strong
from ltlf_ls.analysis.polarity import Place
from ltlf_ls.features.results.fixes.shared_text import site_of
from ltlf_ls.logic.build import rebuilt
from ltlf_ls.logic.formula import Formula, Op
from ltlf_ls.logic.templates import TEMPLATES
from ltlf_ls.logic.terms import COMPARISONS
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.formats.declare.rewriting import rewritings
from ltlf_ls.syntax.model import Edit, Span, apply_edits, insertion
from ltlf_ls.syntax.names import is_identifier, joins
from ltlf_ls.syntax.views import Conjunct, Node
from ltlf_ls.syntax.writing.printer import spell
from ltlf_ls.syntax.writing.weak_next import declare_weak_next

# What these tools read in place of `WX`.
_WEAK_NEXT = {"aaltaf": "N", "black": "wX"}
_AFTER_PREFIX = re.compile(r"(\]|\b[GHX]) $")
_WHOLE_NUMBER = re.compile(r"(?<![\w.])\d{1,9}(?![\w.])")
_MOST_NODES = 5000

_Meaning = list[tuple[Formula, bool, bool]]
"""Of each conjunct: its formula, and whether it is off and whether it is fixed."""


def written_at(conjunct: Conjunct, path: Path) -> Node | None:
    """The subformula, if it has a text that stands for nothing more, as `G[0..2!] a` does."""
    node = _node_at(conjunct, path)
    return None if node and path and node.span == conjunct.tree.at(path[:-1]).span else node


def _node_at(conjunct: Conjunct, path: Path) -> Node | None:
    """None inside ltlf2dfa's `a <-> b <-> c`, whose text has another shape than its formula."""
    node = conjunct.tree.at(path)
    return node if node.formula is Place(conjunct.formula).at(path).formula else None


def write_weakening(
    document: Document, weakening: Weakening, neighbours: Sequence[int] = ()
) -> tuple[Edit, ...] | None:
    """An exception is spelled as it is in one of the conjuncts `neighbours`, if it can be."""
    node = _node_at(document.enabled[weakening.part.member], weakening.part.path)
    change = weakening.change
    if node is None:
        return None
    listed = node.listed and len(node.operators) + 1 == len(node.children) == len(node.formula.args)
    if change.dropped is not None and not listed:
        return None
    wanted = _meaning(document, weakening.changed)
    if change.exception:
        ways = _excepting(document, site_of(node), change, neighbours)
    elif change.delayed:
        ways = _delaying(document, site_of(node), change.formula)
    else:
        arguments = _other_arguments(
            document, document.enabled[weakening.part.member], node, change
        )
        ways = chain(arguments, _ways(document, node.spelt, change))
    with_warning = None
    for edits in ways:
        edited = _edited(document, edits)
        same = _alike if change.exception else eq
        if same(_meaning(edited), wanted) and (edited.valid or not document.valid):
            ordered = tuple(sorted(edits, key=lambda edit: edit.span))
            if _complaints(edited) <= _complaints(document):
                return ordered
            with_warning = with_warning or ordered
    return with_warning


def _overlap(one: Edit, other: Edit) -> bool:
    return one.span.start < other.span.end and other.span.start < one.span.end


def means(edited: Document, document: Document, changed: Changed) -> bool:
    """Whether `edited` is the document with just those exceptions."""
    return edited.valid and _alike(_meaning(edited), _meaning(document, changed))


def _meaning(document: Document, changed: Changed = ()) -> _Meaning:
    """A question comes last, so that an edit to a definition that it uses is seen."""
    conjuncts = [*document.conjuncts, *[question.conjunct for question in document.questions]]
    new = {document.enabled[member].span: formula for member, formula in changed}
    return [(new.get(c.span, c.formula), c.off, c.fixed) for c in conjuncts]


def _alike(one: _Meaning, other: _Meaning) -> bool:
    """The same, but for how a run of `&` or of `|` is grouped, and how a comparison is negated."""
    return len(one) == len(other) and all(
        a == b or (a[1:] == b[1:] and is_(*rebuilt([a[0], b[0]], _ungrouped)))
        for a, b in zip(one, other, strict=True)
    )


def _ungrouped(node: Formula) -> Formula:
    if node.op in (Op.AND, Op.OR):
        runs = (arg.args if arg.op is node.op else [arg] for arg in node.args)
        return node.with_args(dict.fromkeys(operand for run in runs for operand in run))
    return negation(node.args[0]) if node.op is Op.NOT else node


def _complaints(document: Document) -> int:
    return sum(notice.severity != "information" for notice in document.notices)


def _edited(document: Document, edits: list[Edit]) -> Document:
    start, end = min(edit.span.start for edit in edits), max(edit.span.end for edit in edits)
    inside = [Edit(span.moved(-start), text) for span, text in edits]
    return document.edit(Span(start, end), apply_edits(document.text[start:end], inside))


def _other_arguments(
    document: Document, conjunct: Conjunct, node: Node, change: Change
) -> Iterator[list[Edit]]:
    """A bound in a definition may be one of the numbers that the conjunct passes to it."""
    old, new = node.formula.bounds, change.formula.bounds
    if old and new and node.spelt.in_definition and node.formula.op is change.formula.op:
        moves = [b - a for a, b in zip(old, new, strict=True) if a is not None and b is not None]
        for number in _WHOLE_NUMBER.finditer(document.text, *conjunct.tree.span):
            if move := max(moves, key=abs):
                yield [Edit(Span(*number.span()), str(int(number[0]) + move))]


def _ways(document: Document, node: Node, change: Change) -> Iterator[list[Edit]]:
    yield from _local_ways(document, node, change)
    if document.dialect.weak_next and not document.dialect_named:
        # The file's only `X[!]` may be going, and with it what made its bare `X` weak.
        declaring = declare_weak_next(document).edits
        for edits in _local_ways(document, node, change):
            yield [*[e for e in declaring if not any(_overlap(e, own) for own in edits)], *edits]


def _local_ways(document: Document, node: Node, change: Change) -> Iterator[list[Edit]]:
    if node.formula.op is Op.CONDITIONED:
        yield from rewritings(document, node.span, change.formula)
        return
    if change.dropped is not None:
        edits = _dropping(document.text, node, change.dropped)
        before, after = Span(node.outer.start, node.span.start), Span(node.span.end, node.outer.end)
        if len(node.children) == 2 and before.of(document.text) + after.of(document.text) == "()":
            # Nothing may be glued to what is left, as in `Ga`.
            gap = " " * document.text[before.start - 1 : before.start].isalnum()
            yield [*edits, Edit(before, gap), Edit(after, "")]
        yield edits
        return
    if change.threshold is not None:
        number = document.show(change.formula.args[change.threshold])
        span = site_of(node.children[change.threshold]).span
        yield from ([Edit(span, text)] for text in (number, f"({number})"))
        return
    if window_of_strong(node.formula) and not node.operators:
        node = node.children[0]
    for word in _spellings(document, node, change.formula) if node.operators else ():
        for around, inside in ((False, False), (True, False), (False, True), (True, True)):
            yield _respelling(document.text, node, word, change.swapped, around, inside)
            if len(node.children) == 1 or node.formula.op is Op.TEMPLATE:
                break


def _excepting(
    document: Document, node: Node, change: Change, neighbours: Sequence[int]
) -> Iterator[list[Edit]]:
    """Adds `| condition` or `& !condition`, with as few parentheses as will do."""
    assert change.exception
    joint = change.formula.op
    conditions = condition_texts(document, change.exception, neighbours)
    if joint is Op.AND:
        plain = [f"!{text}" for text in conditions if is_identifier(text)]
        conditions = plain + condition_texts(document, negation(change.exception), neighbours)
    start, end = node.span
    # Nobody should need the table of precedences to read the result.
    inner = node.spelt.span == node.span and len(node.children) > 1
    inner = inner and node.formula.op not in (joint, *COMPARISONS)
    for condition in conditions:
        mixed = ("&" if joint is Op.OR else "|") in condition and not condition.startswith("!(")
        for text in (f"({condition})", condition) if mixed else (condition, f"({condition})"):
            for inside, around in ((inner, False), (inner, True), (not inner, False)):
                glued = " " * document.text[start - 1 : start].isalnum()
                opening = "(" * (around + inside) or glued
                closing = f"{')' * inside} {joint} {text}{')' * around}"
                # `G[0..4] a` becomes `G[0..4](a | b)`, as `G a` becomes `G(a | b)`.
                gap = around and bool(_AFTER_PREFIX.search(document.text, max(start - 3, 0), start))
                edits = [Edit(Span(start - gap, start), opening), insertion(end, closing)]
                yield edits[not opening :]


def _delaying(document: Document, node: Node, new: Formula) -> Iterator[list[Edit]]:
    """Puts the operator of `new` before the subformula."""
    start, end = node.span
    for word in _spellings(document, node, new):
        if len(node.children) < 2 or node.formula.op in COMPARISONS:
            yield [insertion(start, f"{word} ")]
        yield [insertion(start, f"{word}("), insertion(end, ")")]


def condition_texts(document: Document, condition: Formula, members: Sequence[int]) -> list[str]:
    """As it is written in those conjuncts, as printed with the file's names, and without them."""
    nodes = (node for member in members for node in document.enabled[member].tree.walk())
    same = (site_of(node) for node in islice(nodes, _MOST_NODES) if node.formula is condition)
    own = islice((node.span.of(document.text) for node in same if not node.in_definition), 2)
    printed = [document.show(condition), document.show(condition, named=False)]
    return list(dict.fromkeys([*filter(str.isprintable, own), *printed]))


def _spellings(document: Document, node: Node, new: Formula) -> list[str]:
    """The one that the dialect's own tool reads comes first."""
    if new.op is Op.TEMPLATE:
        old, template = node.operators[0].of(document.text), TEMPLATES[new.name]
        count = new.bounds[0] if new.bounds else None
        shown = count is not None and (count != 1 or old[-1].isdigit())
        name = template.title if document.language == "decl" else template.name
        return [f"{name}{count if shown else ''}"]
    dialect = document.dialect
    if window := window_of_strong(new):
        return [spell(window.op, dialect, window.bounds).replace("]", "!]")]
    word = spell(new.op, dialect, new.bounds)
    if new.op is Op.WEAK_NEXT and dialect.weak_next:
        return [word.removeprefix("W"), word]
    if new.op is Op.WEAK_NEXT and not new.bounds:
        return [_WEAK_NEXT.get(dialect.name, word)]
    return [word]


def _respelling(
    text: str, node: Node, word: str, swapped: bool, around: bool, inside: bool
) -> list[Edit]:
    """With parentheses `around` the node, and `inside` it around each binary operand."""
    span = node.operators[0]
    if word[0].isalpha():
        before, after = text[span.start - 1 : span.start], text[span.end : span.end + 1]
        word = " " * joins(before, word[0]) + word + " " * joins(word[0], after)
    edits = [Edit(span, word)]
    sources = node.children[::-1] if swapped else node.children
    for slot, source in zip(node.children, sources, strict=True):
        wrap = inside and len(source.children) > 1 and source.outer == source.span
        if swapped or wrap:
            operand = source.outer.of(text)
            edits.append(Edit(slot.outer, f"({operand})" if wrap else operand))
    if around:
        edits += [insertion(node.span.start, "("), insertion(node.span.end, ")")]
    return edits


def _dropping(text: str, node: Node, index: int) -> list[Edit]:
    """Removes the operand, one operator, and the space next to them, but no comment between."""
    children = node.children
    operand = children[index].outer
    if index:
        operator = node.operators[index - 1]
        cuts = [children[index - 1].outer.end, *operator, *operand]
        gaps = cuts[0:2], cuts[2:4]
    else:
        operator = node.operators[0]
        cuts = [*operand, *operator, children[1].outer.start]
        gaps = cuts[1:3], cuts[3:5]
    if not any(text[start:end].strip() for start, end in gaps):
        return [Edit(Span(cuts[0], cuts[-1]), "")]
    return [Edit(operand, ""), Edit(operator, "")]
