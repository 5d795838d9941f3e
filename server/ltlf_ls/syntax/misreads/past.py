"""Past operators that no future one is above. At the first step they have no past to look at."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator

from ltlf_ls.logic.formula import Op
from ltlf_ls.logic.operators import PAST
from ltlf_ls.syntax.model import Edit, Fix, Notice, Span, insertion
from ltlf_ls.syntax.names import shown
from ltlf_ls.syntax.parser.forms import Form
from ltlf_ls.syntax.parser.piece import FormulaPiece
from ltlf_ls.syntax.pieces import Tree

OPERATORS = PAST | {Op.ROSE, Op.FELL}
_MOST_TRIED = 20  # of the formulas around a past operator, as the one that its fix wraps
_CONNECTIVES = frozenset(
    [Op.NOT, Op.AND, Op.OR, Op.XOR, Op.IMPLIES, Op.IFF, Op.EXACTLY_ONE, Op.AT_MOST_ONE]
)


def warnings(piece: FormulaPiece) -> Iterator[Notice]:
    roots = [part.tree for part in piece.held]
    # Without a label, one formula is several conjuncts, and all belong at the same step.
    if (
        piece.tree
        and not piece.marked
        and not piece.question
        and not _looks_ahead(piece, piece.tree)
    ):
        roots = [piece.tree]
    for root in roots:
        if path := _first_past(root):
            span = Span(*path[-1].operators[:2])
            about_the_past = next(
                (tree for tree in path if not _looks_ahead(piece, tree)), path[-1]
            )
            yield _warning(span, shown(span.of(piece.source)), about_the_past)


def warnings_through_definitions(root: Tree, source: str) -> Iterator[Notice]:
    """For a resolved tree, whose text may not show the past operator."""
    stack = [(root, root)]
    while stack:
        tree, site = stack.pop()
        site = site if site.via == () and site.children[0].home else tree
        if tree.written in OPERATORS:
            span = Span(site.start, site.end)
            yield _warning(span, f"`{tree.written}` in {shown(span.of(source))}", site)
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


def _first_past(root: Tree) -> list[Tree]:
    """The path from `root` down to it, if there is one."""
    stack, path = [(root, 0)], [root]
    while stack:
        tree, depth = stack.pop()
        path[depth:] = [tree]
        if _op(tree) in OPERATORS:
            return path if depth < _MOST_TRIED else [root, *path[-_MOST_TRIED:]]
        if _op(tree) in _CONNECTIVES:
            stack += [(child, depth + 1) for child in reversed(tree.children)]
    return []


def _looks_ahead(piece: FormulaPiece, tree: Tree) -> bool:
    first, last = (bisect_left(piece.starts, offset) for offset in (tree.start, tree.end))
    words = (
        one for one in piece.lexemes[first:last] if one.terminal in ("PREFIX", "BINARY", "CALL")
    )
    return any(word.op not in OPERATORS and word.op not in _CONNECTIVES for word in words)


def _inside(root: Tree, opening: str, grouped: bool) -> tuple[Edit, Edit]:
    extra = grouped and (len(root.children) > 1 or (root.via == () and not root.children[0].home))
    return insertion(root.start, opening + "(" * extra), insertion(root.end, ")" + ")" * extra)
