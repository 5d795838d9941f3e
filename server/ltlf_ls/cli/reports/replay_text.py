"""The text of `ltlf replay`: each violation at its row, and how often each rule was set off."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator

from ltlf_ls.cli.excerpts import Excerpts
from ltlf_ls.cli.terminal import Painter, harmless
from ltlf_ls.features.prose.conjunct_names import (
    Names,
    as_written,
    excerpt,
    requirement_noun,
    width,
)
from ltlf_ls.features.results.explanations.report import table_lines, timeline
from ltlf_ls.features.results.run_words import RunWords
from ltlf_ls.replays import Replayer
from ltlf_ls.runs.judgement import Coverage, Judgement

_STYLES = {"conforms": "good", "violates": "error", "invalid": "error", "unjudged": "warning"}
_LONGEST_NAME = 72
_LONGEST_WITNESS = 200


class ReplayText:
    def __init__(self, replayer: Replayer) -> None:
        self._replayer = replayer
        self._document = replayer.document
        self._paint = Painter(sys.stdout)
        self._excerpts = Excerpts(replayer.specification, self._paint)

    def write(self, judged: Iterable[tuple[str, Judgement]]) -> Iterator[str]:
        replayer, paint = self._replayer, self._paint
        yield "".join([f"{self._excerpts.diagnostic(each)}\n" for each in replayer.diagnostics])
        verdicts, judgements = [], []
        for path, judgement in judged:
            words = replayer.words(path, judgement)
            yield "".join(self._file(path, judgement, words))
            summary = paint(_STYLES[replayer.outcome(judgement)], words.summary())
            verdicts.append(f"{paint('strong', harmless(path) + ':')} {summary}\n")
            judgements += [judgement] * bool(judgement.runs)
        yield "".join([*self._coverage(judgements), *verdicts])

    def _file(self, path: str, judgement: Judgement, words: RunWords) -> Iterator[str]:
        excerpts, paint = self._excerpts, self._paint
        for severity, code, message, line in judgement.remarks:
            place = paint("strong", f"{harmless(path)}{f':{line}' if line else ''}:")
            word = "note" if severity == "information" else severity
            yield f"{place} {paint(severity, word + ':')} {harmless(message)} [{code}]\n"
        yield "\n" * bool(judgement.remarks)
        for index, coverage in enumerate(judgement.coverage):
            if coverage.violating:
                yield from self._violated(index, coverage, words)
        for diagnostic in [*words.clashes(), *words.unjudged()]:
            yield f"{excerpts.diagnostic(diagnostic)}\n"
        if witness := judgement.witness:
            shown = witness[:_LONGEST_WITNESS]
            rest = " `--format json` has the other steps." * (len(shown) < len(witness))
            yield f"{harmless(path)} can be completed like this.{rest}\n"
            yield from _lines(table_lines(timeline(shown, self._replayer.rules.domains, None, "")))

    def _violated(self, index: int, coverage: Coverage, words: RunWords) -> Iterator[str]:
        excerpts, diagnostic = self._excerpts, words.violated(index)
        yield excerpts.diagnostic(diagnostic._replace(links=()))
        if self._document.language != "fret":  # Whose excerpt is the sentence.
            yield excerpts.note("says", words.says(index))
        first, *others = diagnostic.links
        yield excerpts.link(first)
        yield from _lines(table_lines(words.timeline(index, coverage.violations[0])))
        yield "".join(map(excerpts.link, others)) + "\n" * bool(others)

    def _coverage(self, judgements: list[Judgement]) -> Iterator[str]:
        """Over all the files, since a rule that one of them sets off has been tested."""
        if not judgements:
            return
        document, names = self._document, Names(self._document)
        runs = sum(judgement.runs for judgement in judgements)
        refuted = any(each.cores is not None and not each.witness for each in judgements)
        noun = "Cases" if all(judgement.is_log for judgement in judgements) else "Runs"
        titles = ["Times set off", f"{noun} set off", f"{noun} violating"]
        rows = [[requirement_noun(document).capitalize(), *titles, ""]]
        for index, conjunct in enumerate(document.enabled):
            name = conjunct.label and names.of(conjunct)
            line, _ = self._replayer.specification.place(conjunct.span.start)
            name = name or f"{line}: {as_written(document, conjunct).rstrip(' |')}"
            each = [judgement.coverage[index] for judgement in judgements]
            rows.append([harmless(excerpt(name, _LONGEST_NAME)), *_counts(each, refuted)])
        if runs == 1:
            rows = [[name, times, violated, note] for name, times, _, violated, note in rows]
            rows[0][2] = "Violated"
        sizes = [max(map(width, column)) for column in zip(*rows, strict=True)]
        for name, *numbers, note in rows:
            cells = [cell.rjust(size) for cell, size in zip(numbers, sizes[1:], strict=False)]
            text = "  ".join([name + " " * (sizes[0] - width(name)), *cells, note]).rstrip()
            yield f"{text if name is not rows[0][0] else self._paint('strong', text)}\n"
        yield "\n"


def _counts(coverages: list[Coverage], has_open_cells: bool) -> list[str]:
    """How often it was set off, by how many runs, how many violate it, and a note."""
    judged = [each for each in coverages if each.violated is not None]
    if not judged:
        return ["", "", "", "not judged"]
    times = sum(each.times for each in judged)
    triggered = sum(each.triggered or 0 for each in judged)
    pending = sum(each.pending.bit_count() for each in judged)
    has_trigger = judged[0].triggered is not None
    notes = {
        "never set off": has_trigger and not triggered and not has_open_cells,
        f"pending in {pending:,}" if len(judged) > 1 or pending > 1 else "pending": pending,
        "not judged in every file": len(judged) < len(coverages),
    }
    return [
        *[f"{number:,}" if has_trigger else "-" for number in (times, triggered)],
        f"{sum(each.violated or 0 for each in judged):,}",
        ", ".join(note for note, applies in notes.items() if applies),
    ]


def _lines(lines: Iterable[str]) -> Iterator[str]:
    yield from (f"{harmless(line)}\n" for line in lines)
    yield "\n"
