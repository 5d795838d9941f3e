"""A played run as a test: its table in a new file, and the line that names it."""

from __future__ import annotations

import re
from contextlib import suppress
from itertools import count
from pathlib import Path

from ltlf_ls.features.play.run import PlayError
from ltlf_ls.runs.play.facts import Played
from ltlf_ls.runs.traces import Domains, as_step, write_table
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.lines import line_ending
from ltlf_ls.syntax.model import Edit, RunKind, Span

_FOLDER = "runs"


def save_table(played: Played, domains: Domains, folder: str, stem: str) -> str:
    """Under a name that no file has yet. Returns its path from `folder`."""
    if not domains:
        raise PlayError("The specification has no variables, so a run has nothing to save.")
    if not played.failure and played.judged < len(played.steps):
        raise PlayError(
            f"The outputs of step {played.judged + 1} are not known yet. Set them first."
        )
    steps = played.steps[: played.failure.step + 1] if played.failure else played.steps
    text = write_table(tuple([as_step(dict(step), domains) for step in steps]), domains)
    stem = re.sub(r"[^\w. -]+", "_", stem)[:100]
    paths = (f"{_FOLDER}/{stem}-{number}.csv" for number in count(1))
    try:
        Path(folder, _FOLDER).mkdir(exist_ok=True)
        for path in paths:
            with suppress(FileExistsError), Path(folder, path).open("xb") as file:
                file.write(text.encode(errors="replace"))
                break
    except OSError as error:
        raise PlayError(f"Cannot write in {Path(folder, _FOLDER)}: {error.strerror}.") from None
    return path


def run_line(document: Document, played: Played, kind: RunKind, path: str) -> str:
    """With `--ongoing` where the run's stopping short would by itself decide the test."""
    ongoing = played.failure.broken if played.failure else played.unmet
    return f'{"# " * (document.language == "decl")}@{kind} "{path}"{" --ongoing" * bool(ongoing)}'


def appended(document: Document, line: str) -> Edit:
    text, ending = document.text, line_ending(document.text)
    # Neovim adds an empty line to what is inserted after the last line ending.
    end = len(text.removesuffix("\n").removesuffix("\r"))
    return Edit(Span(end, end), f"{ending}{line}{ending * (end == len(text))}")


def outcome(played: Played, kind: RunKind) -> str:
    """Whether the new test passes. It says what the user wants, which need not be so yet."""
    if played.failure:
        step = played.failure.step + 1
        why = f"the run fails at step {step}" + ", where the table ends" * (
            step < len(played.steps)
        )
        return f"This test {'passes' if kind == 'reject' else 'fails for now'}: {why}."
    if not played.viable or played.unmet is None:
        return "Whether this test passes is not known."
    return (
        "This test passes." if kind == "accept" else "This test fails until a rule forbids the run."
    )
