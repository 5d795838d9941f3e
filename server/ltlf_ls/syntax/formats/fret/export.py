"""The requirements and the variable table of an export, sorted into its components."""

from __future__ import annotations

import re
from collections import Counter
from typing import NamedTuple

from ltlf_ls.logic.formula import Domain
from ltlf_ls.logic.terms import INT, REAL
from ltlf_ls.syntax.formats.fret.durations import duration_in
from ltlf_ls.syntax.formats.fret.expressions import authors_name, without_tags
from ltlf_ls.syntax.formats.json_text import Json
from ltlf_ls.syntax.model import Role, Span, Variable
from ltlf_ls.syntax.names import clean_name

_ROLES: dict[str, Role] = {"input": "input", "output": "output"}
_ASSIGNMENTS = ("assignment", "copilotAssignment", "r2u2Assignment", "smvAssignment")
"""An Internal has one for each tool that FRET writes for. The first is in Lustre."""
_NO_FORMULA = ("", "No meaning assigned.", "Under construction.", "Unhandled.")
# Where each kind of scope starts, for a mode `m`. The other kinds start with the trace.
_OUTSIDE = "(! {m}) & (Z {m})"
_SCOPE_STARTS = {
    "in": "{m} & (Z (! {m}))",
    "notin": _OUTSIDE,
    "onlyIn": _OUTSIDE,
    "after": "(! {m}) & (Y {m}) & (Y (H (! ((! {m}) & (Y {m})))))",
    "onlyBefore": "{m} & (Z (H (! {m})))",
}


def one_line(text: str) -> str:
    """Nothing in it can start a new line, or act on a terminal."""
    text = " ".join(clean_name(text).split())
    return text if text.isprintable() else "".join([c if c.isprintable() else "�" for c in text])


class Requirement:
    def __init__(self, entry: Json) -> None:
        self.entry = entry
        members = entry.members
        self._semantics = semantics = members.get("semantics", entry)
        reqid = members.get("reqid")
        numbered = reqid is not None and type(reqid.value) is int
        self.id = str(reqid.value) if reqid and numbered else one_line(entry.string("reqid"))
        self.sentence = one_line(entry.string("fulltext"))
        self.duration = duration_in(self.sentence)
        self.project = one_line(entry.string("project"))
        component = semantics.string("component_name") or semantics.string("component")
        self.component = one_line(authors_name(without_tags(component)))
        named = reqid if self.id else members.get("fulltext")
        self.place = named.span if named else Span(entry.span.start, entry.span.start + 1)
        """Where messages about the whole requirement point."""
        missing = semantics.string("ftExpanded").strip() in _NO_FORMULA
        self.formula = None if missing else semantics.members["ftExpanded"]

    @property
    def is_assumption(self) -> bool:
        return "assumption" in self.id.lower()

    @property
    def is_probabilistic(self) -> bool:
        """FRET's formula for such a one says that it is certain."""
        bound = self._semantics.string("probability_bound_expression")
        certain = re.fullmatch(r"\s*>?=\s*1(\.0*)?\s*", bound)
        return self._semantics.string("probability") == "bound" and not certain

    @property
    def scope_start(self) -> str:
        """A formula that is true where the requirement's scope starts."""
        semantics, scope = self._semantics, self._semantics.members.get("scope")
        mode = semantics.string("scope_mode_ft") or semantics.string("scope_mode")
        return _SCOPE_STARTS.get(scope.string("type") if scope else "", "FTP").format(m=f"({mode})")

    @property
    def is_deprecated(self) -> bool:
        return self.entry.string("status").lower() == "deprecated"

    @property
    def scope_and_rest(self) -> tuple[str, str]:
        """The sentence, cut after its scope."""
        text, end = self.entry.string("fulltext"), self._end_of("scopeTextRange") or 0
        return text[:end], text[end:]

    @property
    def lost_tilde(self) -> bool:
        """FRET takes `~` for "not" in a sentence, but leaves it out of the formula."""
        written = re.sub(r'"[^"]*"', "", self.sentence)
        return "~" in written and bool(self.formula and "~" not in self.formula.string())

    @property
    def unformalized(self) -> str:
        """The end of the sentence, if FRET's parser stopped before it and dropped a name."""
        end = self._end_of("responseTextRange")
        rest = "" if end is None else self.entry.string("fulltext")[end:]
        known = set(re.findall(r"\w+", self.formula.string() if self.formula else ""))
        names = re.findall(r"[A-Za-z]\w*", rest[:200]) if rest[:1].isspace() else []
        return one_line(rest) if not known.issuperset(names) else ""

    def _end_of(self, text_range: str) -> int | None:
        found = self._semantics.members.get(text_range)
        last = found.items[-1].value if found and found.items else None
        return last + 1 if isinstance(last, int) else None


