"""The Alloy log generator's models, which look like RuM's and mean something else.

Their Precedence takes its activities the other way round. They also name events
(`Response[wash A, dry B]`), count as `Absence[a, 2]`, comment with `/`, double the colons in names,
and declare `trace` attributes. Each of these is a sign.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from ltlf_ls.syntax.formats.declare.constraints import Written, known_template
from ltlf_ls.syntax.formats.declare.declarations import DomainLine
from ltlf_ls.syntax.formats.declare.schema import Schema
from ltlf_ls.syntax.lines import LineIndex
from ltlf_ls.syntax.model import Edit, Fix, Notice, Span
from ltlf_ls.syntax.names import shown

TRACE = "trace "

_REVERSED = (
    "That tool's `Precedence[a, b]` is `Precedence[b, a]` here, as in RuM and Declare4Py,"
    " so check each one."
)
_EVENT_NAME = re.compile(r" [ABT]$")
_CONSTRAINT = re.compile(r"\s*(\w+)\[(.*)\]\s*(\|.*)?")
_REFUSED = re.compile(
    r"(?:^|(?<=\r))[ \t]*(?:/(?!/)|(?:Existence|Absence|Exactly)\[[^\r\n\]]*, *\d+\])", re.MULTILINE
)
# A count in a template's name, a name of two words, or pipes with nothing in them.
_RUM = re.compile(
    r"(?:^|(?<=\r))[A-Za-z]+(?:\d+|[ -][A-Za-z -]+)\[|\] \| \|[ |]*\r?$", re.MULTILINE
)


def named(name: str, schema: Schema) -> str | None:
    """The activity in `wash A`, if that is an activity with a name for its event."""
    plain = _EVENT_NAME.sub("", name)
    return plain if plain != name and plain in (schema.declared or schema.activities) else None


def named_event(name: str, activity: str) -> str:
    return (
        f"{shown(name)} is read as an activity of its own. The Alloy log generator would take it"
        f" for an event of {shown(activity)}. {_REVERSED}"
    )


def signs(schema: Schema) -> Iterator[tuple[int, Notice]]:
    """A warning at the first sign that is no error, with the index of its line."""
    for index, span, what in _signs(schema):
        message = f"{what}, as in the Alloy log generator's models. {_REVERSED}"
        yield index, Notice("warning", "alloy", span, message)
        return


def _signs(schema: Schema) -> Iterator[tuple[int, Span, str]]:
    for index in schema.declarations:
        says = schema.lines[index].says
        for span, name, _ in says.attributes if isinstance(says, DomainLine) else ():
            if "::" in name:
                yield index, span, "This name has a doubled colon"
            elif name.startswith(TRACE) and not any(name in it for it in schema.bound.values()):
                yield index, span, "This declares an attribute of the whole trace, which is ignored"
    for index in () if schema.declared else schema.conditioned:
        line = schema.lines[index]
        if line.comparisons and not line.off and all(map(_EVENT_NAME.search, line.atoms)):
            letters = "".join([name[-1] for name in line.atoms])
            if letters in ("AB", "AT") and " " not in line.words[0].span.of(line.source):
                yield index, line.words[1].span, "These activities seem to end in names for events"
    if not any("|" in line.source for line in schema.lines):
        yield from _opposed(schema)


def _opposed(schema: Schema) -> Iterator[tuple[int, Span, str]]:
    """`Response[a, b]` with `Precedence[b, a]` is how that tool says Succession."""
    rules, glued = {}, False
    for index, line in enumerate(schema.lines):
        if isinstance(line.says, Written) and not line.off:
            template = line.says.template
            glued |= " " in template.title and line.says.title.of(line.source) == template.name
            rules[template.name, *line.atoms] = index, line.says.title
    for (name, *activities), (index, title) in rules.items() if glued and schema.declared else ():
        if name == "Precedence" and ("Response", *activities[::-1]) in rules:
            yield index, title, "This names a Response's activities the other way round"


def refusal(text: str) -> Notice | None:
    """For a text with errors: one in their place, if the whole model is that tool's."""
    found = _REFUSED.search(text)
    if not found or _RUM.search(text):
        return None
    message = (
        "This looks like a model for the Alloy log generator, which comments with `/` and counts as"
        " `Absence[a, 2]`. It is not read as it is, since its `Precedence[a, b]` is"
        " `Precedence[b, a]` in RuM, in Declare4Py and here. Rewrite it in their format:"
        " the editor's quick fix does that."
    )
    start = found.end() - len(found[0].lstrip())
    return Notice("error", "foreign-format", Span(start, found.end()), message, rewrite(text))


def rewrite(text: str) -> tuple[Fix, ...]:
    """The fix for a whole model. There is none if parts of it are written as RuM does."""
    edits = () if _RUM.search(text) else tuple(_rewriting(text))
    return (Fix("Rewrite in RuM's format, swapping each Precedence", edits),) if edits else ()


def _rewriting(text: str) -> Iterator[Edit]:
    index = LineIndex(text)
    spans = [index.line_span(number) for number in range(len(index.starts))]
    # A doubled comma is that tool's way to write one in a name, which RuM cannot.
    lines = [span.of(text).strip().replace(",,", ";").replace("::", ":") for span in spans]
    declared = {line[9:].strip() for line in lines if line.startswith("activity ")}
    for span, line in zip(spans, lines, strict=True):
        if line.startswith(("/", TRACE)):
            line = f"# {line.removeprefix('/').lstrip()}"
        elif found := _CONSTRAINT.fullmatch(line):
            line = _constraint(found[1], found[2], found[3] or "", declared)
        if line != span.of(text).strip():
            yield Edit(span, line)


def _constraint(title: str, inside: str, conditions: str, declared: set[str]) -> str:
    template, names = known_template(title)[0], [name.strip() for name in inside.split(",")]
    if template is None:
        return f"{title}[{inside}] {conditions}".rstrip()
    count = ""
    if template.counted and len(names) == 2 and re.fullmatch(r"[0-9]{1,9}", names[1]):
        # Its `Absence[a, 2]` allows two.
        count = str(int(names.pop()) + (template.name == "Absence"))
    if conditions:
        names = [name if name in declared else _EVENT_NAME.sub("", name) for name in names]
    if template.name.endswith("Precedence"):
        names.reverse()
    slots = [slot.strip() for slot in conditions.split("|")[1:]]
    slots += [""] * (template.arity + 1 - len(slots))
    return f"{template.title}{count}[{', '.join(names)}] |{' |'.join(slots)}"
