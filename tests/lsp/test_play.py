"""Playing, through a real server."""

from pathlib import Path

import pytest
from pygls.exceptions import JsonRpcException

from tests.cli.command import reports

COLD = (Path(__file__).parents[1] / "specs/battery-cold.ltlf").read_text()
DOOR = """@input fire, key
@input temp: -20..120
@output mode: {shut, ajar, wide}
@output siren
@output power: real
Start: mode = shut
Escape: G(fire -> F[1..3] mode = wide)
Siren: G(siren <-> mode = wide)
Motor: G(mode = ajar -> power >= 10)
Lock: G(key -> WX mode = shut)
"""


def plain(data):
    """In a notification, the client turns objects into tuples with names."""
    if hasattr(data, "_asdict"):
        return {name: plain(value) for name, value in data._asdict().items()}
    return list(map(plain, data)) if isinstance(data, list) else data


class Player:
    def __init__(self, file):
        self.file, self.view = file, None

    async def open(self, **request):
        self.view = await self.file.editor.run("ltlf.play", self.file.uri, request)
        return self

    async def replay(self, **request):
        return await self.open(run=self.view["run"], **request)

    async def step(self, **values):
        await self.replay(change={"kind": "step"})
        return await self.set(**values)

    async def set(self, at=None, **values):
        step = self.view["length"] - 1 if at is None else at
        for name, value in values.items():
            await self.replay(change={"kind": "set", "step": step, "name": name, "value": value})
        return self

    async def choose(self, start):
        sources = await self.file.editor.run("ltlf.playSources", self.file.uri)
        return await self.open(
            **next(s["request"] for s in sources if s["label"].startswith(start))
        )

    async def save(self, kind):
        return await self.file.editor.run("ltlf.savePlay", self.file.uri, self.view["run"], kind)

    def cells(self, name):
        return next(row["cells"] for row in self.view["rows"] if row["name"] == name)

    def values(self, name):
        return [cell.get("value") for cell in self.cells(name)]

    def why(self, name):
        return self.cells(name)[-1]["why"]

    @property
    def verdict(self):
        return self.view["verdict"]["message"]

    @property
    def pending(self):
        rules = self.view["rules"]
        return [f"{rules[it['rule']]['name']} {it['message']}" for it in self.view["pending"]]


async def playing(editor, text, suffix=".ltlf", path=None):
    if path:
        path.write_bytes(text.encode())
    file = editor.open(text, suffix, path and path.as_uri())
    await file.finished()
    return await Player(file).open()


async def test_each_output_is_forced_by_some_rules_or_free(editor):
    play = await playing(editor, DOOR)
    assert [row["group"] for row in play.view["rows"]] == ["inputs"] * 3 + ["outputs"] * 3
    assert [play.why(name) for name in ("mode", "siren", "power")] == [
        "forced by Start",
        "forced by Start and Siren",
        "free",
    ]
    named = [play.view["rules"][at] for at in play.cells("siren")[0]["rules"]]
    assert [(it["text"], it["range"]["start"]["line"]) for it in named] == [
        ("mode = shut", 5),
        ("G(siren <-> mode = wide)", 7),
    ]
    await play.step()
    assert (play.why("mode"), play.why("siren")) == ("free: shut, ajar or wide", "free")
    await play.set(mode="ajar")
    assert play.why("siren") == "forced by Siren, given mode = ajar"
    assert play.why("power") == "free, but power >= 10 by Motor, given mode = ajar"
    assert play.values("power") == ["0", "10"]
    await play.set(mode=None)
    assert play.values("mode") == ["shut", "shut"]
    assert play.verdict == "Every requirement is met, so the run may end here."


