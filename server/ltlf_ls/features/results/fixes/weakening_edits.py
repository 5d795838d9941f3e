"""A proved weakening as an edit that keeps the rest of the user's text as it is.

Precedence, spellings and where a statement ends all depend on the dialect and on the text
around. So several ways to write the edit are tried, plainest first, and one is used only if
the edited file reads back as exactly what was proved.
"""

from __future__ import annotations

from collections.abc import Iterator

from ltlf_ls.analysis.facts import Change, Path, Weakening
from ltlf_ls.logic.formula import Formula, Op
from ltlf_ls.logic.templates import TEMPLATES
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.model import Edit, Span, apply_edits, insertion
from ltlf_ls.syntax.names import joins
from ltlf_ls.syntax.views import Conjunct, Node
from ltlf_ls.syntax.writing.printer import spell
from ltlf_ls.syntax.writing.weak_next import declare_weak_next

# What these tools read in place of `WX`.
_WEAK_NEXT = {"aaltaf": "N", "black": "wX"}


def written_at(conjunct: Conjunct, path: Path) -> Node | None:
    """None inside ltlf2dfa's `a <-> b <-> c`, whose text has another shape than its formula."""
    formula = conjunct.formula
    for index in path:
        formula = formula.args[index]
    node = conjunct.tree.at(path)
    return node if node.formula is formula else None


def write_weakening(document: Document, weakening: Weakening) -> tuple[Edit, ...] | None:
    conjunct = document.enabled[weakening.part.member]
    node = written_at(conjunct, weakening.part.path)
    if node is None or (node.formula.op is Op.AND and not node.is_conjunction):
        return None
    wanted = _meaning(document)
    wanted[document.conjuncts.index(conjunct)] = weakening.result, False, conjunct.fixed
    with_warning = None
    for edits in _ways(document, node, weakening.change):
        edited = _edited(document, edits)
        if _meaning(edited) == wanted and (edited.valid or not document.valid):
            ordered = tuple(sorted(edits, key=lambda edit: edit.span))
            if _complaints(edited) <= _complaints(document):
                return ordered
            with_warning = with_warning or ordered
    return with_warning


def _overlap(one: Edit, other: Edit) -> bool:
    return one.span.start < other.span.end and other.span.start < one.span.end


def _meaning(document: Document) -> list[tuple[Formula, bool, bool]]:
    return [(conjunct.formula, conjunct.off, conjunct.fixed) for conjunct in document.conjuncts]


def _complaints(document: Document) -> int:
    return sum(notice.severity != "information" for notice in document.notices)


def _edited(document: Document, edits: list[Edit]) -> Document:
    start, end = min(edit.span.start for edit in edits), max(edit.span.end for edit in edits)
    inside = [Edit(span.moved(-start), text) for span, text in edits]
    return document.edit(Span(start, end), apply_edits(document.text[start:end], inside))


def _ways(document: Document, node: Node, change: Change) -> Iterator[list[Edit]]:
    yield from _local_ways(document, node, change)
    if document.dialect.weak_next and not document.dialect_named:
        # The file's only `X[!]` may be going, and with it what made its bare `X` weak.
        declaring = declare_weak_next(document).edits
        for edits in _local_ways(document, node, change):
            yield [*[e for e in declaring if not any(_overlap(e, own) for own in edits)], *edits]


def _local_ways(document: Document, node: Node, change: Change) -> Iterator[list[Edit]]:
    if change.dropped is not None:
        edits = _dropping(document.text, node, change.dropped)
        before, after = Span(node.outer.start, node.span.start), Span(node.span.end, node.outer.end)
        if len(node.children) == 2 and before.of(document.text) + after.of(document.text) == "()":
            # Nothing may be glued to what is left, as in `Ga`.
            gap = " " * document.text[before.start - 1 : before.start].isalnum()
            yield [*edits, Edit(before, gap), Edit(after, "")]
        yield edits
        return
    for word in _spellings(document, node, change.formula):
        for around, inside in ((False, False), (True, False), (False, True), (True, True)):
            yield _respelling(document.text, node, word, change.swapped, around, inside)
            if len(node.children) == 1 or node.formula.op is Op.TEMPLATE:
                break


def _spellings(document: Document, node: Node, new: Formula) -> list[str]:
    """The one that the dialect's own tool reads comes first."""
    if new.op is Op.TEMPLATE:
        old, template = node.operators[0].of(document.text), TEMPLATES[new.name]
        count = new.bounds[0] if new.bounds else None
        shown = count is not None and (count != 1 or old[-1].isdigit())
        name = template.title if document.language == "decl" else template.name
        return [f"{name}{count if shown else ''}"]
    dialect = document.dialect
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
