"""Random edits, saves, closes, cancellations and killed workers, on several files at once.

Set LTLF_SOAK_SEEDS to a number for a longer soak.
"""

import asyncio
import os
import random
from contextlib import suppress

import psutil
import pytest
from lsprotocol import types

from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.syntax.document import parse
from tests import oracle
from tests.lsp.editor import PATIENCE, start_editor
from tests.processes import assert_gone
from tests.specifications import ENDLESS

LINES = [
    "G p\n",
    "F !p\n",
    "É: G(p -> X q)\n",
    "G !q\r\n",
    "F p & X !q\n",
    "@fixed F q\n",
    "p U q\n",
]
SCRAPS = ["/*", "*/", "#", "!", "& ", "(", ")", "\n", "@off ", "🚪", "X[!] q\n", "@dialect spot\n"]
SETTINGS = {"maxCores": 1000}


class Typist:
    def __init__(self, editor, seed):
        self.editor = editor
        self.random = random.Random(seed)
        self.texts = {}
        self.files = [self.open(self.new_text()) for _ in range(3)]
        self.pids = set()

    def new_text(self):
        return "".join(self.random.sample(LINES, 5))

    def open(self, text):
        file = self.editor.open(text)
        self.texts[file.uri, file.version] = text
        return file

    def edit(self, file, reach, text):
        start = self.random.randint(0, len(file.text)) if reach is not None else 0
        end = min(start + (reach or 0), len(file.text))
        # No position lies between \r and \n.
        start, end = (at - (file.text[at - 1 : at + 1] == "\r\n") for at in (start, end))
        file.edit((start, end, text))
        self.texts[file.uri, file.version] = file.text

    async def act(self):
        index = self.random.randrange(len(self.files))
        file, dice = self.files[index], self.random.random()
        if dice < 0.25:
            self.edit(file, self.random.randint(0, 3), self.random.choice(["", *SCRAPS]))
        elif dice < 0.35:
            self.edit(file, None, self.random.choice(LINES))
        elif dice < 0.65:
            self.editor.text_document_did_save(types.DidSaveTextDocumentParams(file.id))
        elif dice < 0.72:
            await self.editor.run("ltlf.stop", file.uri)
        elif dice < 0.82:
            file.close()
            self.files[index] = self.open(self.new_text())
        elif dice < 0.835:
            self.kill_worker()
        else:
            await asyncio.sleep(self.random.random() / 25)

    def kill_worker(self):
        with suppress(psutil.NoSuchProcess):
            for worker in self.editor.workers():
                self.pids.add(worker.pid)
                worker.kill()


def assert_true_of_its_text(status, text):
    document = parse(text)
    problem = problem_of(document)
    places = [document.lines.position(c.span.start, "utf-16") for c in document.enabled]
    background = [problem.conjuncts[index] for index in problem.fixed]
    for conflict in status.conflicts:
        starts = [(m.range.start.line, m.range.start.character) for m in conflict.members]
        formulas = [problem.conjuncts[places.index(start)] for start in starts]
        given = [] if conflict.members[0].fixed else background
        assert not oracle.satisfiable([*formulas, *given])
        for left_out in range(len(formulas)):
            assert oracle.satisfiable([*formulas[:left_out], *formulas[left_out + 1 :], *given])
    if status.state == "consistent":
        assert document.valid
        assert oracle.satisfiable(problem.conjuncts)


def verdict(file):
    """What depends on the text alone, with the file's name taken out."""
    return repr((file.status.message, file.diagnostics)).replace(file.uri, "")


async def agree(one, other):
    """Hints follow a check, and reach one server sooner than the other."""
    for _ in range(PATIENCE * 50):
        if verdict(one) == verdict(other):
            break
        await asyncio.sleep(0.02)
    assert verdict(one) == verdict(other)


@pytest.mark.parametrize("seed", range(int(os.environ.get("LTLF_SOAK_SEEDS", 1))))
async def test_it_ends_as_a_fresh_server_would(seed, editor):
    async with start_editor(options=SETTINGS) as soaked:
        typist = Typist(soaked, seed)
        endless = soaked.open(ENDLESS)
        for _ in range(300):
            await typist.act()
        endless.close()

        editor.configure(**SETTINGS)
        for file in soaked.files.values():
            for status in file.statuses if file is not endless else ():
                assert_true_of_its_text(status, typist.texts[file.uri, status.version])
        for file in typist.files:
            file.edit((len(file.text), len(file.text), " "))
            await file.recheck()
            await agree(file, await editor.checked(file.text))

        typist.pids |= {worker.pid for worker in soaked.workers()}
        await soaked.shutdown_session()
        assert_gone(*typist.pids)
