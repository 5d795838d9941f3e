"""What a version of `ltlf` answers, less what it was free to choose, such as wording.

To hold a release, write `promises_COMMIT.py`, and record its answers from a checkout of it:
`PYTHONPATH=CHECKOUT/server python -m tests.release.observe COMMIT`.
"""

import inspect
import json
import sys
from contextlib import chdir
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

import ltlf_ls
from tests.cli.command import ltlf


class Release:
    def __init__(self, commit):
        self.commit = commit
        self.promises = import_module(f"tests.release.promises_{commit}")
        self.lines = [*self.promises.STATUSES, *self.promises.JSON, *self.promises.TEXTS]
        self.recording = Path(__file__).with_name(f"expected_{commit}.json")

    def run(self, folder, line):
        with chdir(folder):
            return ltlf(*line.split(), stdin=self.promises.STANDARD_INPUT)

    def command_answer(self, folder, line):
        done = self.run(folder, line)
        answer = {"status": done.returncode}
        if line in self.promises.TEXTS:
            answer["text"] = done.stdout
        elif line in self.promises.JSON:
            parts = [done.stdout] if "sarif" in line else done.stdout.splitlines()
            answer["json"] = [self._promised(json.loads(part)) for part in parts]
        return answer

    def _promised(self, value, key=""):
        if key in self.promises.FREE:
            return type(value).__name__
        if key in self.promises.ROWS and value:
            return {name: "in every row" for name in value[0] if all(name in row for row in value)}
        if isinstance(value, dict):
            return {name: self._promised(inner, name) for name, inner in value.items()}
        if key == "problems":
            value = sorted(value, key=lambda problem: (problem["line"], problem["column"]))
        if isinstance(value, list):
            return [self._promised(inner) for inner in (sorted(value) if key == "cores" else value)]
        return value

    def file_answers(self, folder):
        """By path, and after a `#` the component if there is one."""
        names = " ".join(self.promises.FILES)
        lines = self.run(folder, f"check {names} --all --format json").stdout.splitlines()
        return {
            "#".join(filter(None, [report["path"], report.get("component")])): _meaning(report)
            for report in map(json.loads, lines)
        }

    def record(self):
        with TemporaryDirectory() as first, TemporaryDirectory() as second:
            write_files(Path(first), self.promises.FILES)
            write_files(Path(second), self.promises.INPUTS)
            files = self.file_answers(first)
            for name, answer in files.items():
                assert answer["verdict"] in ("consistent", "inconsistent"), name
            commands = {line: self.command_answer(second, line) for line in self.lines}
        sections = {"python": python_names(), "commands": commands, "files": files}
        blocks = [
            f'"{title}": {{\n'
            + ",\n".join(f" {json.dumps(key)}: {json.dumps(row)}" for key, row in rows.items())
            + "\n}"
            for title, rows in sections.items()
        ]
        self.recording.write_text("{" + ",\n".join(blocks) + "}\n")


def _meaning(report):
    return {
        "verdict": report["verdict"],
        "cores": sorted(report["cores"]),
        "conjuncts": [list(conjunct.values())[:4] for conjunct in report["conjuncts"]],
        "checks": [[check["label"], check["holds"]] for check in report["checks"]],
        "dead_ends": sorted([found["conjuncts"], found["steps"]] for found in report["dead_ends"]),
    }


def write_files(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(text.encode())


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


if __name__ == "__main__":
    Release(sys.argv[1]).record()
