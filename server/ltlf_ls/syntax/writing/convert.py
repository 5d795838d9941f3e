"""Writes a specification for another tool, in only what that tool's own grammar reads."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from ltlf_ls.logic.formula import TRUE, Formula, Op, atom, atom_names, make, subformulas
from ltlf_ls.logic.sugar import desugar
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.formats.dialects import DEFAULT, PAST, Dialect, find_dialect
from ltlf_ls.syntax.limits import MAX_SIZE
from ltlf_ls.syntax.model import Span
from ltlf_ls.syntax.names import shown
from ltlf_ls.syntax.parser.lexicon import Lexicon
from ltlf_ls.syntax.writing.printer import Layout, between, plain_layout, show, unroll


class InexpressibleError(ValueError):
    def __init__(self, message: str, span: Span) -> None:
        super().__init__(message)
        self.span = span


class _Tool(NamedTuple):
    operators: dict[Op, str]
    plain: str
    """The names it reads without quotes."""
    quoted: str = ""
    """The names it reads between `quotes`."""
    quotes: str = '""'
    ending: str = "\n"


def _operators(*extra: Op, **spelt: str) -> dict[Op, str]:
    shared = (Op.TRUE, Op.FALSE, Op.NOT, Op.AND, Op.OR, Op.IMPLIES, Op.IFF)
    temporal = (Op.NEXT, Op.EVENTUALLY, Op.ALWAYS, Op.UNTIL, Op.RELEASE)
    return {op: op.value for op in (*shared, *temporal, *extra)} | {
        Op[n]: s for n, s in spelt.items()
    }


_NAME = r"[A-Za-z_][A-Za-z0-9_]*"
_W, _M = Op.WEAK_UNTIL, Op.STRONG_RELEASE
_TOOLS = {
    # It hands each conjunct's text on to aaltaf, so this is what both read alike.
    "mus2muc": _Tool(_operators(_W), rf"(?!([URGFXWM]|[wW]X)[0-9_]|(N|Tail)$){_NAME}"),
    # It keeps `Tail` for marking the end of the trace.
    "aaltaf": _Tool(_operators(_W, WEAK_NEXT="N"), rf"(?!Tail$){_NAME}"),
    "black": _Tool(
        _operators(_W, _M, *PAST.values(), TRUE="True", FALSE="False", WEAK_NEXT="wX"),
        rf"(?!(w?next|w?prev|exists|forall|Int|Real|to_int|to_real|div|equal|distinct)$){_NAME}",
        r"[^}\\]+",
        "{}",
    ),
    "ltlf2dfa": _Tool(_operators(Op.WEAK_NEXT, Op.LAST), r"(?!last|true|false)[a-z][a-z0-9_]*"),
    "spot": _Tool(_operators(_W, _M, Op.XOR, NEXT="X[!]", WEAK_NEXT="X"), _NAME, r'[^"\\]+'),
    # A line end is a token that its grammar has no place for.
    "lydia": _Tool(
        _operators(NEXT="X[!]", WEAK_NEXT="X"),
        r"(?!(tt|ff|end)$)[a-z_][a-z0-9_]*",
        r'[^"]+',
        ending="",
    ),
}

_REWRITES: dict[Op, Callable[..., Formula]] = {
    Op.LAST: lambda: make(Op.NOT, make(Op.NEXT, TRUE)),
    Op.WEAK_NEXT: lambda a: make(Op.NOT, make(Op.NEXT, make(Op.NOT, a))),
    Op.XOR: lambda a, b: make(Op.NOT, make(Op.IFF, a, b)),
    Op.WEAK_UNTIL: lambda a, b: make(Op.OR, make(Op.UNTIL, a, b), make(Op.ALWAYS, a)),
    Op.STRONG_RELEASE: lambda a, b: make(Op.AND, make(Op.RELEASE, a, b), make(Op.EVENTUALLY, a)),
}


def convert(document: Document, dialect: str) -> str:
    """Equivalent to the enabled conjuncts, up to `renamed_atoms`."""
    target = find_dialect(dialect)
    for notice in document.notices:
        if notice.severity == "error":
            raise InexpressibleError(notice.message, notice.span)
        if notice.code == "left-out":
            raise InexpressibleError("No dialect can express this condition.", notice.span)
    axiom = _one_activity_a_step(document)
    if dialect not in _TOOLS:
        return _as_default(document, axiom)
    _check_operators(document, dialect)
    formulas = [conjunct.formula for conjunct in document.enabled] + axiom or [TRUE]
    texts = _write(formulas, _TOOLS[dialect], _atom_spellings(document, target))
    if dialect != "mus2muc":
        return " & ".join(texts) + _TOOLS[dialect].ending
    labels = [conjunct.label for conjunct in document.enabled]
    labels += [None] * (len(texts) - len(labels))
    wanted = [
        re.sub(r"\W", "_", name or f"c{n}", flags=re.ASCII) for n, name in enumerate(labels, 1)
    ]
    return "".join(
        f"{name} := {text};\n" for name, text in zip(_distinct(wanted), texts, strict=True)
    )


def renamed_atoms(document: Document, dialect: str) -> dict[str, str]:
    """The atoms that the tool cannot spell, with the names that `convert` gives them."""
    target = find_dialect(dialect)
    if dialect not in _TOOLS:
        return {}
    names = atom_names(conjunct.formula for conjunct in document.enabled)
    lexicon = Lexicon(target)
    unspelt = [name for name in names if not _spell(name, lexicon)]
    plain = [re.sub(r"[^a-z0-9]+", "_", name.lower()) for name in unspelt]
    plain = [name if _spell(name, lexicon) == name else f"p_{name}" for name in plain]
    return dict(zip(unspelt, _distinct(plain, names), strict=True))


def _distinct(wanted: list[str], taken: Iterable[str] = ()) -> list[str]:
    used, tried = set(taken), dict.fromkeys(wanted, 1)
    names = []
    for base in wanted:
        name = base
        while name in used:
            tried[base] += 1
            name = f"{base}_{tried[base]}"
        used.add(name)
        names.append(name)
    return names


def _spell(name: str, lexicon: Lexicon) -> str | None:
    tool = _TOOLS[lexicon.dialect.name]
    if re.fullmatch(tool.plain, name) and lexicon[name].kind == "atom":
        return name
    if re.fullmatch(tool.quoted, name, re.ASCII):
        return tool.quotes[0] + name + tool.quotes[1]
    return None


def _atom_spellings(document: Document, dialect: Dialect) -> dict[str, str]:
    lexicon, renamed = Lexicon(dialect), renamed_atoms(document, dialect.name)
    return {name: _spell(name, lexicon) or renamed.get(name, "") for name in document.atoms}


def _check_operators(document: Document, dialect: str) -> None:
    missing = set(PAST.values()) - _TOOLS[dialect].operators.keys()
    used = subformulas(conjunct.formula for conjunct in document.enabled)
    if missing.isdisjoint(node.op for node in used):
        return
    for conjunct in document.enabled:
        for node in conjunct.tree.walk():
            if node.formula.op in missing:
                span = node.operators[0]
                operator = shown(span.of(document.text))
                message = f"{dialect} has no past operators, so it cannot express {operator}."
                raise InexpressibleError(message, span)


def _one_activity_a_step(document: Document) -> list[Formula]:
    """No two halves of any group are both active, which takes n log n atoms and not n squared."""
    names = atom_names(c.formula for c in document.enabled) if document.exclusive else []
    groups, rules = [[atom(name) for name in names]], []
    for group in groups:
        if len(group) > 1:
            halves = group[: len(group) // 2], group[len(group) // 2 :]
            rules.append(make(Op.NOT, make(Op.AND, *[_join(Op.OR, half) for half in halves])))
            groups += halves
    return [make(Op.ALWAYS, _join(Op.AND, rules))] if rules else []


def _join(op: Op, formulas: list[Formula]) -> Formula:
    return make(op, *formulas) if len(formulas) > 1 else formulas[0]


def _as_default(document: Document, axiom: list[Formula]) -> str:
    layout = plain_layout(DEFAULT)
    _check_size([conjunct.formula for conjunct in document.conjuncts], layout)
    lines = [f"@fixed OneActivityPerStep: {show(formula)}\n" for formula in axiom]
    for conjunct in document.conjuncts:
        marks = "@off " * conjunct.off + "@fixed " * conjunct.fixed
        text = "".join(unroll(conjunct.formula, layout))
        if conjunct.label:
            text = f"{conjunct.label}: {text}"
        elif conjunct.formula.op is Op.AND:
            text = f"({text})"
        lines.append(f"{marks}{text}\n")
    return "".join(lines)


def _write(formulas: list[Formula], tool: _Tool, atoms: dict[str, str]) -> list[str]:
    plain: dict[Formula, Formula] = {}
    roots = [desugar(formula, plain) for formula in formulas]
    native: dict[Formula, Formula] = {}
    for node in subformulas(roots):
        args = tuple([native[arg] for arg in node.args])
        known = node.op is Op.ATOM or node.op in tool.operators
        if not known:
            native[node] = _REWRITES[node.op](*args)
        else:
            native[node] = node if args == node.args else node.with_args(args)
    roots = [native[root] for root in roots]

    def layout(node: Formula) -> Sequence[Formula | str]:
        word = atoms[node.name] if node.op is Op.ATOM else tool.operators[node.op]
        if len(node.args) > 1:
            return ["(", *between(f" {word} ", [[arg] for arg in node.args]), ")"]
        if node.args and len(node.args[0].args) < 2:
            return [f"{word}(", node.args[0], ")"]
        return [word, *node.args]

    _check_size(roots, layout)
    return ["".join(unroll(root, layout)) for root in roots]


def _check_size(roots: list[Formula], layout: Layout) -> None:
    """Writing out repeats arguments, so nested ones can double the text at each level."""
    sizes: dict[Formula, int] = {}
    for node in subformulas(roots):
        size = sum(len(item) if isinstance(item, str) else sizes[item] for item in layout(node))
        sizes[node] = min(size, MAX_SIZE + 1)
    if sum(sizes[root] for root in roots) > MAX_SIZE:
        message = f"Written out for this tool, the file would be over {MAX_SIZE:,} characters."
        raise InexpressibleError(message, Span(0, 0))
