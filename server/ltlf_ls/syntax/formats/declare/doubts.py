"""Lines that can be read, but whose author may have meant something else.

Each takes the whole model to see.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import accumulate, chain, islice

from ltlf_ls.logic.events import RELATIONS, directions
from ltlf_ls.logic.formula import Op
from ltlf_ls.syntax.formats.declare import alloy
from ltlf_ls.syntax.formats.declare.conditions import Comparison, Connective, comparisons
from ltlf_ls.syntax.formats.declare.constraints import Written, known_template
from ltlf_ls.syntax.formats.declare.declarations import EXPECTED, DomainLine
from ltlf_ls.syntax.formats.declare.schema import Schema
from ltlf_ls.syntax.limits import MAX_NOTICES
from ltlf_ls.syntax.lines import line_ending
from ltlf_ls.syntax.model import Edit, Fix, Notice, Span, Token, insertion
from ltlf_ls.syntax.names import shown, suggestion

Doubt = tuple[int, Notice]
"""The index of a line, and a notice whose offsets count from that line's start."""

_MOST_SUGGESTIONS = 5
_MOST_SUGGESTED = 500
"""Looking for close names is slow, so it is done for a few names, and among this many."""

FORBIDS_ITSELF = (
    "An event counts as its own target, so this forbids the activity altogether."
    " `Absence2` allows it once."
)
_WORDS_OF_PROSE = 3
_FORMULA = re.compile(r"\w\(|->|&&|[|\[\]]|^!|^(?:[FGX]|WX) \w+$")
_CONNECTIVE = re.compile(r"^(?:!|not )|[{}\"'&|;]| (?:or|and) ", re.IGNORECASE)


def doubts(schema: Schema) -> Iterator[Doubt]:
    offered = False
    for index, notice in chain(
        alloy.signs(schema), _activities(schema), _domains(schema), _repeats(schema)
    ):
        if notice.code == "alloy" and not offered:
            sources, offered = [line.source for line in schema.lines], True
            whole = notice._replace(fixes=alloy.rewrite("".join(sources)))
            fixes = whole.moved(-sum(map(len, sources[:index]))).fixes
            notice = notice._replace(fixes=notice.fixes + fixes)
        yield index, notice


def _activities(schema: Schema) -> Iterator[Doubt]:
    """One warning for each doubtful name, at its first use."""
    names = schema.activities - schema.declared.keys()
    if not schema.declared:
        names = {
            name for name in names if _is_combination(name, schema) or alloy.named(name, schema)
        }
    if not names:
        return
    uses: dict[str, list[tuple[int, Token]]] = {}
    for index, line in enumerate(schema.lines):
        if not line.off and not names.isdisjoint(line.atoms):
            for token in line.words:
                if token.kind == "atom" and token.name in names:
                    uses.setdefault(token.name, []).append((index, token))
    starts = [0, *accumulate(len(line.source) for line in schema.lines)]
    known = tuple(islice(schema.declared, _MOST_SUGGESTED))
    for rank, (name, places) in enumerate(islice(uses.items(), MAX_NOTICES)):
        (index, token), fixes = places[0], []
        code, message = "undeclared-activity", f"{shown(name)} is in no `activity` line, so it is"
        message += " read as a new activity."
        if meant := alloy.named(name, schema):
            code, message = "alloy", alloy.named_event(name, meant)
        elif _is_combination(name, schema):
            message = f"{shown(name)} is read as one activity's name: a model has no operators"
            code, message = "compound-activity", f"{message} or quotes between its brackets."
        elif rank < _MOST_SUGGESTIONS and (meant := _close_name(name, known)):
            message += f" Did you mean {shown(meant)}?"
        if meant:
            edits = [Edit(use.span.moved(starts[at] - starts[index]), meant) for at, use in places]
            fixes.append(Fix(f"Change to {shown(meant)}", tuple(edits)))
        if schema.declared:
            last = next(reversed(schema.declared.values()))
            fixes.append(
                _declare(name, schema.lines[last].source, starts[last + 1] - starts[index])
            )
        yield index, Notice("warning", code, token.span, message, tuple(fixes))


_close_name = lru_cache(maxsize=256)(suggestion)


