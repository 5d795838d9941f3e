"""Past operators that no future one is above. At the first step they have no past to look at."""

from __future__ import annotations

from collections.abc import Iterator

from ltlf_ls.logic.formula import Op
from ltlf_ls.syntax.formats.dialects import PAST
from ltlf_ls.syntax.model import Edit, Fix, Notice, Span, insertion
from ltlf_ls.syntax.names import shown
from ltlf_ls.syntax.parser.forms import Form
from ltlf_ls.syntax.parser.piece import FormulaPiece
from ltlf_ls.syntax.pieces import Tree

OPERATORS = frozenset([*PAST.values(), Op.ROSE, Op.FELL])
_CONNECTIVES = frozenset(
    [Op.NOT, Op.AND, Op.OR, Op.XOR, Op.IMPLIES, Op.IFF, Op.EXACTLY_ONE, Op.AT_MOST_ONE]
)


def warnings(piece: FormulaPiece) -> Iterator[Notice]:
    roots = [part.tree for part in (piece.question[1:] if piece.question else piece.parts)]
    found = [tree for root in roots if (tree := _first_past(root))]
    if not found:
        return
    # Without a label, one formula is several conjuncts, and all belong at the same step.
    whole = piece.tree if piece.tree and not piece.marked and not _looks_ahead(piece) else None
    for tree in found[:1] if whole else found:
        root = whole or next(root for root in roots if root.start <= tree.start < root.end)
        span = Span(*tree.operators[:2])
        yield _warning(span, shown(span.of(piece.source)), root)


def warnings_through_definitions(root: Tree, source: str) -> Iterator[Notice]:
    """For a resolved tree, whose text may not show the past operator."""
    stack = [(root, root)]
    while stack:
        tree, site = stack.pop()
        site = site if site.via == () and site.children[0].home else tree
        if tree.written in OPERATORS:
            span = Span(site.start, site.end)
            yield _warning(span, f"`{tree.written}` in {shown(span.of(source))}", root)
            return
        if tree.via == () or tree.written in _CONNECTIVES:
            stack += [(child, site) for child in reversed(tree.children)]


def _warning(span: Span, subject: str, root: Tree) -> Notice:
    message = (
        f"{subject} is under no future operator, so it is read at the first step, where there is"
        " no past. Tools for pure-past formulas read it at the last."
    )
    at_last = Fix("Read it at the last step", _inside(root, "F(last & ", grouped=True))
    always = Fix("Require it at every step", _inside(root, "G(", grouped=False))
    return Notice("warning", "past-at-start", span, message, (at_last, always))


def _op(tree: Tree) -> Op | None:
    return tree.lexeme.op if isinstance(tree, Form) else tree.written


def _first_past(root: Tree) -> Tree | None:
    stack = [root]
    while stack:
        tree = stack.pop()
        if _op(tree) in OPERATORS:
            return tree
        if _op(tree) in _CONNECTIVES:
            stack += reversed(tree.children)
    return None


def _looks_ahead(piece: FormulaPiece) -> bool:
    temporal = (
        lexeme for lexeme in piece.lexemes if lexeme.terminal in ("PREFIX", "BINARY", "CALL")
    )
    return any(lexeme.op not in OPERATORS and lexeme.op not in _CONNECTIVES for lexeme in temporal)


def _inside(root: Tree, opening: str, grouped: bool) -> tuple[Edit, Edit]:
    extra = grouped and (len(root.children) > 1 or (root.via == () and not root.children[0].home))
    return insertion(root.start, opening + "(" * extra), insertion(root.end, ")" + ")" * extra)
