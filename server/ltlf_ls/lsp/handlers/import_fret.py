"""The command that writes a FRET export as a specification beside it."""

from __future__ import annotations

import asyncio
import re
from itertools import count
from pathlib import Path

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.uris import to_fs_path

from ltlf_ls.lsp.server import Server
from ltlf_ls.syntax.components import Component, read_components
from ltlf_ls.syntax.files import UnreadableError, read_source
from ltlf_ls.syntax.formats.fret.durations import read_step
from ltlf_ls.syntax.model import Span
from ltlf_ls.syntax.writing.convert import InexpressibleError, convert

_MOST_WARNINGS = 3
_NO_STEP = "Ignore the units"


def register(server: Server) -> None:
    @server.command("ltlf.importFret")
    async def import_fret(uri: str, *step: str | None) -> str | None:
        """The new file's URI, or None if the user chose nothing. `step` is one text, as "10ms"."""
        from ltlf_ls.syntax.formats.fret.documents import steps_to_offer

        if (name := to_fs_path(uri)) is None:
            raise _refusal(f"{uri} is not a file.")
        export = Path(name)
        components = await asyncio.to_thread(_read, export, step[0] if step else None)
        chosen: str | None = next(iter(components))
        if len(components) > 1:
            chosen = await server.choose("Import which component?", list(components))
        if chosen is None:
            return None
        component = components[chosen]
        if offered := steps_to_offer(component.document):
            question = "FRET drops the units of durations. How long is one step?"
            if (answer := await server.choose(question, [*offered, _NO_STEP])) is None:
                return None
            if answer != _NO_STEP:
                component = (await asyncio.to_thread(_read, export, answer)).get(chosen, component)
        stem = export.stem if len(components) == 1 else f"{export.stem}-{chosen}"
        written = await asyncio.to_thread(_write, component, export, stem)
        warnings = [n.message for n in component.document.notices if n.severity == "warning"]
        if rest := len(warnings[_MOST_WARNINGS:]):
            warnings[_MOST_WARNINGS:] = [f"`ltlf check` on the export lists {rest} more."]
        if warnings:
            server.warn(" ".join([f"Imported {export.name} with warnings.", *warnings]))
        return written.as_uri()


def _read(export: Path, step: str | None) -> dict[str, Component]:
    try:
        seconds = None if step is None else read_step(step)
    except ValueError as error:
        raise _refusal(f"The step {error}.") from None
    try:
        found = read_components(read_source(export).text, "fret", step=seconds)
        return {one.name or export.stem: one for one in found}
    except OSError as error:
        raise _refusal(f"Cannot read {export}: {error.strerror}.") from None
    except UnreadableError as error:
        raise _refusal(f"{export.name}: {error}") from None


def _write(component: Component, export: Path, stem: str) -> Path:
    """Under a name that no file has yet."""
    document = component.document

    def at(span: Span, message: str) -> JsonRpcException:
        line, column = document.lines.position(span.start)
        return _refusal(f"{export.name}:{line + 1}:{column + 1}: {message}")

    if errors := [notice for notice in document.notices if notice.severity == "error"]:
        raise at(errors[0].span, errors[0].message)
    try:
        text = convert(document, "default")
    except InexpressibleError as error:
        raise at(error.span, str(error)) from None
    stem = re.sub(r"[^\w. -]+", "_", stem)[:100]
    for number in count(1):
        target = export.with_name(f"{stem}.ltlf" if number == 1 else f"{stem}-{number}.ltlf")
        try:
            with target.open("xb") as file:
                file.write(text.encode(errors="replace"))
            break
        except FileExistsError:
            continue
        except OSError as error:
            raise _refusal(f"Cannot write {target}: {error.strerror}.") from None
    return target


def _refusal(message: str) -> JsonRpcException:
    return JsonRpcException(message, types.LSPErrorCodes.RequestFailed)
