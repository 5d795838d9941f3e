"""One component of a FRET export as a .ltlf file that a person can go on editing."""

from __future__ import annotations

import re

from ltlf_ls.logic.formula import Formula, Op, subformulas
from ltlf_ls.syntax.document import Document, parse
from ltlf_ls.syntax.formats.dialects import DEFAULT
from ltlf_ls.syntax.formats.fret.documents import Entry
from ltlf_ls.syntax.model import Variable
from ltlf_ls.syntax.names import is_label
from ltlf_ls.syntax.writing.converting.common import check_size, distinct
from ltlf_ls.syntax.writing.converting.declarations import declarations, ranges, with_readable_names
from ltlf_ls.syntax.writing.formatter import format_document
from ltlf_ls.syntax.writing.printer import plain_layout, show

_KEPT_NOTICES = ("left-out", "unformalized", "deprecated", "mixed-units")
_NO_ROLES = (
    "# The export gave no inputs or outputs, so these types are inferred from use.\n"
    "# Change @var to @input or @output to have the file searched for dead ends."
)


def write_component(document: Document) -> str:
    entries = [piece for piece, _ in document.pieces() if isinstance(piece, Entry) and piece.span]
    component = entries[0].component
    written = [entry.written for entry in entries if entry.written]
    defined = _in_use(component.definitions, written)
    roots = with_readable_names([*defined.values(), *written], {leaf.name for leaf in defined})
    check_size(roots, plain_layout(DEFAULT, roots))
    bodies, formulas = roots[: len(defined)], iter(roots[len(defined) :])
    leaves = (node for node in subformulas(roots) if node.op in (Op.ATOM, Op.VARIABLE))
    variables = {
        leaf.name: document.variables.get(leaf.name, Variable(leaf.domain))
        for leaf in sorted(leaves, key=lambda leaf: leaf.name.lower())
        if leaf not in defined
    }
    head = [_NO_ROLES] * (document.inputs is None and bool(variables))
    paragraphs = [
        [f"# {component.name or 'Requirements'}, converted from a FRET export."]
        + [f"# One step is {component.step}."] * bool(component.step),
        head + declarations(roots, variables, component.descriptions),
        [_definition(leaf, body) for leaf, body in zip(defined, bodies, strict=True)],
    ]
    for entry, label in zip(entries, _labels(entries), strict=True):
        paragraphs.append(_requirement(entry, label, next(formulas) if entry.written else None))
    paragraphs.append(ranges(variables))
    text = "\n\n".join("\n".join(lines) for lines in paragraphs if lines) + "\n"
    return format_document(parse(text))


def _in_use(definitions: dict[Formula, Formula], roots: list[Formula]) -> dict[Formula, Formula]:
    """Constants come first, by name."""
    used = set(subformulas(roots))
    for leaf in reversed(definitions):
        if leaf in used:
            used.update(list(subformulas([definitions[leaf]], skip=used)))
    kept = [leaf for leaf in definitions if leaf in used]
    kept.sort(key=lambda leaf: leaf.name if definitions[leaf].op is Op.NUMBER else "\U0010ffff")
    return {leaf: definitions[leaf] for leaf in kept}


def _definition(leaf: Formula, body: Formula) -> str:
    return f"@{'const' if body.op is Op.NUMBER else 'define'} {show(leaf)} = {show(body)}"


def _labels(entries: list[Entry]) -> list[str]:
    """FRET takes any text as an ID."""
    ids = [entry.label or "" for entry in entries]
    unfit = [name for name in dict.fromkeys(ids) if name and not is_label(name)]
    wanted = [re.sub(r"[^\w.-]+", "_", name).strip("_.-") for name in unfit]
    wanted = [
        name if is_label(name) else "R" + re.sub(r"[^0-9A-Za-z]", "_", name) for name in wanted
    ]
    new = dict(zip(unfit, distinct(wanted, ids), strict=True))
    return [new.get(name, name) for name in ids]


def _requirement(entry: Entry, label: str, formula: Formula | None) -> list[str]:
    """The comment above a requirement is shown as its sentence, so all else goes below it."""
    lines = [f"# {entry.sentence}"] if entry.sentence else []
    if formula:
        text = show(formula)
        text = f"{label}: {text}" if label else f"({text})" if formula.op is Op.AND else text
        lines.append("@fixed " * entry.marked + text)
        lines += [f"# In FRET: {entry.label}"] * (label != (entry.label or ""))
    lines += [f"# {n.message}" for n in entry.notices if n.code in _KEPT_NOTICES]
    return lines + [f"# Rationale: {entry.rationale}"] * bool(entry.rationale)
