"""The errors and warnings that a condition gets from its attributes' types and bindings."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

from ltlf_ls.logic import events
from ltlf_ls.logic.formula import Domain
from ltlf_ls.syntax.formats.declare.conditions import Comparison, Use
from ltlf_ls.syntax.formats.declare.constraints import Written
from ltlf_ls.syntax.formats.declare.lines import LinePiece
from ltlf_ls.syntax.formats.declare.meaning import Context, argument_of, equal_values, numbers_of
from ltlf_ls.syntax.formats.declare.words import number_in, spell_value
from ltlf_ls.syntax.lines import line_ending
from ltlf_ls.syntax.model import Edit, Fix, Notice, insertion
from ltlf_ls.syntax.names import shown, suggestion

# Logs have these, but here they are no free attributes.
_BUILT_IN = {
    "concept:name": "is the event's activity, which goes between the square brackets",
    "time:timestamp": "is tested by a time window after the last `|`, such as `0,2,h`",
}
_MOST_SUGGESTED = 200
"""Among more values than these, looking for a close one would slow typing."""


def check_types(
    line: LinePiece, written: Written, context: Context, sound: set[Use]
) -> list[Notice]:
    """`sound` gathers the uses that fit this model's types, since most lines repeat a few."""
    notices: list[Notice] = []
    for comparison, use in zip(line.comparisons, line.uses, strict=True):
        if use in sound:
            continue
        if error := _type_error(comparison, use, context):
            notices.append(error)
        elif use.attributes[0] in context.declared and (
            unknown := list(_unknown_values(comparison, use, context.domain(use.attributes[0])))
        ):
            notices += unknown
        else:
            sound.add(use)
    for bound in context.carried:
        if bound is not None and not bound.issuperset(line.attributes):
            return [*notices, *_unbound(line, written, context)]
    return notices


def _type_name(domain: Domain) -> str:
    if domain.kind != "set":
        return "a whole number" if domain.kind == "int" else "a number"
    named = [value for value in domain.values if not events.is_unnamed(value)]
    more = " and others" if len(named) > 3 or events.is_open(domain) else ""
    return f"one of {', '.join(map(shown, named[:3]))}{more}" if named else "a name"


def _type_error(comparison: Comparison, use: Use, context: Context) -> Notice | None:
    domains = [context.domain(name) for name in use.attributes]
    numeric = use.numeric or any(domain.kind != "set" for domain in domains)
    for name, domain in zip(use.attributes, domains, strict=True):
        if name in _BUILT_IN and name not in context.declared:
            return Notice("error", "type", comparison.span, f"`{name}` {_BUILT_IN[name]}.")
        if domain.kind != "set" and use.numeric is False:
            word = next(value for value in use.values if number_in(value) is None)
            clash = f"but {shown(word)} is no number"
        elif domain.kind == "set" and numeric and not _counts(domain, use):
            clash = "but here it is used as a number"
        else:
            continue
        advice = "its domain line" if name in context.declared else "its other conditions"
        message = f"{shown(name)} is {_type_name(domain)}, {clash}. Change this, or {advice}."
        return Notice("error", "type", comparison.span, message)
    return None


def _counts(domain: Domain, use: Use) -> bool:
    """Whether a set will do as numbers. Against a limit, a value such as `?` just fails."""
    numbers = numbers_of(domain)
    against_limit = len(use.attributes) == 1 and not use.arithmetic
    if against_limit and not events.is_open(domain):
        return bool(numbers)
    return len(numbers) == len(domain.values)


def _unknown_values(comparison: Comparison, use: Use, domain: Domain) -> Iterator[Notice]:
    if domain.kind != "set" or all(value in domain.values for value in use.values):
        return
    for value in comparison.values:
        if not equal_values(domain, value.name):
            message = f"{shown(value.name)} is not among the values of {shown(use.attributes[0])}"
            message, fixes = f"{message}, so it never has it.", []
            if close := _close_value(value.name, domain.values[:_MOST_SUGGESTED]):
                message += f" Did you mean {shown(close)}?"
                fixes = [Fix(f"Change to {shown(close)}", (Edit(value.span, spell_value(close)),))]
            yield Notice("warning", "unknown-value", value.span, message, tuple(fixes))


_close_value = lru_cache(maxsize=1024)(suggestion)


def _unbound(line: LinePiece, written: Written, context: Context) -> Iterator[Notice]:
    template, seen = written.template, set()
    sides = events.activating(template.name)
    # A ban that holds one way loses nothing if its conditions never match the other way.
    for activating in sides[:1] if template.name.startswith("Not") else sides:
        for attribute in (found for it in line.comparisons for found in it.attributes):
            argument, name = argument_of(attribute.event, activating), attribute.name
            activity = written.activities[argument].name
            if not context.lacks(argument, name) or (activity, name) in seen:
                continue
            seen.add((activity, name))
            message = (
                f"No `bind` line gives {shown(activity)} the attribute {shown(name)}, so this"
                " comparison is false, as in Declare4Py. RuM would use an earlier event's value."
            )
            if activating != sides[0]:
                message = f"`{template.title}` asks this of both activities. {message}"
            elif activating:
                message += f" In `{template.title}`, `A` is the second activity and `T` the first."
            edit = insertion(0, f"bind {activity}: {name}{line_ending(line.source)}")
            fix = Fix(f"Bind {shown(name)} to {shown(activity)}", (edit,))
            yield Notice("warning", "unbound-attribute", attribute.span, message, (fix,))
