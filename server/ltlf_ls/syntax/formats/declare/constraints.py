"""Reads a constraint's line: `Template[a, b] |activation |target |time`."""

from __future__ import annotations

import re
from functools import cache
from typing import NamedTuple

from ltlf_ls.logic.events import UNITS, Window, directions
from ltlf_ls.logic.templates import TEMPLATES, Template
from ltlf_ls.syntax import limits
from ltlf_ls.syntax.formats.declare.conditions import (
    Condition,
    Event,
    Operand,
    comparisons,
    read_condition,
)
from ltlf_ls.syntax.formats.declare.declarations import EXPECTED
from ltlf_ls.syntax.formats.declare.words import activity, number_in, split, trim
from ltlf_ls.syntax.model import Fix, Notice, ReadError, Span, Token, change_to, insertion, removal
from ltlf_ls.syntax.names import (
    SPACES,
    clean_name,
    find_template,
    shown,
    suggestion,
    template_count,
)


class Slot(NamedTuple):
    span: Span
    condition: Condition


class Time(NamedTuple):
    span: Span
    window: Window
    unit: str


class Written(NamedTuple):
    """A constraint as its line has it, before the model's other lines give it types."""

    template: Template
    times: int
    title: Span
    activities: list[Token]
    close: int
    """Just after the `]`."""
    end: int
    """Just after the last condition, or `close`."""
    comment: int
    """Where the line's comment starts, or its end."""
    activation: Slot | None = None
    target: Slot | None = None
    time: Time | None = None


_COMMENT = re.compile(r"\|\s*(#)|(?<!\bis)(?<!\bnot)(?<![=,(\s])\s+(#)(?![0-9]|[^#]*\|)")
_LOOKS_LIKE_TIME = re.compile(r"[-+.\d]+\s*,")
_MINERFUL = re.compile(r"at(least|most)(\d+|one)|participation")
_WINDOW = "Write a time window as `MIN,MAX,UNIT`, where the unit is `s`, `m`, `h` or `d`."


@cache
def _shape() -> re.Pattern[str]:
    return re.compile(rf"([^\[\]|:]*+)\[(.*?)\][{SPACES}]*+([|#].*)?")


def read_head(source: str, line: Span) -> Written:
    """All but the conditions. Raises `ReadError`."""
    found = _shape().fullmatch(source, *line)
    if not found:
        raise ReadError(line, _why_no_constraint(line.of(source)))
    title = trim(source, *found.span(1))
    template, count = named_template(title.of(source), title)
    activities = [activity(source, span) for span in _arguments(source, found, template)]
    close, comment = found.end(2) + 1, line.end
    if (found[3] or "").startswith("#"):
        comment = found.start(3)
    elif mark := _COMMENT.search(source, close, line.end):
        comment = mark.end() - 1
    return Written(template, count, title, activities, close, close, comment)


def with_conditions(source: str, head: Written) -> tuple[Written, list[Notice]]:
    """And the warnings that need no other line. Raises `ReadError`."""
    rest = Span(head.close, head.comment)
    if not rest.of(source).strip("|" + SPACES):
        return head, []
    slots = split(source, rest, "|")[1:]
    filled = {index: span for index, span in enumerate(slots) if span.start < span.end}
    last, time = max(filled), None
    end = filled[last].end
    # Some tools write too few pipes or too many, but a window is always last and looks like one.
    if last >= head.template.arity or _LOOKS_LIKE_TIME.match(source, *filled[last]):
        time = _time(source, filled.pop(last))
    if extra := [span for index, span in filled.items() if index >= head.template.arity]:
        form = "|activation |time" if head.template.arity == 1 else "|activation |target |time"
        raise ReadError(extra[0], f"`{head.template.title}` takes `{form}`, and no more.")

    notices = []
    if 1 in filled and not directions(head.template.name):
        reason = "asks the activation condition of both activities and has no target"
        notices.append(_ignored(filled.pop(1), f"`{head.template.title}` {reason}"))
    if time and head.template.name == "Init":
        if time.window.low:
            notices.append(_ignored(time.span, "Time counts from the first event"))
        time = None
    activation, target = _slot(source, filled.get(0), "A"), _slot(source, filled.get(1), "T")
    tests = [test for slot in (activation, target) if slot for test in comparisons(slot.condition)]
    notices += [_bare(test.left[0]) for test in tests if test.bare]
    return head._replace(end=end, activation=activation, target=target, time=time), notices


