"""Every feature answers, with spans inside the text, whatever the text and the cursor."""

from contextlib import suppress
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ltlf_ls.features.editing.completion import complete
from ltlf_ls.features.editing.folding import folds
from ltlf_ls.features.editing.hover import hover
from ltlf_ls.features.editing.navigation import definition, highlights, references
from ltlf_ls.features.editing.near_misses import near_miss_notices
from ltlf_ls.features.editing.rename import RenameError, rename
from ltlf_ls.features.editing.selection import MOST_STEPS, selections
from ltlf_ls.features.editing.semantic_tokens import roles
from ltlf_ls.features.editing.signature import signature_at
from ltlf_ls.features.results.findings import Findings
from ltlf_ls.syntax.document import parse
from tests.features.editing.marked import outline
from tests.syntax.texts import rngs, soup


def ask_everything(document, offsets):
    findings, text = Findings(document), document.text
    coloured = [span for span, _ in roles(text, document.tokens())]
    assert all(one.end <= next_.start for one, next_ in pairwise(coloured))
    assert all(span.of(text) and not {"\r", "\n"} & set(span.of(text)) for span in coloured)
    assert all(0 <= fold.first < fold.last < len(document.lines.starts) for fold in folds(document))
    for name, _, whole, focus, _ in outline(document):
        assert name.strip()
        assert whole.start <= focus.start <= focus.end <= whole.end <= len(text)
    spans = [notice.span for notice in near_miss_notices(document)]
    for offset in offsets:
        steps = selections(document, offset)
        assert len(steps) <= MOST_STEPS
        assert all(b.start <= a.start and a.end <= b.end for a, b in pairwise(steps))
        replaced, hovered = complete(document, offset).span, hover(findings, offset)
        assert document.lines.line(replaced.start) == document.lines.line(replaced.end)
        here = [*steps, replaced, *([hovered.span] if hovered else [])]
        assert all(start <= offset <= end for start, end in here)
        spans += [*here, *highlights(findings, offset), *references(document, offset)]
        spans += filter(None, [definition(document, offset)])
        if signature := signature_at(document, offset):
            assert signature.parameters[signature.active].of(signature.label).isidentifier()
        with suppress(RenameError):
            spans += [edit.span for edit in rename(document, offset, "new")]
    assert all(0 <= start <= end <= len(text) for start, end in spans)


@given(rngs, st.sampled_from(["ltlf", "decl"]))
def test_broken_text(rng, language):
    text = soup(rng, language)
    ask_everything(parse(text, language), [rng.randint(0, len(text)) for _ in range(6)])


@pytest.mark.parametrize("closed", [True, False])
def test_deep_nesting(closed):
    text = "A: " + "X(a |\n" * 2500 + "p" + ")" * 2500 * closed
    ask_everything(parse(text), [0, text.index("p")])
