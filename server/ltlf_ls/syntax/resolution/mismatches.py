"""Type errors. Each says what was found, what was needed, and what to write."""

from __future__ import annotations

import re

from ltlf_ls.logic.formula import Op
from ltlf_ls.syntax.names import shown, suggestion
from ltlf_ls.syntax.pieces import Tree
from ltlf_ls.syntax.resolution.context import Place, Record, ResolutionError, Sort, Typed
from ltlf_ls.syntax.resolution.scope import Elements, Family, SetValue

SORTS: dict[Sort, str] = {
    "formula": "a Boolean",
    "number": "a number",
    "value": "a value of a set",
    "set": "a set",
    "unknown": "not declared",
}
_MOST_LISTED = 8


def listed(elements: Elements) -> str:
    if isinstance(elements, range):
        return f"{elements.start}..{elements.stop - 1}"
    more = [", ..."] if len(elements) > _MOST_LISTED else []
    return "".join(["{", ", ".join(map(str, elements[:_MOST_LISTED])), *more, "}"])


def described(found: Typed) -> str:
    if found.sort == "value" and found.constant is None:
        return f"one of {listed(found.values)}"
    return SORTS[found.sort]


def mismatch(
    record: Record, tree: Tree, place: Place, found: Typed, wanted: Sort
) -> ResolutionError:
    text = place.text(tree)
    if re.fullmatch(r"[^\W\d]\w*(-\w+)+", text) and wanted != "number":
        return hyphenated(tree, place)
    lead = f"{shown(text)} is {described(found)}, but {SORTS[wanted]} is needed here."
    rewrites: list[str] = []
    if wanted == "set":
        advice = "Write one as `{a, b}` or `1..3`, or name one with `@const`."
    elif wanted == "number" and found.sort == "formula":
        advice = "To count it, write `if ... then 1 else 0`."
    elif wanted != "formula":
        advice = "Sets have no order and no arithmetic: use `=` or `in`, or declare a range."
    elif found.sort == "set":
        advice = "Write `x in ...` or `forall x in ...: ...`."
    elif found.sort == "number":
        advice = f"Compare it, as in {shown(f'{text} > 0')}."
        if isinstance(record.lookup(text), Family):
            advice += (
                " If it is meant as a Boolean, declare it apart: a type is for all names before it."
            )
        if found.formula.op in (Op.ADD, Op.MULTIPLY):
            advice += " Between Booleans, write `|` for or and `&` for and."
    elif found.constant is None:
        advice = f"Compare it, as in {shown(f'{text} = {found.values[0]}')}."
    else:
        entry = record.lookup(str(found.constant))
        owners = entry.owners if isinstance(entry, SetValue) else ()
        rewrites = [f"{owner} = {text}" for owner in owners[:3]]
        advice = f"Write {shown(rewrites[0])}." if rewrites else "Compare a variable with it."
    return place.error(tree, f"{lead} {advice}", *rewrites)


def hyphenated(tree: Tree, place: Place) -> ResolutionError:
    text = place.text(tree)
    message = (
        f"A name cannot hold a hyphen. Write {shown(text.replace('-', '_'))}, or quote it."
        " To subtract, put spaces around `-`."
    )
    return place.error(tree, message, text.replace("-", "_"), f'"{text}"', code="syntax")


def outside(tree: Tree, place: Place, name: str, owner: str, values: Elements) -> ResolutionError:
    message = f"{shown(name)} is no {owner}, which is one of {listed(values)}."
    if close := suggestion(name, [value for value in values[:1000] if isinstance(value, str)]):
        return place.error(tree, f"{message} Did you mean {shown(close)}?", close)
    return place.error(tree, f"{message} Use one of those, or add it to the declaration.")


def incomparable(tree: Tree, place: Place, sides: list[tuple[Tree, Typed]]) -> ResolutionError:
    (left, one), (right, other) = sides
    message = (
        f"{shown(place.text(left))} is {described(one)}, but {shown(place.text(right))} is"
        f" {described(other)}."
    )
    if one.sort == "formula" and other.constant in (0, 1):
        name = place.text(left)
        return place.error(tree, f"{message} Write {shown(name)} or {shown('!' + name)}.")
    return place.error(tree, f"{message} Give both the same type.")
