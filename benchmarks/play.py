"""Times the steps of a played run, through a real server. Each is the fastest of three.

python -m benchmarks.play
"""

from pathlib import Path
from statistics import median

from benchmarks.lsp_client import Client, File, Json
from benchmarks.tables import table

_BATTERY = Path(__file__).parent.parent / "tests/specs/battery.ltlf"
_STEPS = 60
_RUNS = 3
# By step: a drive, a charge, a fault and its reset, another drive, and a crash.
_INPUTS = {
    1: {"key_on": "true", "cell_v_max": "3.9", "cell_v_min": "3.8", "temp": "20", "soc": "50"},
    3: {"link_ok": "true"},
    8: {"temp": "45"},
    10: {"temp": "30"},
    14: {"key_on": "false"},
    18: {"plug_in": "true"},
    24: {"soc": "85"},
    30: {"soc": "100"},
    32: {"plug_in": "false"},
    36: {"iso_fault": "true"},
    38: {"iso_fault": "false"},
    45: {"service_reset": "true"},
    47: {"service_reset": "false", "key_on": "true"},
    54: {"crash": "true"},
}


def rows() -> list[tuple[str, str]]:
    opening, *steps, replay = map(min, zip(*[_session() for _ in range(_RUNS)], strict=True))
    return [
        (f"A step of a play on `battery.ltlf`, {_STEPS} in a row", _spread(steps)),
        ("The same, from step 51 on", _spread(steps[49:])),
        ("Opening the play; replaying it after an edit", f"{opening:.2f} s; {replay:.2f} s"),
    ]


def _session() -> list[float]:
    """The seconds for opening, for each step, and for a replay, in a new server."""
    with Client({}) as client, File(client, _BATTERY.read_text()) as file:
        file.save()
        client.until(_is_checked)
        opening, view = _play(file, {})
        steps = []
        for step in range(1, _STEPS):
            run = {"steps": [*view["run"]["steps"], _INPUTS.get(step, {})]}
            seconds, view = _play(file, {"run": run})
            steps.append(seconds)
        file.edit((19, 0), (19, 0), "Dim: G(mode = sleep & !key_on -> !warn_lamp)")
        replay, _ = _play(file, {"run": view["run"], "further": True})
    return [opening, *steps, replay]


def _is_checked(message: Json) -> bool:
    status = message.get("params", {})
    return status.get("state") == "consistent" and not status["searching"]


def _play(file: File, request: Json) -> tuple[float, Json]:
    params = {"command": "ltlf.play", "arguments": [file.id["uri"], request]}
    seconds, view = file.client.ask("workspace/executeCommand", params)
    if view["further"] or view["verdict"]["state"] not in ("met", "open"):
        raise SystemExit(f"the run was not played to its end: {view['verdict']['message']}")
    return seconds, view


def _spread(seconds: list[float]) -> str:
    return f"median {1000 * median(seconds):.0f} ms, slowest {1000 * max(seconds):.0f} ms"


if __name__ == "__main__":
    print(table(["Measure", "Result"], rows()))
