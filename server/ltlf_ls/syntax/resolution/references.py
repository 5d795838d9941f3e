"""Resolves what refers to something: names, indexed names and calls."""

from __future__ import annotations

import re
from typing import TypeGuard

from ltlf_ls.logic.formula import FALSE, TRUE, Domain, Formula, Op, atom, make
from ltlf_ls.logic.templates import TEMPLATES
from ltlf_ls.logic.terms import REAL, read_number, value_of, variable
from ltlf_ls.syntax import limits
from ltlf_ls.syntax.model import Span
from ltlf_ls.syntax.names import NUMBER, find_template, shown, suggestion
from ltlf_ls.syntax.parser.forms import Form
from ltlf_ls.syntax.parser.habits import meant_as_operator
from ltlf_ls.syntax.parser.lexemes import BUILT_INS, NUMERIC_BUILT_INS
from ltlf_ls.syntax.pieces import Tree
from ltlf_ls.syntax.resolution import terms
from ltlf_ls.syntax.resolution.context import (
    Argument,
    Place,
    Record,
    ResolutionError,
    Sort,
    Step,
    Typed,
)
from ltlf_ls.syntax.resolution.mismatches import outside
from ltlf_ls.syntax.resolution.scope import (
    Broken,
    Constant,
    Definition,
    Element,
    Family,
    Function,
    Real,
    SetValue,
    indexed_name,
)

_ARGUMENTS = {Op.ROSE: 1, Op.FELL: 1, Op.ABS: 1, Op.FLOOR: 1, Op.PREV: 2}
_TRUTHS = (Op.TRUE, Op.FALSE)


def _literal(tree: Tree, place: Place) -> Typed:
    text = place.text(tree)
    if len(text) > limits.MAX_DIGITS or len(text.lower().partition("e")[2].lstrip("-")) > 3:
        raise place.error(tree, limits.TOO_MANY_DIGITS, code="limit")
    return terms.computed(tree, place, read_number(text))


def leaf(record: Record, tree: Tree, place: Place, wanted: Sort) -> Step:
    # `0` and `1` are also false and true, and in mus2muc's dialect digits are an atom.
    if isinstance(tree, Form) or (wanted != "formula" and re.fullmatch(NUMBER, place.text(tree))):
        return _literal(tree, place)
    if tree.formula.op is not Op.ATOM:
        return Typed(place.node(tree, tree.formula), "formula")
    name = tree.formula.name
    if isinstance(local := place.names.get(name), Argument):
        return place.alias(tree, (yield *local, wanted))
    if local is not None:
        found = place.element(tree, local)
        found.tree.written = None
        return found
    match record.lookup(name):
        case Family(domain, _, ()):
            return _variable(tree, place, name, domain)
        case Family():
            raise place.error(tree, f"{shown(name)} needs an index, as in {shown(name + '[...]')}.")
        case Constant(Formula() as value) if value.op in (Op.TRUE, Op.FALSE):
            return place.truth(tree, value is TRUE)
        case Constant(Formula() as value):
            return place.element(tree, value.name if value.op is Op.SYMBOL else value_of(value))
        case Constant(elements) if not isinstance(elements, Formula):
            return Typed(place.node(tree, FALSE), "set", elements)
        case SetValue():
            return place.element(tree, name)
        case Definition() as definition:
            return (yield from _expand(tree, place, name, definition, wanted))
        case Function():
            raise place.error(tree, f"{shown(name)} is a function, so it needs arguments.")
    return _undeclared(record, tree, place, name, wanted)


def _variable(tree: Tree, place: Place, name: str, domain: Domain | None) -> Typed:
    if domain is None:
        return Typed(place.node(tree, atom(name)), "formula")
    node = place.node(tree, variable(name, domain))
    return Typed(node, "value", domain.values) if domain.kind == "set" else Typed(node, "number")


def _undeclared(record: Record, tree: Tree, place: Place, name: str, wanted: Sort) -> Typed:
    entry = record.lookup(name)
    if isinstance(entry, Broken):
        raise ResolutionError(None)
    if wanted == "unknown" and isinstance(entry, Real):
        wanted = "number"
    if wanted in ("unknown", "set"):
        return Typed(place.node(tree, atom(name)), "unknown", (name,))
    record.uses.setdefault((name, wanted), place.call or Span(tree.start, tree.end))
    if wanted == "value":
        return place.element(tree, name)
    return _variable(tree, place, name, REAL if wanted == "number" else None)


def index(record: Record, form: Form, place: Place, wanted: Sort) -> Step:
    name = _global_name(form.lexeme.name, place)
    entry = record.lookup(name) if name else None
    if isinstance(entry, Broken):
        raise ResolutionError(None)
    sets = entry.indices if isinstance(entry, Family) else ()
    if not name or (entry and len(sets) != len(form.children)):
        takes = f"{len(sets)} indices" if len(sets) > 1 else "one index" if sets else "no index"
        raise place.error(form, f"{shown(form.lexeme.name)} takes {takes}.")
    if not entry and find_template(name)[0] and name[0].isupper():
        message = f"Write `{name[:40]}(...)` here, or give the file a name ending in .decl."
        raise place.error(form, message, code="syntax")
    indices: list[Element] = []
    for at, child in enumerate(form.children):
        value = (yield from terms.constant(child, place)).constant
        if value is None:
            advice = "To choose by a variable, write `exists i in ...: x = i & a[i]`."
            raise place.error(child, f"An index must be a constant. {advice}")
        if sets and not terms.contains(sets[at], value):
            raise outside(child, place, str(value), f"index of {shown(name)}", sets[at])
        loose = value == child.formula.name and value not in place.names
        if loose and isinstance(value, str) and not record.lookup(value):
            record.indices.setdefault(value, place.call or Span(child.start, child.end))
        indices.append(value)
    whole = indexed_name(name, indices)
    if isinstance(entry, Family):
        return _variable(form, place, whole, entry.domain)
    if isinstance(quoted := record.lookup(whole), Family):
        return _variable(form, place, whole, quoted.domain)
    return _undeclared(record, form, place, whole, wanted)


