"""`ltlf report`, as a page and as JSON."""

import json

import pytest

from tests.cli.command import ltlf, reports
from tests.features.review.reading import Page
from tests.material import ROOT

BATTERY = ROOT / "tests" / "specs" / "battery.ltlf"
MARKUP = ROOT / "tests" / "features" / "review" / "markup.ltlf"
FAN = """\
@input hot
@output fan: {off, slow, fast}
@output lamp
@output speed: real
@define busy = fan != off & hot

# A hot room starts the fan.
Start: G(fan = off & hot -> WX fan = slow)
Gently: G(fan = off -> WX fan != fast)
Lamp: G(busy -> lamp)
Top: G(speed <= 900)
"""


def page_of(text, *flags, status=0):
    done = ltlf("report", "-", *flags, stdin=text)
    assert done.returncode == status, done.stderr
    page = Page(done.stdout)
    anchors = page.values("id")
    assert len(anchors) == len(set(anchors))
    assert set(page.values("href")) <= {f"#{anchor}" for anchor in anchors}
    return page


def fields_of(text, *flags):
    return json.loads(ltlf("report", "-", "--format", "json", *flags, stdin=text).stdout)


def test_the_json_is_that_of_a_check_with_what_is_left_free():
    fields = fields_of(FAN)
    assert fields.pop("free") == [
        {"name": "lamp", "kind": "never-forbidden"},
        {"name": "speed", "kind": "unbounded-below"},
    ]
    first, *others = fields.pop("transitions")
    assert first == {"variable": "fan", "from": "off", "to": "slow", "demanded_by": [0]}
    assert [each["demanded_by"] for each in others] == [[]] * 4
    assert fields.pop("unsettled") == {"free": [], "transitions": []}
    assert [fields] == reports("-", stdin=FAN)[1]


@pytest.mark.parametrize("text", ["@output a\nfalse", "@output a\nG(", "F a"])
def test_nothing_is_called_free_where_the_question_is_not_asked(text):
    fields = fields_of(text)
    assert (fields["free"], fields["transitions"], fields["unsettled"]) == ([], [], None)


def test_the_battery_shows_its_three_omissions():
    page = page_of(BATTERY.read_text())
    free = page.parts["Left free"]
    assert "charge_limit has no bounds" in free
    assert "warn_lamp is never forbidden" in free
    assert free.partition("no rule asks for:")[2].replace(" → ", ">").split() == [
        *("sleep>precharge", "precharge>sleep", "precharge>standby", "drive>sleep"),
        *("drive>precharge", "drive>charge", "charge>sleep", "charge>precharge"),
    ]
    assert "charge | standby | Unplug, Full" in page.parts["Modes"]
    assert "not settled" not in str(page.parts)


def test_a_page_has_the_words_of_each_rule_and_a_diagram():
    page = page_of(FAN)
    assert "Search for conflicts | No conflict | complete" in page.parts["Verdicts"]
    assert "The lints were not run." in page.parts["Verdicts"]
    rules = page.parts["Requirements"]
    assert "A hot room starts the fan.G(fan = off & hot -> WX fan = slow)Whenever" in rules
    assert 'Whenever "busy" holds, "lamp" holds' in rules
    assert "busy | Defined as fan != off & hot" in page.parts["Names"]
    assert "off | fast | impossible" in page.parts["Modes"]
    # Slow and fast share a line with two heads.
    assert [page.count(look) for look in ("state", "arrow demanded", "arrow allowed")] == [3, 1, 3]
    assert len(page.values("points")) == 5


def test_faults_are_listed_marked_on_their_rules_and_explained():
    page = page_of("A: G(a -> X b)\nB: F a\nC: G !b\n@off D: F d", status=1)
    assert "Conflict 1 | error | A cannot hold together with B and C" in page.parts["Findings"]
    assert page.parts["Requirements"].count("Conflict 1") == 3
    assert "line 4disabled" in page.parts["Requirements"]
    assert page.parts["Left free"].startswith("Not asked")
    page = page_of("@input p, q\nA: G(p -> v)\nB: G(q -> !v)\n@assert No: G !v", status=1)
    assert "Dead end 1" in page.parts["Explanations"]
    assert page.count("timeline") >= 2
    assert "No | refuted" in page.parts["Findings"]


