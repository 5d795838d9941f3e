"""Answering a lint with `# @intended`."""

import pytest

from ltlf_ls.features.editing.unused import unused_notices
from ltlf_ls.features.results.fixes.ranking import quick_fixes
from ltlf_ls.features.results.plan import SOLVER_LINTS
from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.formats.dialects import DIALECTS
from ltlf_ls.syntax.model import apply_edits
from tests.cli.command import ltlf, reports
from tests.features.results.checked import checked

IDLE = "A: G(req -> F ack)\nB: G !ack\n"
CLASH = "Open: G(heat -> valve)\nShut: G(leak -> !valve)\n"
LINTED = [
    ("vacuous", "ltlf", IDLE),
    ("vacuous", "ltlf", "A: G(req ->\r\n  F ack) // why\r\nB: G !ack"),
    ("vacuous", "ltlf", "G(req -> F ack) /* one\nand two */\nG !ack"),
    ("vacuous", "ltlf", "G(req -> F ack) & G(\n!ack)"),
    ("redundant", "ltlf", "G p\nF p"),
    ("trivial", "ltlf", "q\np | !p\n"),
    ("clashing-triggers", "ltlf", CLASH),
    ("unreachable-value", "ltlf", "@var mode: {off, test}\nG mode = off\n"),
    ("vacuous", "decl", "activity a\r\nactivity b\r\nResponse[a, b] | | |\r\nAbsence[b] | |\r\n"),
    ("redundant", "decl", "Init[a]\nExistence[a] |A.ward is Ward #1 |\nExistence[a]"),
    *[("redundant", "ltlf", f"@dialect {name}\na0\na0 | a1\n") for name in DIALECTS],
]


def codes(text, language="ltlf"):
    lints = checked(text, lints=SOLVER_LINTS, language=language).outcomes["lint"]
    assert not lints.unfinished
    return [found.code for found in lints.marks(editor=False)]


@pytest.mark.parametrize(("code", "language", "text"), LINTED)
def test_the_last_quick_fix_answers_a_lint_and_changes_no_formula(code, language, text):
    findings = checked(text, lints=SOLVER_LINTS, language=language)
    [lint] = findings.outcomes["lint"].marks(editor=False)
    fix = quick_fixes(findings, lint.span, lint.fixes)[-1]
    assert fix.title == f"Mark as intended ({code})"
    marked = parse(apply_edits(text, fix.edits), language)
    assert [c.formula for c in marked.enabled] == [c.formula for c in findings.document.enabled]
    assert [n.code for n in marked.notices] == [n.code for n in findings.document.notices]
    assert not findings.edited(marked, fix.edits).outcomes["lint"].findings
    assert codes(marked.text, language) == []
    formatted = ltlf("format", "-", "--language", language, stdin=marked.text).stdout
    assert codes(formatted, language) == []


@pytest.mark.parametrize(
    ("text", "left"),
    [
        (f"# @intended vacuous: the port is closed\n# Why\n{IDLE}", []),
        (f"// @intended redundant, vacuous\n{IDLE}", []),
        (f"# @intended redundant\n{IDLE}", ["vacuous"]),
        (f"# @intended vacuous-ish\n{IDLE}", ["vacuous"]),
        (f"# @intended vacuous\n\n{IDLE}", ["vacuous"]),
        (f"p # @intended vacuous\n{IDLE}", ["vacuous"]),
        (f"{IDLE}# @intended vacuous\n", ["vacuous"]),
        (f"{CLASH.strip()} # @intended clashing-triggers", []),
    ],
)
def test_a_mark_answers_only_its_own_line_and_code(text, left):
    assert codes(text) == left


def test_a_mark_above_a_disabled_constraint_is_not_the_next_ones():
    text = "Init[a]\n# @intended redundant\n# @off End[a]\nExistence[a]\n"
    assert codes(text, "decl") == ["redundant"]


def test_a_mark_is_no_part_of_a_sentence():
    [conjunct] = parse("# It is quiet.\n# @intended vacuous\nA: G !p").enabled
    assert conjunct.sentence == "It is quiet."


def test_an_unused_declaration_can_be_intended():
    text = "@var spare: int\n@var other: int\nF p\n"
    fix = unused_notices(parse(text))[0].fixes[-1]
    [left] = unused_notices(parse(apply_edits(text, fix.edits)))
    assert left.message.startswith("`other`")


def test_the_command_line_honours_marks():
    text = f"@var spare # @intended unused\n# @intended vacuous\n{IDLE}"
    status, [report] = reports("-", "--lint", "--strict", stdin=text)
    assert (status, report["problems"]) == (0, [])
    assert ltlf("check", "-", "--lint", "--strict", stdin=text.replace("@int", "")).returncode == 1
