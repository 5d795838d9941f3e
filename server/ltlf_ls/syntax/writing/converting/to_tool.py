"""A specification for another tool: Boolean, fully parenthesised, and in only its operators."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from itertools import count

from ltlf_ls.logic.build import rebuilt
from ltlf_ls.logic.formula import TRUE, Formula, Op, atom_names, make, subformulas
from ltlf_ls.logic.operators import FUTURE, PAST, STEPS
from ltlf_ls.logic.sugar import desugar, unfold
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.formats.dialects import Dialect
from ltlf_ls.syntax.model import Span
from ltlf_ls.syntax.names import shown
from ltlf_ls.syntax.parser.lexicon import Lexicon
from ltlf_ls.syntax.writing.converting.booleans import Booleans, has_booleans
from ltlf_ls.syntax.writing.converting.common import (
    InexpressibleError,
    check_size,
    distinct,
    one_activity_a_step,
    plain_formulas,
)
from ltlf_ls.syntax.writing.converting.tools import (
    TOOLS,
    at_last_step,
    for_mltl,
    native,
    unfold_named,
    without_rose,
)
from ltlf_ls.syntax.writing.printer import between, show, spell, unroll

_LOOKS_BACK = PAST | {Op.ROSE, Op.FELL}
_LOOKS_AHEAD = FUTURE | {Op.LAST}
_ENDLESS = (FUTURE | PAST) - STEPS


def write_for_tool(document: Document, dialect: Dialect) -> str:
    tool, formulas = TOOLS[dialect.name], _boolean(document, dialect.name)
    lexicon, renamed = Lexicon(dialect), _new_names(formulas, dialect)
    atoms = {name: _spell(name, lexicon) or renamed[name] for name in atom_names(formulas)}

    def layout(node: Formula) -> Sequence[Formula | str]:
        word = atoms[node.name] if node.op is Op.ATOM else tool.operators[node.op]
        word = spell(node.op, dialect, node.bounds) if node.bounds else word
        if len(node.args) > 1:
            return ["(", *between(f" {word} ", [[arg] for arg in node.args]), ")"]
        if node.op in (Op.AND, Op.OR):
            return node.args
        if node.args and len(node.args[0].args) < 2:
            return [f"{word}(", node.args[0], ")"]
        return [word, *node.args]

    roots = _in_its_operators(formulas, document, dialect) or [TRUE]
    check_size(roots, layout)
    texts = ["".join(unroll(root, layout)) for root in roots]
    if dialect.name != "mus2muc":
        return tool.joiner.join(texts) + tool.ending
    labels = [conjunct.label for conjunct in document.enabled]
    labels += [None] * (len(texts) - len(labels))
    wanted = [
        re.sub(r"\W", "_", name or f"c{n}", flags=re.ASCII) for n, name in enumerate(labels, 1)
    ]
    pairs = zip(distinct(wanted), texts, strict=True)
    return "".join(f"{name} := {text};\n" for name, text in pairs)


def new_names(document: Document, dialect: Dialect) -> dict[str, str]:
    return _new_names(_boolean(document, dialect.name), dialect)


def _boolean(document: Document, tool: str) -> list[Formula]:
    """A formula for each enabled conjunct, and then the background."""
    formulas = plain_formulas(document.enabled)
    if culprit := next((node for node in subformulas(formulas) if not has_booleans(node)), None):
        check_size([culprit], lambda node: [node.name, *node.args])
        message = (
            f"{tool} has no arithmetic, so it cannot express {shown(show(culprit))}. Only sets, and"
            " a variable compared with a number, can be written as Booleans."
        )
        raise InexpressibleError(message, _place(document, lambda node: node is culprit)[0])
    booleans = Booleans(atom_names(formulas))
    formulas = rebuilt(formulas, booleans.replace)
    if exclusive := one_activity_a_step(document):
        formulas.append(make(Op.ALWAYS, exclusive))
    return formulas + booleans.background()


def _in_its_operators(formulas: list[Formula], source: Document, dialect: Dialect) -> list[Formula]:
    tool = TOOLS[dialect.name]
    if dialect.mltl_bounds:
        return _bounded(formulas, source)
    if Op.ONCE not in tool.operators:
        formulas = list(map(without_rose, formulas))
    done: dict[Formula, Formula] = {}
    formulas = [desugar(formula, done) for formula in formulas]
    if dialect.at_last_step:
        formulas = _pure_past(formulas, source)
    elif Op.ONCE not in tool.operators and _uses(formulas, PAST):
        ahead = subformulas(without_rose(conjunct.formula) for conjunct in source.enabled)
        span, word = _place(source, {node for node in ahead if node.op in _LOOKS_BACK}.__contains__)
        message = f"{dialect.name} has no past operators, so it cannot express {word}."
        raise InexpressibleError(message, span)
    return rebuilt(formulas, lambda node: native(node, tool))


def _bounded(formulas: list[Formula], source: Document) -> list[Formula]:
    def endless(node: Formula) -> bool:
        return node.op in _ENDLESS and (not node.bounds or node.bounds[1] is None)

    def holds_endless(node: Formula) -> bool:
        named = node.op is Op.TEMPLATE
        return endless(node) or (named and any(map(endless, subformulas([unfold(node)]))))

    formulas = rebuilt(formulas, unfold_named)
    if any(map(endless, subformulas(formulas))):
        if not any(map(holds_endless, subformulas(plain_formulas(source.enabled)))):
            message = "MLTL cannot say that a type, or Declare's one activity a step, always holds."
            raise InexpressibleError(message, Span(0, 0))
        span, word = _place(source, holds_endless)
        message = (
            f"In MLTL each temporal operator needs a last step, as in `G[0..9]`: {word} has none."
        )
        raise InexpressibleError(message, span)
    if _uses(formulas, PAST) and _uses(formulas, _LOOKS_AHEAD):
        span, word = _place(source, lambda node: node.op in _LOOKS_BACK)
        message = f"An MLTL file cannot have both future operators and past ones such as {word}."
        raise InexpressibleError(message, span)
    return rebuilt(formulas, for_mltl)


def _pure_past(formulas: list[Formula], source: Document) -> list[Formula]:
    past: set[Formula] = set()
    known: dict[Formula, Formula] = {}
    for node in subformulas(formulas):
        if node.op not in _LOOKS_AHEAD and past.issuperset(node.args):
            past.add(node)
        if found := at_last_step(node, past, known):
            known[node] = found
    for formula, conjunct in zip(formulas, source.enabled, strict=False):
        if formula not in known:
            message = (
                "ppltl has no future operators. Only an outermost `G`, `F` or `U` over past"
                " formulas can be said without them."
            )
            raise InexpressibleError(message, conjunct.span)
    return [known[formula] for formula in formulas]


def _uses(formulas: list[Formula], operators: frozenset[Op]) -> bool:
    return any(node.op in operators for node in subformulas(formulas))


def _place(document: Document, wanted: Callable[[Formula], bool]) -> tuple[Span, str]:
    """Where the first such operator is written, and its spelling for a message."""
    for conjunct in document.enabled:
        if found := next(filter(wanted, subformulas([conjunct.formula])), None):
            nodes = conjunct.tree.walk() if document.editable else iter(())
            written = next((node for node in nodes if wanted(node.formula)), None)
            if written and written.operator:
                return written.operator, shown(written.operator.of(document.text))
            return conjunct.span, shown(found.name or found.op)
    return Span(0, 0), "this"


def _new_names(formulas: list[Formula], dialect: Dialect) -> dict[str, str]:
    names, lexicon = atom_names(formulas), Lexicon(dialect)
    unspelt = [name for name in names if not _spell(name, lexicon)]
    if dialect.mltl_bounds:
        taken = set(names)
        free = (name for n in count() if (name := f"a{n}") not in taken)
        return dict(zip(unspelt, free, strict=False))
    plain = [re.sub(r"[^a-z0-9]+", "_", name.lower()) for name in unspelt]
    plain = [name if _spell(name, lexicon) == name else f"p_{name}" for name in plain]
    return dict(zip(unspelt, distinct(plain, names), strict=True))


def _spell(name: str, lexicon: Lexicon) -> str | None:
    tool = TOOLS[lexicon.dialect.name]
    if re.fullmatch(tool.plain, name) and lexicon[name].kind == "atom":
        return name
    if re.fullmatch(tool.quoted, name, re.ASCII):
        return tool.quotes[0] + name + tool.quotes[1]
    return None