def test_of_a_group_the_page_explains_one_and_explain_all():
    text = "@input p, q, r\nA: G(p -> v)\nB: G(q -> !v)\nC: G(r -> !v)"
    page = page_of(text, status=1)
    assert page.parts["Findings"].startswith("\n2 dead ends are clashes over v")
    assert (page.count("grouped"), page.count("explanation")) == (2, 1)
    assert "Dead end 2" in ltlf("explain", "-", stdin=text).stdout


def test_a_set_that_needs_foresight_is_not_counted_as_a_dead_end():
    page = page_of("@input p\n@output q\nGuess: G(q <-> X p)")
    assert "| 1 warning, not realizable |" in page.parts["Verdicts"]
    assert page.count("timeline")


def test_lints_are_on_the_page_if_they_are_asked_for():
    page = page_of("Never: G !a\nIdle: G(a -> b)", "--lint")
    assert "| warning |" in page.parts["Findings"]
    assert "lints were not run" not in page.parts["Verdicts"]


def test_a_search_that_stopped_early_is_marked():
    page = page_of("a & !a\nb & !b\nc & !c", "--max-cores", "1", status=1)
    assert "1 conflict | not settled stopped at the limit" in page.parts["Verdicts"]
    page = page_of("@output x: real\n@output y: real\nG(y = floor(x))")
    assert "Nothing found | not settled" in page.parts["Verdicts"]
    assert "x | not settled" in page.parts["Outputs"]


def test_a_broken_file_gets_its_errors_and_no_verdict():
    page = page_of("@output a\nG(", status=2)
    assert "Line 2 | error" in page.parts["Findings"]
    assert "complete" not in page.parts["Verdicts"]


def test_coverage_says_which_rules_the_accepted_runs_never_set_off(tmp_path):
    (tmp_path / "run.csv").write_text("a,b,c\n1,1,0\n0,0,0\n")
    text = "Used: G(a -> b)\nIdle: G(c -> b)\nWrong: G b"
    coverage = page_of(text, "--accept", tmp_path / "run.csv", status=1).parts["Coverage"]
    assert coverage.startswith("1 accepted run sets off 1 of the 2 rules")
    assert coverage.endswith("Wrong | no trigger | 1\nIdle | never | 0\nUsed | 1 | 0")


def test_markup_stays_text_and_the_page_loads_nothing():
    page = page_of(MARKUP.read_text())
    assert not {tag for tag, _ in page.elements} & {"b", "i", "u", "img", "script", "link"}
    assert not page.values("src")
    assert "</style><script>document.title = 1</script>" in page.parts["Requirements"]
    assert "a & b, </text> | <b>on</b> | Wake" in page.parts["Modes"]
    assert "<i>ask</i>" in page.parts["Explanations"]


def test_a_long_timeline_is_cut_to_the_width_of_a_sheet():
    page = page_of("G(a <-> WX !a | last)\n@scenario Long: X[60] true")
    assert page.count("scroller") > 2
    assert page.count("true") + page.count("false") + page.count("true same") == 61


def test_a_declare_model_and_each_component_of_an_export_get_a_page(tmp_path):
    page = page_of("Init[Pay]\nResponse[Pay, Ship Goods]", "--language", "decl")
    assert '"Ship Goods" happens' in page.parts["Constraints"]
    export = [
        {
            "reqid": f"<b>{name}</b>",
            "fulltext": f"The {name} shall <always> satisfy on.",
            "semantics": {"component_name": name, "ftExpanded": "(LAST V on)"},
        }
        for name in ("mixer", "oven")
    ]
    page = page_of(json.dumps(export))
    assert "<stdin>: oven | Consistent" in page.parts[""]
    assert "The oven shall <always> satisfy on." in page.parts["Requirements"]
    assert "b" not in dict(page.elements)


def test_the_page_goes_to_a_file_but_never_over_the_specification(tmp_path):
    source, target = tmp_path / "fan.ltlf", tmp_path / "fan.html"
    source.write_text(FAN)
    done = ltlf("report", source, "-o", target)
    assert (done.returncode, done.stdout) == (0, "")
    assert done.stderr.endswith(f"Wrote {target}\n")
    written = target.read_bytes()
    assert "fan.ltlf" in Page(written.decode()).parts[""]
    for file, output, cause in [
        (source, source, "it is the specification"),
        (source, tmp_path, "it is a folder"),
        (source, tmp_path / "none" / "fan.html", "there is no such folder"),
        (tmp_path / "none.ltlf", target, "Cannot read this file"),
    ]:
        done = ltlf("report", file, "-o", output)
        assert (done.returncode, cause in done.stderr) == (2, True)
    assert (source.read_text(), target.read_bytes()) == (FAN, written)
