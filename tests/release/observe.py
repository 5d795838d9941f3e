"""What a version of `ltlf` answers, less what it was free to choose, such as wording.

To hold a release: `PYTHONPATH=CHECKOUT/server python -m tests.release.observe`.
"""

import inspect
import json
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import ltlf_ls
from tests.release.promises import FILES, INPUTS, JSON, STANDARD_INPUT, STATUSES, TEXTS

EXPECTED = Path(__file__).with_name("expected.json")
_WORDING = ("message", "english", "version", "rules", "$schema")
_CHOSEN = ("repair", "witness", "trace", "example", "step", "weakenings", "innocent")


def write_files(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(text.encode())


def run(folder, line):
    command = [sys.executable, "-m", "ltlf_ls", *line.split()]
    return subprocess.run(
        command, cwd=folder, input=STANDARD_INPUT, capture_output=True, encoding="utf-8"
    )


def command_answer(folder, line):
    done = run(folder, line)
    answer = {"status": done.returncode}
    if line in TEXTS:
        answer["text"] = done.stdout
    elif line in JSON:
        parts = [done.stdout] if "sarif" in line else done.stdout.splitlines()
        answer["json"] = [_promised(json.loads(part)) for part in parts]
    return answer


def _promised(value, key=""):
    if key in _WORDING or key in _CHOSEN:
        return type(value).__name__
    if isinstance(value, dict):
        return {name: _promised(inner, name) for name, inner in value.items()}
    if isinstance(value, list):
        return [_promised(inner) for inner in (sorted(value) if key == "cores" else value)]
    return value


def file_answers(folder):
    reports = map(json.loads, run(folder, "check . --all --format json").stdout.splitlines())
    return {
        report["path"]: {
            "verdict": report["verdict"],
            "cores": sorted(report["cores"]),
            "conjuncts": [list(conjunct.values())[:4] for conjunct in report["conjuncts"]],
        }
        for report in reports
    }


def python_names():
    return {
        name: {
            "parameters": [
                [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
                for p in inspect.signature(value).parameters.values()
            ],
            "fields": list(getattr(value, "_fields", ())),
        }
        for name in ltlf_ls.__all__
        if callable(value := getattr(ltlf_ls, name))
    }


def _record():
    with TemporaryDirectory() as first, TemporaryDirectory() as second:
        write_files(Path(first), FILES)
        write_files(Path(second), INPUTS)
        files = file_answers(first)
        for name, answer in files.items():
            assert answer["verdict"] != "invalid", name
            answer["parenthesised"] = run(first, f"convert {name} --to default").stdout
        commands = {line: command_answer(second, line) for line in [*STATUSES, *JSON, *TEXTS]}
    sections = {"python": python_names(), "commands": commands, "files": files}
    blocks = [
        f'"{title}": {{\n'
        + ",\n".join(f" {json.dumps(key)}: {json.dumps(row)}" for key, row in rows.items())
        + "\n}"
        for title, rows in sections.items()
    ]
    EXPECTED.write_text("{" + ",\n".join(blocks) + "}\n")


if __name__ == "__main__":
    _record()