class Row(NamedTuple):
    """Of the variable table."""

    name: str
    variable: Variable | None
    """None if it states no type."""
    role: Role | None
    assignment: Json | None
    grammar: str
    """The rule of grammar/fret.lark that reads the assignment."""
    entry: Json


class Section(NamedTuple):
    """What an export says about one component."""

    name: str | None
    requirements: list[Requirement]
    rows: dict[str, Row]


def size_of(root: Json) -> int:
    """The number of requirements and variables, or 0 if this is no FRET export."""
    parts = root.value if isinstance(root.value, dict) else {"requirements": root.value}
    entries, table = parts.get("requirements"), parts.get("variables")
    if not isinstance(entries, list):
        return 0
    if not any(isinstance(e, dict) and ("reqid" in e or "fulltext" in e) for e in entries):
        return 0
    return len(entries) + (len(table) if isinstance(table, list) else 0)


def sections_of(root: Json) -> list[Section]:
    """In order of first mention. Projects are apart even where their components share a name."""
    requirements = [Requirement(entry) for entry in root.members.get("requirements", root).items]
    groups: dict[tuple[str, str], list[Requirement]] = {}
    for requirement in requirements:
        if requirement.component:
            groups.setdefault((requirement.project, requirement.component), []).append(requirement)
    _adopt([found for found in requirements if not found.component], groups)
    uses = Counter(component for _, component in groups)
    table: dict[str, list[Json]] = {}
    for entry in root.members["variables"].items if "variables" in root.members else ():
        table.setdefault(one_line(authors_name(entry.string("component_name"))), []).append(entry)
    sections = []
    for (project, component), members in groups.items():
        entries = table.get("", []) + table.get(component, [])
        if uses[component] > 1:
            entries = [entry for entry in entries if one_line(entry.string("project")) == project]
        name = f"{project}/{component}" if uses[component] > 1 else component
        rows = {row.name: row for entry in entries if (row := _row(entry))}
        members.sort(key=lambda requirement: requirement.place)
        sections.append(Section(name or None, members, rows))
    return sections


def _adopt(strays: list[Requirement], groups: dict[tuple[str, str], list[Requirement]]) -> None:
    """One that FRET did not parse names no component, yet its warning has to show somewhere."""
    first = {project: (project, component) for project, component in reversed(groups)}
    for stray in strays:
        subjects = re.findall(r"(?i)\b(?=(\w+),? shall\b)|\bshall (?:the )?(\w+)", stray.sentence)
        keys = [(stray.project, before or after) for before, after in subjects]
        otherwise = first.get(stray.project) or next(iter(groups), ("", ""))
        key = next((key for key in keys if key in groups), otherwise)
        groups.setdefault(key, []).append(stray)


def _row(entry: Json) -> Row | None:
    """Rows with no `idType` describe a Simulink model, or were never filled in."""
    kind, name = entry.string("idType").lower(), authors_name(entry.string("variable_name"))
    if kind not in ("input", "output", "internal", "mode") or not name:
        return None
    role, data_type = _ROLES.get(kind), entry.string("dataType").lower()
    variable = None
    if kind == "mode" or data_type in ("boolean", "bool"):
        variable = Variable(None, role)
    elif domain := _domain(data_type):
        variable = Variable(domain, role)
    for key in () if role else ("modeRequirement",) if kind == "mode" else _ASSIGNMENTS:
        if entry.string(key).strip():
            grammar = "stream" if key in _ASSIGNMENTS[1:] else "assignment"
            return Row(name, variable, role, entry.members[key], grammar, entry)
    return Row(name, variable, role, None, "", entry)


def _domain(data_type: str) -> Domain | None:
    if data_type.startswith(("unsigned", "uint")):
        return Domain("int", low=0)
    if data_type.startswith("int"):
        return INT
    return REAL if data_type in ("double", "single", "real", "float") else None
