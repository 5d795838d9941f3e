"""`ltlf format`."""

from __future__ import annotations

import sys
from argparse import Namespace

from ltlf_ls.cli.excerpts import complain_about
from ltlf_ls.cli.inputs import STDIN, expand, open_inputs, shown_path
from ltlf_ls.cli.terminal import complain, harmless
from ltlf_ls.specification import Specification
from ltlf_ls.syntax.files import encode, write_source
from ltlf_ls.syntax.writing.formatter import format_document


def run(arguments: Namespace) -> int:
    paths = expand(arguments.files)
    return max(_format(next(open_inputs(path, arguments)), arguments.check) for path in paths)


def _format(specification: Specification, only_check: bool) -> int:
    """Broken statements are reported and left as they are, and the rest is still formatted."""
    errors = [
        diagnostic for diagnostic in specification.diagnostics if diagnostic.severity == "error"
    ]
    complain_about(specification, errors)
    if specification.failure:
        return 2
    if not specification.document.editable:
        if not errors:
            complain(
                f"{shown_path(specification.path)} is another tool's file, and is left as it is"
            )
        return 2
    path, source = specification.path, specification.source
    text = format_document(specification.document)
    changed = text != source.text
    if only_check:
        if changed:
            print(f"Would format {harmless(shown_path(path))}", flush=True)
    elif path == STDIN:
        sys.stdout.buffer.write(encode(source, text))
    elif changed:
        try:
            write_source(path, source, text)
        except OSError as error:
            complain(f"cannot write {path}, so it is unchanged: {error.strerror or error}")
            return 2
        print(f"Formatted {harmless(path)}", flush=True)
    return 2 if errors else int(changed and only_check)
