"""`ltlf convert`."""

from __future__ import annotations

import sys
from argparse import Namespace

from ltlf_ls.cli.excerpts import complain_about
from ltlf_ls.cli.inputs import open_input
from ltlf_ls.features.editing.atoms import first_uses
from ltlf_ls.features.results.diagnostics import Diagnostic
from ltlf_ls.syntax.model import Span
from ltlf_ls.syntax.names import shown
from ltlf_ls.syntax.writing.convert import InexpressibleError, convert, renamed_atoms


def run(arguments: Namespace) -> int:
    specification, dialect = open_input(arguments.file, arguments), arguments.to
    document, diagnostics = specification.document, specification.diagnostics
    # Warnings too: where the text can mean two things, the output settles on one.
    complain_about(specification, diagnostics)
    if any(diagnostic.severity == "error" for diagnostic in diagnostics):
        return 2
    try:
        text = convert(document, dialect)
    except InexpressibleError as error:
        complain_about(
            specification, [Diagnostic("error", "inexpressible", error.span, str(error))]
        )
        return 2
    renamed = renamed_atoms(document, dialect)
    places, warnings = first_uses(document, set(renamed)), []
    for old, new in renamed.items():
        message = f"{dialect} cannot spell {shown(old)}, so it is written as `{new}`."
        warnings.append(Diagnostic("warning", "renamed", places.get(old, Span(0, 0)), message))
    if document.questions and dialect != "default":
        message = f"{dialect} has no scenarios or assertions, so they are not written."
        place = document.questions[0].conjunct.span
        warnings.append(Diagnostic("warning", "not-written", place, message))
    if document.run_lines and dialect != "default":
        message = f"{dialect} has no `@accept` or `@reject`, so they are not written."
        warnings.append(
            Diagnostic("warning", "not-written", document.run_lines[0][1].span, message)
        )
    complain_about(specification, warnings)
    sys.stdout.buffer.write(text.encode())
    return 0