@pytest.mark.parametrize(
    ("rule", "said"),
    [
        ("G(a -> X b)", "b at step 3 (set off at step 2)"),
        ("G(a -> X[3] b)", "b at step 4 (set off at step 1)"),
        ("G(a -> F[0..4] b)", "b by step 5 (set off at step 1)"),
        ("G(a -> F[4..6] b)", "b between steps 5 and 7 (set off at step 1)"),
        ("G(a -> G[0..4] !b)", "!b through step 6 (set off at step 2)"),
        ("G(a -> G !b)", "!b for good (set off at step 1)"),
        ("G(a -> a U b)", "a until b, sooner or later (set off at step 1)"),
        ("G(a -> a W b)", "a unless and until b (set off at step 1)"),
        ("G(a -> F G b)", "F G b (set off at step 1)"),
        ("Response(a, b)", "b, sooner or later (set off at step 1)"),
        ("F b", "b, sooner or later (set off at step 1)"),
    ],
)
async def test_pending_deadlines(editor, rule, said):
    play = await playing(editor, f"@input a\n@output b\nRule: {rule}\nIdle: G(!a & b -> WX a)")
    steps = [{"a": "true", "b": "false"}, {"a": "true", "b": str(rule == "G(a -> X b)").lower()}]
    await play.open(run={"steps": steps})
    assert play.pending[0] == f"Rule needs {said}"
    assert not any(line.startswith("Idle") for line in play.pending)


async def test_a_choice_that_breaks_a_rule_or_gets_the_system_stuck_says_which(editor):
    play = await playing(editor, DOOR)
    await play.set(mode="ajar")
    assert play.verdict == "Setting mode = ajar at step 1 breaks Start."
    assert (play.cells("mode")[0]["state"], play.why("mode")) == ("refused", "ruled out by Start")
    await play.set(mode=None, siren="true")
    assert play.verdict == (
        "Setting siren = true at step 1 breaks Siren."
        " Whatever else is set, Start and Siren cannot both be met."
    )
    play = await playing(editor, "@input a\n@output b, c\nP: G(b -> F c)\nQ: G(b -> G !c)")
    await play.set(b="true")
    assert play.verdict == (
        "Setting b = true at step 1 gets the system stuck:"
        " whatever follows, P and Q cannot both be met."
    )


async def test_being_stuck_says_whether_earlier_outputs_were_to_blame(editor):
    play = await playing(editor, DOOR)
    await play.set(fire="true")
    await play.step(fire="false", mode="shut")
    await play.step(key="false", mode="shut")
    await play.step()
    await play.set(at=2, key="true")
    assert play.view["verdict"]["step"] == 2
    assert "Setting mode = shut at step 3 gets the system stuck" in play.verdict
    assert play.cells("mode")[3]["state"] == "unjudged"
    await play.replay(change={"kind": "back", "step": 1})
    assert (play.view["length"], play.view["verdict"]["state"]) == (2, "open")
    await play.replay(change={"kind": "back"})
    await play.replay(change={"kind": "back"})
    assert play.view["length"] == 1

    play = await playing(editor, "@input fault\n@output warn\nSee: G(warn <-> WX fault)")
    await play.step(fault="true")
    assert play.verdict == (
        "The system is stuck at step 2: whatever its outputs, See cannot be met."
        " Other outputs from step 1 on could have answered these inputs."
    )


async def test_inputs_that_break_an_assumption_and_a_file_with_no_run(editor):
    play = await playing(editor, "@input a\n@output b\n@fixed Calm: G !a\nG(a -> b)")
    await play.set(a="true")
    assert play.verdict.startswith("The inputs of step 1 break the assumptions: Calm")
    play = await playing(editor, "P: F a\nQ: G !a")
    assert play.verdict == "The specification has no run at all: P and Q cannot both be met."


async def test_an_edit_replays_the_run_and_loses_none_of_it(editor):
    play = await playing(editor, DOOR)
    await play.step(temp="90", mode="ajar")
    play.file.replace("Lock:", "Hot: G(temp > 80 -> power >= 50)\nLock:")
    await play.replay()
    assert (play.values("power"), play.view["version"]) == (["0", "50"], play.file.version)
    play.file.replace("Lock:", "Lock: (")
    with pytest.raises(JsonRpcException, match="has errors"):
        await play.replay()
    play.file.replace("Lock: (", "Lock:")
    play.file.replace("-20..120", "-20..85")
    await play.replay()
    misfit = "At step 2, temp can no longer be `90`, so it is taken as not set."
    assert misfit in play.view["notes"]
    play.file.replace("-20..85", "-20..120")
    await play.replay()
    assert (play.values("temp"), play.values("mode")) == (["0", "90"], ["shut", "ajar"])


