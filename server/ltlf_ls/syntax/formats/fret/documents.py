"""One document for each component of an export. Each has the whole text, and places in it."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from ltlf_ls.logic.formula import Formula, Op, subformulas
from ltlf_ls.logic.terms import variables_in
from ltlf_ls.syntax import limits
from ltlf_ls.syntax.document import Document, assemble
from ltlf_ls.syntax.formats.fret.durations import Duration, fitting_steps, step_text
from ltlf_ls.syntax.formats.fret.export import Requirement, Row, Section, one_line, sections_of
from ltlf_ls.syntax.formats.fret.expressions import (
    Expression,
    UnreadableError,
    parse_expression,
    without_tags,
)
from ltlf_ls.syntax.formats.fret.meaning import Translation, Translator
from ltlf_ls.syntax.formats.fret.sentences import count_in_steps, read_scope
from ltlf_ls.syntax.formats.json_text import Json
from ltlf_ls.syntax.model import Notice, Severity, Span, Token, Variable
from ltlf_ls.syntax.names import shown
from ltlf_ls.syntax.pieces import Linked, Piece, StatementPart, Tree, Use
from ltlf_ls.syntax.writing.printer import show, show_name

_NAMES_LISTED = 5
_UNSIGNED = "an unsigned integer starts at 0 here, while FRET's own analyses let it be negative"


class Glossary(NamedTuple):
    """What an export says about a component beyond its requirements."""

    name: str | None
    definitions: dict[Formula, Formula]
    """Of Internal variables. Each uses only earlier ones."""
    descriptions: dict[str, str]
    step: str
    """How long a step is, if that was given."""
    fitting_steps: list[str]
    """Lengths to offer, if the durations need one."""


class Entry(Piece):
    """A requirement, the assignment of a recursive variable, or the text between those."""

    written: Formula | None = None
    """Its formula with the names of Internal variables, which `component` defines."""
    component: Glossary
    rationale = ""

    def __init__(self, text: str, extent: Span) -> None:
        self.extent = extent
        self._text = text

    @property
    def source(self) -> str:  # type: ignore[override]
        """Not kept, or each component would hold a copy of the whole file."""
        return self.extent.of(self._text)

    def name(self, label: str, place: Span, sentence: str) -> None:
        self.span = place.moved(-self.extent.start)
        self.label, self.label_span = (label, self.span) if label else (None, None)
        self.sentence = sentence

    def note(self, severity: Severity, code: str, message: str, place: Span | None = None) -> None:
        """`place` counts from the start of the text."""
        span = place.moved(-self.extent.start) if place else self.span
        self.notices = [*self.notices, Notice(severity, code, span or Span(0, 0), message)]

    def hold(self, meaning: Translation, string: Json, fixed: bool) -> None:
        """Become a conjunct. Raises `UnreadableError` if the formula is past a limit."""
        assert self.span
        offsets, text = string.offsets(), string.string()
        spans = {meaning.formula: Span(0, len(text)), **meaning.spans}
        nodes = list(subformulas([meaning.formula]))
        _check_size(nodes, spans[meaning.formula])
        for node in reversed(nodes):
            for arg in node.args:
                spans.setdefault(arg, spans[node])
        trees: dict[Formula, Tree] = {}
        for node in nodes:
            start, end = (offsets[offset] - self.extent.start for offset in spans[node])
            children = [trees[arg] for arg in node.args]
            trees[node] = Tree(node, start, end, children, (start, end) if children else ())
        self.tree, self.written = trees[meaning.formula], meaning.written
        self.parts, self.marked = [StatementPart(self.tree, *self.span, None, fixed)], fixed
        self.formula_text = one_line(without_tags(text))
        self.unfolded = sum(map(limits.steps_of, nodes))
        leaves = [trees[node] for node in nodes if node.op in (Op.ATOM, Op.VARIABLE)]
        self.words = tuple(Token("atom", Span(t.start, t.end), t.formula.name) for t in leaves)
        self.atoms = [token.name for token in self.words]

    def refuse(self, error: UnreadableError, string: Json) -> None:
        offsets = string.offsets()
        place = Span(offsets[error.span.start], offsets[error.span.end])
        self.note("error", error.code, f"{self.title} cannot be read: {error}.", place)
        self.broken = self.left_out = True

    @property
    def title(self) -> str:
        return shown(self.label) if self.label else "This requirement"


def read_export(
    text: str, root: Json, step: Fraction | None = None
) -> Iterator[tuple[str | None, Document]]:
    """Each with its component's name. `step` is in seconds."""
    for section in sections_of(root):
        names = Translator(section.rows)
        entries, variables = _read_section(text, section, names, step)
        edges = [0, *sorted(edge for entry in entries for edge in entry.extent), len(text)]
        for gap in map(Span._make, list(pairwise(edges))[::2]):
            if gap.start < gap.end:
                entries.append(Entry(text, gap))
        entries.sort(key=lambda entry: entry.extent)
        unsigned = [name for name, (domain, _) in variables.items() if domain and domain.low == 0]
        remarks = dict.fromkeys(unsigned, _UNSIGNED)
        linked = Linked({}, variables, type_remarks=remarks, uses=list(_uses(names)))
        yield section.name, assemble("fret", list(entries), linked, text)