def _slot(source: str, span: Span | None, own: Event) -> Slot | None:
    if span is None:
        return None
    condition = read_condition(source, span, own)
    for comparison in comparisons(condition) if own == "A" else ():
        if any(attribute.event == "T" for attribute in comparison.attributes):
            message = (
                "The first condition tests the activation alone, as in `A.x > 1`."
                " One that speaks of the target goes after the second `|`."
            )
            raise ReadError(comparison.span, message)
    return Slot(span, condition)


def _bare(attribute: Operand) -> Notice:
    prefix = f"{attribute.event}."
    whose = "activation" if attribute.event == "A" else "target"
    message = (
        f"{shown(attribute.name)} does not say whose attribute it is, so it is read as the"
        f" {whose}'s. Other tools need {shown(prefix + attribute.name)}."
    )
    fix = Fix(f"Add `{prefix}`", (insertion(attribute.span.start, prefix),))
    return Notice("warning", "bare-attribute", attribute.span, message, (fix,))


def _ignored(span: Span, reason: str) -> Notice:
    fix = removal(span)
    return Notice("warning", "ignored-condition", span, f"{reason}, so this is ignored.", (fix,))


def _time(source: str, span: Span) -> Time:
    *ends, unit = [clean_name(part.of(source)) for part in split(source, span, ",")]
    low, high = map(number_in, ends) if len(ends) == 2 else (None, None)
    if low is None or high is None or unit.lower() not in UNITS:
        raise ReadError(span, _WINDOW)
    if not 0 <= low <= high:
        raise ReadError(span, "A time window runs from a minimum of 0 or more up to a maximum.")
    seconds = UNITS[unit.lower()]
    return Time(span, Window(low * seconds, high * seconds), unit)


def _why_no_constraint(line: str) -> str:
    head, bracket, rest = line.partition("[")
    if bracket and ":" in head:
        return "A constraint in a Declare model has no label: begin the line with its template."
    if bracket and find_template(head)[0]:
        if "]" not in rest:
            return "This `[` is never closed: `]` is missing."
        return "After `]` come only conditions, each after a `|`, or a `#` comment."
    if known_template(line.partition("(")[0])[0]:
        return "A constraint's activities go in square brackets: `Response[a, b]`."
    return EXPECTED


def known_template(written: str) -> tuple[Template | None, str]:
    """As `find_template`, and by MINERful's names too."""
    template, digits = find_template(written)
    found = None if template else _MINERFUL.fullmatch(re.sub(r"[\s_-]", "", written.lower()))
    if not found:
        return template, digits
    count = template_count("" if found[2] in (None, "one") else found[2])
    if found[1] == "most":
        return TEMPLATES["Absence"], str(count + 1)
    return TEMPLATES["Existence"], str(count)


def named_template(written: str, span: Span) -> tuple[Template, int]:
    """And its count. Raises `ReadError`."""
    template, digits = known_template(written)
    if template is None:
        message = f"Unknown template {shown(written)}." if written else "A template is missing."
        close = suggestion(written.rstrip("0123456789"), [t.title for t in TEMPLATES.values()])
        if not close:
            raise ReadError(span, message, code="unknown-template")
        close += digits
        fix = change_to(span, close)
        raise ReadError(
            span, f"{message} Did you mean {shown(close)}?", fix, code="unknown-template"
        )
    if digits and not template.counted:
        raise ReadError(span, f"`{template.title}` takes no count.")
    count = template_count(digits)
    if count > limits.MAX_DEPTH:
        message = f"This count is too large: the limit is {limits.MAX_DEPTH:,}."
        raise ReadError(span, message, code="limit")
    return template, count


def wrong_arity(template: Template, found: int) -> str:
    wanted = "one activity" if template.arity == 1 else "two activities"
    return f"`{template.title}` takes {wanted}, not {found}."


def _arguments(source: str, found: re.Match[str], template: Template) -> list[Span]:
    inside = Span(*found.span(2))
    if (
        "]" in found[2]
        and find_template(found[2].partition("]")[2].partition("[")[0].strip(",;& "))[0]
    ):
        raise ReadError(inside, "Put each constraint on a line of its own.")
    spans = split(source, inside, ",")
    if len(spans) == template.arity:
        return spans
    message = wrong_arity(template, len(spans))
    if template.counted and len(spans) == 2 and spans[1].of(source).isdigit():
        message += f" A count follows the name, as in `{template.title}2[a]`."
    elif len(spans) > template.arity:
        message += " An activity's name cannot hold a comma."
    raise ReadError(inside, message)