async def test_bad_values_and_requests_are_refused(editor):
    play = await playing(editor, DOOR)
    for text in ("121", "1.5", "hot", "true", "1e999999999"):
        with pytest.raises(JsonRpcException, match="it is a whole number from -20 to 120"):
            await play.set(temp=text)
    await play.set(power="1/3")
    assert play.values("power") == ["1/3"]
    bad = [{"run": {"steps": []}}, {"run": {"steps": [{"fire": True}]}}, {"trace": {"steps": 1}}]
    bad += [{"change": {"kind": "set", "step": 1, "name": "fire"}}, {"first": "1"}]
    for request in bad:
        with pytest.raises(JsonRpcException) as refusal:
            await play.open(**request)
        assert refusal.value.code == -32602


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
async def test_saving_writes_a_new_table_and_its_line(editor, tmp_path, ending):
    text, path = DOOR.strip().replace("\n", ending) + " # why", tmp_path / "my door.ltlf"
    (tmp_path / "runs").mkdir()
    (tmp_path / "runs/my door-accept-1.csv").write_text("mine")
    play = await playing(editor, text, path=path)
    await play.step(mode="ajar", power="12.5")
    saved = await play.save("accept")
    assert saved["message"].endswith('@accept "runs/my door-accept-2.csv". This test passes.')
    assert (tmp_path / "runs/my door-accept-1.csv").read_text() == "mine"
    assert (tmp_path / saved["path"]).read_text() == (
        "fire,key,temp,mode,siren,power\n0,0,0,shut,0,0\n0,0,0,ajar,0,12.5\n"
    )
    await play.set(power="3")
    await play.step()
    assert (await play.save("reject"))["message"].endswith("fails at step 2, where the table ends.")
    lines = ['@accept "runs/my door-accept-2.csv"', '@reject "runs/my door-reject-1.csv" --ongoing']
    assert play.file.text == ending.join([text, *lines, ""])
    path.write_bytes(play.file.text.encode())
    checks = reports(path)[1][0]["checks"]
    assert [(check["kind"], check["holds"]) for check in checks] == [
        ("accept", True),
        ("reject", True),
    ]

    await play.choose("runs/my door-reject-1.csv")
    assert play.verdict == "Setting mode = ajar and power = 3 at step 2 breaks Motor."


async def test_a_saved_test_passes_or_fails_as_it_says_and_for_its_own_reason(editor, tmp_path):
    path = tmp_path / "door.ltlf"

    def passing(text):
        path.write_text(text)
        return [check["holds"] for check in reports(path)[1][0]["checks"]]

    play, said = await playing(editor, DOOR, path=path), []
    for values in ({}, {"fire": "true"}, {"mode": "wide"}):
        await play.set(**values)
        said += [(await play.save(kind))["message"] for kind in ("accept", "reject")]
    expected = [True, False, True, False, False, True]
    assert ["This test passes" in message for message in said] == expected
    assert passing(play.file.text) == expected
    # The outputs that the tool filled in break nothing, and nor does the run's stopping short.
    assert passing(play.file.text.replace("Start:", "@off Start:"))[4:] == [True, False]


async def test_where_nothing_can_be_written_the_text_stays(editor, tmp_path):
    (tmp_path / "runs").write_text("a file")
    play = await playing(editor, DOOR, path=tmp_path / "door.ltlf")
    with pytest.raises(JsonRpcException, match="Cannot write in"):
        await play.save("accept")
    assert (play.file.text, (tmp_path / "runs").read_text()) == (DOOR, "a file")
    unsaved = await Player(editor.open(DOOR, uri="untitled:new")).open()
    with pytest.raises(JsonRpcException, match="Save the specification first"):
        await unsaved.save("accept")