def _read_requirements(
    entries: dict[Requirement, Entry], names: Translator, step: Fraction | None, fitting: list[str]
) -> None:
    parsed: dict[Requirement, tuple[Expression, bool]] = {}
    for requirement, entry in entries.items():
        if requirement.formula and not entry.left_out:
            try:
                root = parse_expression(requirement.formula.string(), "formula")
                rescaled = count_in_steps(root, requirement, step, fitting)
                read_scope(root, requirement)
                names.learn(root)
                parsed[requirement] = root, rescaled
            except UnreadableError as error:
                entry.refuse(error, requirement.formula)
    names.define(root for root, _ in parsed.values())
    for requirement, (root, rescaled) in parsed.items():
        assert requirement.formula
        entry = entries[requirement]
        try:
            meaning = names.build(root)
            entry.hold(meaning, requirement.formula, requirement.is_assumption)
            if rescaled:  # The export's text has the old bounds.
                entry.formula_text = show(meaning.written)
        except UnreadableError as error:
            entry.refuse(error, requirement.formula)
        if names.divides_integers(root):
            message = (
                f"{entry.title} divides integers. Here `/` is exact; FRET's solvers may round."
            )
            entry.note("warning", "division", message)


def _read_section(
    text: str, section: Section, names: Translator, step: Fraction | None
) -> tuple[list[Entry], dict[str, Variable]]:
    entries = {requirement: _entry(text, requirement) for requirement in section.requirements}
    durations = [each.duration for each in entries if each.duration and each.formula]
    fitting = fitting_steps(durations)
    _read_requirements(entries, names, step, fitting)
    mixed = not step and _warn_of_units(entries, fitting)
    found = [*entries.values()]
    found += [_equation(text, section.rows[name], names) for name in names.equations]
    described = {name: row.entry.string("description") for name, row in section.rows.items()}
    fractional = any(duration.counted.denominator != 1 for duration in durations)
    glossary = Glossary(
        section.name,
        names.definitions,
        {name: one_line(description) for name, description in described.items()},
        step_text(step) if step else "",
        fitting if mixed or (fractional and not step) else [],
    )
    for entry in found:
        entry.component = glossary
    variables = _variables(found, section, names)
    lost = [entry for wanted, entry in entries.items() if wanted.is_assumption and entry.broken]
    if lost and any(variable.role for variable in variables.values()):
        message = "No dead ends are searched, since this assumption might rule them out."
        lost[0].note("information", "left-out", message)
        variables = {name: Variable(domain) for name, (domain, _) in variables.items()}
    return found, variables


def _entry(text: str, requirement: Requirement) -> Entry:
    entry = Entry(text, requirement.entry.span)
    entry.name(requirement.id, requirement.place, requirement.sentence)
    entry.rationale = one_line(requirement.entry.string("rationale"))
    if not requirement.formula or requirement.is_probabilistic:
        why = (
            "it states a probability" if requirement.formula else "the export has no formula for it"
        )
        doubt = " It may rule out a dead end that is reported." * requirement.is_assumption
        entry.note("warning", "left-out", f"{entry.title} is left out: {why}.{doubt}")
        entry.left_out = True
        return entry
    if requirement.is_deprecated:
        message = (
            f"{entry.title} is deprecated, but is checked like the others, as FRET does."
            " Delete it if it no longer applies."
        )
        entry.note("warning", "deprecated", message)
    if requirement.lost_tilde:
        message = (
            f"FRET's formula for {entry.title} has lost the `~` of its sentence, so that negation"
            " is not checked. Write `!` instead."
        )
        entry.note("warning", "unformalized", message)
    if rest := requirement.unformalized:
        message = (
            f"FRET's formula for {entry.title} stops before {shown(rest)}: that is not checked."
        )
        entry.note("warning", "unformalized", message)
    return entry


