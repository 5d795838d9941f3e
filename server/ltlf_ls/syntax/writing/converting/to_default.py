"""A .ltlf file in the default dialect, from another dialect or from a Declare model."""

from __future__ import annotations

from ltlf_ls.logic.formula import Op, make
from ltlf_ls.logic.sugar import unfold
from ltlf_ls.logic.terms import variables_in
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.formats.dialects import DEFAULT
from ltlf_ls.syntax.model import Variable
from ltlf_ls.syntax.writing.converting.common import (
    check_size,
    one_activity_a_step,
    plain_formulas,
)
from ltlf_ls.syntax.writing.converting.declarations import declarations, ranges, with_readable_names
from ltlf_ls.syntax.writing.printer import plain_layout, show, unroll


def write_default(document: Document) -> str:
    if document.language == "ltlf" and document.dialect is DEFAULT and _says_more(document):
        return document.text
    asked = [question.conjunct for question in document.questions]
    conjuncts = document.conjuncts + asked
    formulas = with_readable_names(plain_formulas(conjuncts), set(document.variables))
    layout = plain_layout(DEFAULT, formulas)
    check_size(formulas, layout)
    used = {name: Variable(domain) for name, domain in variables_in(formulas).items()}
    variables = used if document.exclusive else used | dict(document.variables)
    lines = declarations(formulas, variables, {})
    if exclusive := one_activity_a_step(document):
        lines.append(f"@fixed OneActivityPerStep: {show(make(Op.ALWAYS, unfold(exclusive)))}")
    marks = ["@off " * c.off + "@fixed " * c.fixed for c in document.conjuncts]
    marks += [f"@{question.kind} " for question in document.questions]
    for mark, conjunct, formula in zip(marks, conjuncts, formulas, strict=True):
        text = "".join(unroll(formula, layout))
        if conjunct.label:
            text = f"{conjunct.label}: {text}"
        elif formula.op is Op.AND:
            text = f"({text})"
        lines.append(mark + text)
    lines += ranges(variables)
    lines += [subject.text for _, subject in document.run_lines]
    return "".join(f"{line}\n" for line in lines)


def _says_more(document: Document) -> bool:
    """Whether it has declarations or questions, which read best as their author wrote them."""
    directives = (t.span.of(document.text) for t in document.tokens() if t.kind == "directive")
    return any(not word.startswith(("@off", "@fixed", "@dialect")) for word in directives)