async def test_a_declare_model_has_one_activity_at_a_step(editor, tmp_path):
    model = "Init[Take order]\nResponse[Take order, Ship]\nPrecedence[Pay, Ship]\n"
    play = await playing(editor, model, ".decl", tmp_path / "orders.decl")
    assert play.why("Take order").startswith("forced by Init[Take order]")
    await play.step(**{"Take order": "true"})
    await play.set(Pay="true")
    assert play.values("Take order") == ["true", "false"]
    assert play.why("Take order") == "forced by Pay = true: one activity a step"
    await play.step()
    assert play.values("Ship") == ["false", "false", "true"]
    assert (await play.save("accept"))["message"].endswith("This test passes.")
    assert play.file.text == model + '# @accept "runs/orders-accept-1.csv"\n'

    (tmp_path / "log.csv").write_text("case,activity\nA,Take order\nB,Take order\nB,Ship\n")
    editor.choose = lambda titles: titles[1]
    await play.open(file=str(tmp_path / "log.csv"))
    assert (play.view["title"], play.view["verdict"]["step"]) == ("log.csv, case B", 1)
    with pytest.raises(JsonRpcException, match=r"none\.csv: Cannot read"):
        await play.open(file=str(tmp_path / "none.csv"))


async def test_a_dead_end_opens_stuck_and_its_fix_frees_it(editor):
    play = Player(editor.open(COLD))
    await editor.until(lambda: play.file.statuses and play.file.status.deadEnds)
    report = await editor.report("ltlf.explainFinding", play.file.uri, "dead-end", 1)
    shown = next(section.trace for section in report.sections if section.trace)
    await play.open(trace=plain(shown))
    from_report = play.verdict
    await play.choose("Dead end 1")
    assert (
        play.verdict
        == from_report
        == (
            "The system is stuck at step 4: whatever its outputs,"
            " ToCharge, NoColdCharge and FastCharge cannot all be met."
            " No outputs at earlier steps would have helped."
        )
    )
    assert play.cells("charge_limit")[3]["state"] == "stuck"
    play.file.replace("soc < 80 ->", "soc < 80 & temp >= 0 ->")
    await play.replay()
    assert play.values("mode") == ["sleep", "standby", "precharge", "charge"]
    assert play.why("charge_limit") == "forced by NoColdCharge"


async def test_a_counterexample_and_an_example_open_as_runs_to_go_on_from(editor):
    play = await playing(editor, DOOR + "@assert Quiet: G !siren\n")
    await play.choose("Counterexample to Quiet")
    assert "true" in play.values("siren")
    assert play.view["verdict"]["state"] == "met"
    play.file.replace("Lock:", "Never: G mode != wide\nLock:")
    assert "Never" in (await play.replay()).verdict
    play.file.replace("Never: G mode != wide\n", "")
    await play.choose("An example")
    assert "Escape" in play.view["title"]
    assert "true" in play.values("fire")
    await play.step()
    assert "step" not in play.view["verdict"]


@pytest.mark.parametrize("guess", ["true", "false"])
async def test_the_tool_plays_the_environment_of_a_set_that_needs_foresight(editor, guess):
    play = await playing(editor, "@input fault, other\n@output warn\nSee: G(warn <-> WX fault)")
    assert play.view["notes"] == [
        "This file is not realizable. To see why, open Unrealizable set 1."
    ]
    if guess == "true":
        await play.choose("Unrealizable set 1")
    else:
        report = await editor.report("ltlf.explainFinding", play.file.uri, "dead-end", 1)
        shown = next(section.trace for section in report.sections if section.trace)
        await play.open(trace=plain(shown), title="From the report")
    assert play.view["notes"] == [
        "You are the system. The tool sets the inputs so that See cannot be met."
    ]
    await play.set(warn=guess)
    await play.step()
    assert play.values("fault")[1] != guess
    assert [play.cells(name)[1]["state"] for name in ("fault", "other")] == ["opposed", "input"]
    assert play.verdict.startswith("The system is stuck at step 2")
    play.file.replace("WX fault", "fault")
    await play.replay()
    assert play.view["notes"] == ["From here no inputs are sure to defeat See, so you set them."]


async def test_the_tool_starves_a_promise(editor):
    text = (
        "@input request, busy\n@output grant\nAck: G(request -> F grant)\nWait: G(busy -> !grant)"
    )
    play = await (await playing(editor, text)).choose("Unrealizable set 1")
    for _ in range(4):
        await play.step()
    assert play.why("grant") == "forced by Wait"
    assert play.pending == ["Ack needs grant, sooner or later (set off at step 1)"]