def _declare(name: str, above: str, offset: int) -> Fix:
    ending = line_ending(above)
    text = f"activity {name}{ending}" if above.endswith(ending) else f"{ending}activity {name}"
    return Fix(f"Declare {shown(name)}", (insertion(offset, text),))


def _is_combination(name: str, schema: Schema) -> bool:
    """Whether it is other activities with operators or quotes, as `!a` and `a or b` are."""
    if not _CONNECTIVE.search(name):
        return False
    parts = [part.strip() for part in _CONNECTIVE.split(name) if part.strip()]
    return name[0] == "!" or (bool(parts) and schema.activities.issuperset(parts))


def _domains(schema: Schema) -> Iterator[Doubt]:
    """Any line with a colon looks like a domain. One whose attribute is used is taken for one."""
    used = set(schema.variables).union(*schema.bound.values())
    for index in schema.declarations:
        line = schema.lines[index]
        if not isinstance(line.says, DomainLine) or line.span is None:
            continue
        attributes, domain, values = line.says
        names = [named.attribute for named in attributes]
        if used.isdisjoint(names):
            if notice := _unused(line.span, names[0], values.of(line.source), domain.values):
                yield index, notice
            continue
        for span, name, _ in attributes:
            if schema.domains[name] != domain:
                message = f"A later line gives {shown(name)} another domain, and only that counts."
                yield index, Notice("warning", "second-domain", span, message)


def _unused(span: Span, name: str, text: str, values: tuple[str, ...]) -> Notice | None:
    if name.startswith(alloy.TRACE):
        return None
    if name.lower() in ("activity", "activities", "bind") or known_template(name)[0]:
        return Notice("error", "syntax", span, EXPECTED)
    formula = _FORMULA.search(text) if len(values) == 1 else re.search(r"->|^[FGX]\(", text)
    prose = bool(values) and len(values[0].split()) >= _WORDS_OF_PROSE
    if len(values) != 1 and not formula and not prose:
        return None
    comment = Fix("Make it a comment", (insertion(span.start, "# "),))
    if formula or text.startswith("//") or (prose and len(values) == 1):
        message = (
            f"This is no domain line: no `bind` line and no condition names {shown(name)}."
            " A model holds constraints such as `Response[a, b]`, and a comment begins with `#`."
        )
        return Notice("error", "syntax", span, message, (comment,))
    message = f"This is read as the values of an attribute, {shown(name)}, that nothing uses."
    return Notice("warning", "unused-attribute", span, message, (comment,))


def _repeats(schema: Schema) -> Iterator[Doubt]:
    for index, line in enumerate(schema.lines):
        names, written = line.atoms, line.says
        if len(names) != 2 or names[0] != names[1] or not isinstance(written, Written):
            continue
        if line.off or not bans_itself(written.template.name) or not _is_own_target(written):
            continue
        span = Span(written.title.start, written.close)
        if written.end == written.close:
            fix = Fix("Allow it once", (Edit(span, f"Absence2[{names[0]}]"),))
            yield index, Notice("warning", "same-activity", span, FORBIDS_ITSELF, (fix,))
        else:
            message = (
                f"An event counts as its own target, so this forbids each {shown(names[0])} that"
                " meets the conditions, even the first."
            )
            yield index, Notice("warning", "same-activity", span, message)


def bans_itself(template: str) -> bool:
    """Of `Not Response[a, a]` and the like, which MINERful reads as "at most once"."""
    relations = [RELATIONS[name] for name in directions(template)]
    return bool(relations) and relations[0][1:] == ("any", False)


def _is_own_target(written: Written) -> bool:
    """Whether it is plain from the conditions that an activation can meet those of its target."""
    if written.time and written.time.window.low:
        return False
    condition = written.target.condition if written.target else []
    if any(isinstance(item, Connective) and item.op in (Op.NOT, Op.FALSE) for item in condition):
        return False
    for test in comparisons(condition):
        if all(attribute.event == "T" for attribute in test.attributes):
            if written.activation:
                return False
        elif test.op not in (Op.EQUAL, Op.AT_MOST, Op.AT_LEAST) or not _has_equal_sides(test):
            return False
    return True


def _has_equal_sides(test: Comparison) -> bool:
    left, right = ([(one.name, one.joined_by) for one in side] for side in (test.left, test.right))
    return left == right
