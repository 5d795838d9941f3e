"""Which parts of a member are to blame, in words."""

from __future__ import annotations

from ltlf_ls.analysis.facts import Path
from ltlf_ls.analysis.polarity import Place
from ltlf_ls.features.prose.conjunct_names import counted, excerpt, joined
from ltlf_ls.features.results.explanations.analyses import Analysis
from ltlf_ls.features.results.explanations.suggestions import edited_part
from ltlf_ls.features.results.fixes.shared_text import subtrees
from ltlf_ls.logic.formula import Formula, Op
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.model import Edit
from ltlf_ls.syntax.views import Conjunct

_LONGEST_FORMULA = 300
_MOST_PARTS = 5
_MOST_CASES = 8


def blame_of(document: Document, member: int, analysis: Analysis) -> str:
    """Empty if all of the member matters."""
    conjunct, text = document.enabled[member], document.text
    spans, said = analysis.innocent.get(member, []), []
    if spans:
        quoted = [f"'{excerpt(span.of(text), 40)}'" for span in spans[:_MOST_PARTS]]
        if len(spans) > _MOST_PARTS:
            quoted.append(counted(len(spans) - _MOST_PARTS, "other part"))
        said.append(f"Not to blame: {joined(quoted)}.")
    rest = edited_part(text, conjunct.tree.span, [Edit(span, "…") for span in spans])
    if spans and "…" in rest:
        said.append(f"What matters: {excerpt(rest, _LONGEST_FORMULA)}")
    partly = analysis.partly.get(member, [])
    if cases := _guilty_cases(conjunct, partly):
        more = f"; and {len(cases) - _MOST_CASES:,} more" * (len(cases) > _MOST_CASES)
        said.insert(0, f"It matters only for {'; '.join(cases[:_MOST_CASES])}{more}.")
    elif (
        not spans
        and not document.editable
        and (pruned := _pruned(conjunct.formula, partly)) is not conjunct.formula
    ):
        said.append(f"What matters: {excerpt(document.show(pruned), _LONGEST_FORMULA)}")
    return " ".join(said)


def _guilty_cases(conjunct: Conjunct, innocent: list[Path]) -> list[str]:
    """Such as "r = r1, s = r2". Empty unless some case of a quantifier is innocent."""
    bindings = (
        {path: node.binding for path, node in subtrees(conjunct) if node.binding}
        if innocent
        else {}
    )

    def above(path: Path) -> list[Path]:
        return [path[:depth] for depth in range(len(path) + 1)]

    outer = {higher for path in bindings for higher in above(path)[:-1]}
    cases, spared = [path for path in bindings if path not in outer], set(innocent)
    guilty = [path for path in cases if spared.isdisjoint(above(path))]
    said = [", ".join([bindings[p] for p in above(path) if p in bindings]) for path in guilty]
    return list(dict.fromkeys(said)) if len(guilty) < len(cases) else []


def _pruned(formula: Formula, innocent: list[Path]) -> Formula:
    """Without those parts that are mere items of a list, for a text that cannot be quoted."""
    for path in sorted(innocent, reverse=True):
        root = Place(formula)
        parent = root.at(path[:-1])
        args = parent.formula.args
        if parent.formula.op is (Op.AND if parent.sign > 0 else Op.OR) and len(args) > 1:
            rest = [*args[: path[-1]], *args[path[-1] + 1 :]]
            formula = root.replacing({parent: parent.formula.with_args(rest)})
    return formula