def _global_name(name: str, place: Place) -> str:
    """What a parameter stands for, if that is a name. Otherwise nothing."""
    while (local := place.names.get(name)) is not None:
        if not isinstance(local, Argument) or local.tree.written is not Op.ATOM:
            return ""
        name, place = local.tree.formula.name, local.place
    return name


def call(record: Record, tree: Tree, place: Place, wanted: Sort) -> Step:
    """A definition comes before a built-in or a template of the same name."""
    word = Span(*tree.operators).of(place.piece.source)
    name = _global_name(tree.lexeme.name if _is_named(tree) else word, place) or word
    entry, op = record.lookup(name), BUILT_INS.get(word)
    if isinstance(entry, Definition) and (entry.parameters or _is_named(tree)):
        return (yield from _expand(tree, place, name, entry, wanted))
    if isinstance(entry, Broken):
        raise ResolutionError(None)
    if isinstance(entry, Function):
        op = Op.FUNCTION
    elif isinstance(tree, Form) and op is None:
        raise _uncallable(record, tree, place, word)
    if op is Op.PREV and len(tree.children) == 1:
        message = "`prev` also needs the value to take at the first step, as in `prev(x, 0)`."
        raise place.error(tree, message, code="syntax")
    if op and len(tree.children) != _ARGUMENTS.get(op, len(tree.children)):
        raise _miscounted(tree, place, word, _ARGUMENTS[op])
    if op is Op.PREV:
        return (yield from terms.previous(tree, place, wanted))
    sort: Sort = "number" if op in (*NUMERIC_BUILT_INS, Op.FUNCTION) else "formula"
    parts = []
    for child in tree.children:
        parts.append((yield child, place, sort))
    if op and sort == "number":
        return terms.applied(tree, place, op, parts, name if op is Op.FUNCTION else "")
    formulas = [part.formula for part in parts]
    formula = make(op, *formulas) if op else tree.formula.with_args(formulas)
    record.size += limits.steps_of(formula)
    return Typed(place.node(tree, formula, [part.tree for part in parts]), "formula")


def _is_named(tree: Tree) -> TypeGuard[Form]:
    return isinstance(tree, Form) and tree.lexeme.op is None


def _expand(tree: Tree, place: Place, name: str, definition: Definition, wanted: Sort) -> Step:
    if len(tree.children) != len(definition.parameters):
        raise _miscounted(tree, place, name, len(definition.parameters))
    arguments = [Argument(child, place) for child in tree.children]
    names = dict(zip(definition.parameters, arguments, strict=True))
    inside = Place(definition.piece, names, place.call or Span(tree.start, tree.end))
    # Asked for any sort, a mismatch is reported where the definition is used.
    found = yield definition.body, inside, "unknown"
    if wanted != "unknown" and (found.sort == "unknown" or definition.body.written in _TRUTHS):
        found = yield definition.body, inside, wanted
    return place.alias(tree, found)


def _miscounted(tree: Tree, place: Place, name: str, count: int) -> ResolutionError:
    takes = ("no arguments", "one argument", "two arguments", f"{count} arguments")[min(count, 3)]
    return place.error(
        tree, f"{shown(name)} takes {takes}, not {len(tree.children)}.", code="syntax"
    )


def _uncallable(record: Record, form: Form, place: Place, word: str) -> ResolutionError:
    template, digits = find_template(word)
    if form.lexeme.op is Op.TEMPLATE and template:
        return _miscounted(form, place, template.name, template.arity)
    head, text = Tree(TRUE, form.operators[0], form.operators[1]), place.text(form)
    if template:
        return place.error(head, f"`{template.name}` takes no count.", code="syntax")
    notice = meant_as_operator(place.piece, head.start, record.dialect)
    if notice and not place.call:
        return ResolutionError(notice)
    message = f"{shown(word)} is followed by `(`, but it is no operator, template or definition."
    close = suggestion(word.rstrip("0123456789"), [*TEMPLATES, *BUILT_INS])
    if close and not record.lookup(word):
        close += digits
        return place.error(head, f"{message} Did you mean {shown(close)}?", close, code="syntax")
    if all(not child.children for child in form.children) and len(text) < 60:
        indexed = f"{word}[{text.partition('(')[2][:-1]}]"
        advice = f"An index goes in square brackets: {shown(indexed)}."
        return place.error(form, f"{message} {advice}", indexed, code="syntax")
    advice = "Give it a meaning with `@define`. If it is an atom, an operator is missing after it."
    return place.error(head, f"{message} {advice}", code="syntax")