def _equation(text: str, row: Row, names: Translator) -> Entry:
    assert row.assignment
    entry = Entry(text, row.entry.span)
    sentence = f"{row.name} = {one_line(row.assignment.string())}"
    entry.name(row.name, row.entry.members["variable_name"].span, sentence)
    try:
        entry.hold(names.equations[row.name], row.assignment, fixed=True)
    except UnreadableError as error:
        entry.refuse(error, row.assignment)
    return entry


def _warn_of_units(entries: dict[Requirement, Entry], fitting: list[str]) -> bool:
    firsts: dict[str, tuple[Entry, Duration]] = {}
    for requirement, entry in entries.items():
        if requirement.duration and entry.tree:
            firsts.setdefault(requirement.duration.unit, (entry, requirement.duration))
    if len(firsts) < 2:
        return False
    (one, first), (other, second), *_ = firsts.values()
    message = (
        f"{other.title} has {second.text} and {one.title} has {first.text}. FRET drops the units,"
        f" so these count as {second.counted} and {first.counted} steps. Say how long a step is,"
        f" as in `--step {fitting[0]}`."
    )
    other.note("warning", "mixed-units", message)
    return True


def _variables(entries: list[Entry], section: Section, names: Translator) -> dict[str, Variable]:
    """Those in use. Also says which of them the table leaves open."""
    domains = variables_in(entry.tree.formula for entry in entries if entry.tree)
    variables: dict[str, Variable] = {}
    untyped: dict[str, Entry] = {}
    for entry in entries:
        for name in entry.atoms:
            row = section.rows.get(name)
            if row or name in domains:
                variables[name] = Variable(domains.get(name), row.role if row else None)
            if not (row and (row.role or row.assignment)) and name not in names.initial_values:
                untyped.setdefault(name, entry)
    if not untyped:
        return variables
    first = next(iter(untyped.values()))
    if any(variable.role for variable in variables.values()):
        listed = ", ".join(map(shown, list(untyped)[:_NAMES_LISTED]))
        more = f" and {len(untyped) - _NAMES_LISTED} more" if len(untyped) > _NAMES_LISTED else ""
        message = (
            f"The variable table has no role for {listed}{more}. The search for dead ends takes"
            " each for an output, and a missing type is inferred from use."
        )
        first.note("warning", "no-role", message)
    else:
        message = (
            "The export gives this component no inputs or outputs, so types are inferred from use"
            " and no dead ends are searched. Fill in FRET's variable mapping and export it too."
        )
        first.note("information", "inferred-types", message)
    return variables


def steps_to_offer(document: Document) -> list[str]:
    """Lengths of a step that suit a component whose durations cannot be counted as they stand."""
    entries = (piece for piece, _ in document.pieces() if isinstance(piece, Entry) and piece.span)
    return next((entry.component.fitting_steps for entry in entries), [])


def _uses(names: Translator) -> Iterator[Use]:
    filled = names.filled
    shown_as = {leaf: show_name(leaf.name) for leaf in names.definitions}
    yield from ((filled[leaf], name, None) for leaf, name in shown_as.items())
    for written, formula in filled.items():
        for arg in written.args:
            if arg in shown_as and formula.op is written.op:
                yield filled[arg], shown_as[arg], formula


def _check_size(nodes: list[Formula], span: Span) -> None:
    """Assignments that use others twice can double a formula at each level."""
    heights: dict[Formula, int] = {}
    sizes: dict[Formula, int] = {}
    for node in nodes:
        heights[node] = max(
            [heights[arg] + (limits.steps_of(node) or 1) for arg in node.args], default=0
        )
        sizes[node] = 1 + sum([sizes[arg] for arg in node.args])
        if heights[node] > limits.MAX_DEPTH:
            cause = f"it nests more than {limits.MAX_DEPTH:,} deep, with a bound of n counting as n"
            raise UnreadableError(cause, span, "limit")
        if sizes[node] > limits.MAX_UNFOLDED:
            cause = f"written out, it has more than {limits.MAX_UNFOLDED:,} operators"
            raise UnreadableError(cause, span, "limit")
