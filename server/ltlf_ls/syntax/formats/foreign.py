"""Formats that are not read, told apart so that each gets one error and not hundreds."""

from __future__ import annotations

import re

from ltlf_ls.syntax.model import Language, Notice, Span

_HEAD = 50_000  # characters looked at, since this runs on each keystroke in a file with an error

_JSON = re.compile(r'\ufeff?\s*(\{\s*"[^"\r\n]*"\s*:|\[\s*(\{\s*["}]|["\d]))')
_XML = re.compile(r"\s*(<\?xml\b|<!--|<!DOCTYPE\b|<[A-Za-z][\w:.-]*(\s+[\w:.-]+=|>\s*<))")
_LINE = re.compile(r"[^\s][^\r\n]*")

_ONE_A_LINE = "into a .ltlf file, one a line"
# What starts a line only in another language, and what to do about it.
_SIGNS = [
    (
        r"(INFO|MAIN)\s*\{",
        "TLSF, which is not read. Write its formula out with SyFCo (`syfco -f ltl -m fully`), or"
        f" copy its guarantees {_ONE_A_LINE}, with `@input` and `@output` for its signals",
    ),
    (
        r"[FP]TSPEC\b(?![ \t]*([&|<=)]|->|[UWRS]\b))"
        r"|(INPUT|STRUCT)\s+\w[\w, ]*:\s*(bool|int|float|\{)",
        "R2U2's C2PO, which is not read. Have C2PO write it as MLTL (`write_mltl`), and check"
        " that .mltl file",
    ),
    (
        r"MODULE[ \t]+\w|(LTLSPEC|CTLSPEC|INVARSPEC)\b",
        f"SMV, which is not read. Copy the formula after each `LTLSPEC` {_ONE_A_LINE}, and declare"
        " its variables with `@var`",
    ),
    (
        r"ltl\b\s*(\w+\s*)?\{|never\s*\{|(active\s*(\[\w+\]\s*)?)?proctype\s+\w+\s*\(",
        "Promela, which is not read. Write each `ltl name { formula }` as `name: formula` in a"
        " .ltlf file",
    ),
    (r"HOA: *v1", "an automaton in the HOA format, which is not read. Give its formula instead"),
    (r"\(define\s*\((domain|problem)\b", f"PDDL, which is not read. Copy its goals {_ONE_A_LINE}"),
]
_SIGN = re.compile(
    r"/\*(?s:.*?)(?:\*/|\Z)|(?<![^\r\n])[ \t]*(?:"
    + "|".join(f"(?P<sign{index}>{sign})" for index, (sign, _) in enumerate(_SIGNS))
    + ")"
)

_BINARY = r"&&?|\|\|?|<?[-=]>|[ie^UVRWMS]|(?i:and|or|xor|implies|iff|equiv|until|release)"
_UNARY = r"[!~XFGNYOH]|WX|(?i:not|next|always|globally|eventually|finally)"

FOREIGN_TABLE = (
    "This is a CSV table, but not MINERful's, whose first line names the columns Template,"
    " Activation and Target. Copy its formulas into a .ltlf file, one a line."
)


def foreign_format(text: str, language: Language) -> Notice | None:
    """Asked only about a text that has errors. The answer takes their place."""
    head = text[:_HEAD]
    if looks_like_json(head):
        return foreign_notice(head, _about_json(head))
    if _XML.match(head):
        return foreign_notice(head, _about_xml(head))
    if language == "decl":
        from ltlf_ls.syntax.formats.declare.foreign import foreign_model

        return foreign_model(text)
    for found in _SIGN.finditer(head):
        if found.lastgroup:
            advice = _SIGNS[int(found.lastgroup.removeprefix("sign"))][1]
            return foreign_notice(head, f"This is {advice}.", found.start(found.lastgroup))
    lines = [line for line in _LINE.findall(head[:5000])[:20] if not line.startswith(("#", "//"))]
    if _is_prefix_notation(lines):
        message = (
            "This is prefix notation, which is not read. Put each operator between its operands,"
            " as in `a U b`. For LBT's format, Spot's `ltlfilt --lbt-input` does that."
        )
        return foreign_notice(head, message, head.find(lines[0]))
    return foreign_notice(head, FOREIGN_TABLE) if _is_table(lines[:3]) else None


def foreign_notice(text: str, message: str, start: int = 0) -> Notice:
    """On the first line from `start` that is not blank."""
    line = _LINE.search(text, start, start + _HEAD)
    span = Span(line.start(), min(line.end(), line.start() + 80)) if line else Span(0, 0)
    return Notice("error", "foreign-format", span, message)


def looks_like_json(text: str) -> bool:
    return _JSON.match(text, 0, _HEAD) is not None


def _about_json(head: str) -> str:
    """In an editor. A check by `components.py` reads these two kinds."""
    if '"reqid"' in head:
        return (
            "This is a FRET export. Check it with `ltlf check`, or turn it into a .ltlf file with"
            " the editor's import command or `ltlf convert --to default`."
        )
    if '"constraints"' in head and '"template"' in head:
        return "This is a MINERful specification. Check it with `ltlf check`."
    return foreign_json(head)


def foreign_json(text: str) -> str:
    if '"variable_name"' in text:
        what = "This is FRET's variable table, with no requirements"
    elif '"ptLTL"' in text:
        what = "This is FRET's analysis code for Ogma, which lacks the future-time formulas"
    elif re.fullmatch(r'\s*(\[\s*\]|\{\s*"requirements"\s*:\s*\[\s*\].*)\s*', text, re.DOTALL):
        what = "This JSON has no requirements"
    else:
        return (
            "This JSON is neither a FRET export, whose requirements have a `reqid`, nor a MINERful"
            " specification, which has `constraints`. Copy its formulas into a .ltlf file."
        )
    return f"{what}. Export the project from FRET with its requirements and variables."


def _about_xml(head: str) -> str:
    if re.search(r"<(assignment|constraintdefinitions|activitydefinitions)\b", head):
        return (
            "This is Declare's XML format, which is not read. Save the model as .decl, for"
            " example with RuM, or as MINERful's JSON."
        )
    if re.search(r"<log\b", head):
        return "This is an XES event log, not a model. Give a .decl file that was mined from it."
    return "This is XML, which is not read. Copy its formulas into a .ltlf file, one a line."


def _is_prefix_notation(lines: list[str]) -> bool:
    """Whether each line is one whole formula when read so, and some operator is binary."""
    binary = False
    for line in lines:
        due = 1
        for word in re.findall(r'"[^"]*"|\w+|&&|\|\||<?[-=]>|[^\s(),;]', line):
            if not due:
                return False
            if re.fullmatch(_BINARY, word):
                due, binary = due + 1, True
            elif not re.fullmatch(_UNARY, word):
                due -= 1
        if due:
            return False
    return binary


def _is_table(lines: list[str]) -> bool:
    """A row of column names, and rows at least as wide."""
    for separator in ",;":
        names = lines[0].split(separator) if len(lines) > 1 else []
        plain = all(re.fullmatch(r"""["']?\w[\w .:-]*["']?""", name) for name in names)
        if len(names) > 1 and plain:
            return all(line.count(separator) >= len(names) - 1 for line in lines)
    return False
