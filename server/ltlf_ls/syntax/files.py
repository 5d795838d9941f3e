"""Files as editors save them. Text keeps its line ends, and is written back as it was encoded."""

from __future__ import annotations

import codecs
import contextlib
import os
import re
from typing import NamedTuple

from ltlf_ls.syntax import limits
from ltlf_ls.syntax.lines import LINE_END
from ltlf_ls.syntax.model import Language, Notice, Span

EXTENSIONS = (".ltlf", ".ltl", ".pltl", ".ltlfconj", ".mltl", ".decl")
"""What a search of a folder picks up. A .json or .csv file has to be named."""
MAX_BYTES = 4 * limits.MAX_SIZE + 4

# JSON may be MINERful's too: `components.py` looks inside.
_LANGUAGES: dict[str, Language] = {".decl": "decl", ".json": "fret", ".csv": "minerful"}
_DIALECTS = {".ltlfconj": "mus2muc", ".mltl": "mltl"}
_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),  # before UTF-16's, which it begins with
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_BINARY = "This is a binary file, not a specification."

Path = str | os.PathLike[str]


class UnreadableError(ValueError):
    """The bytes are no text, or too much of it; or a text does not fit its file's encoding."""


class Source(NamedTuple):
    text: str
    encoding: str = "utf-8"
    mark: bytes = b""
    notices: tuple[Notice, ...] = ()
    """Says so if the encoding was a guess."""


def _extension(path: Path) -> str:
    return os.path.splitext(path)[1].lower()


def language_of(path: Path) -> Language:
    return _LANGUAGES.get(_extension(path), "ltlf")


def dialect_of(path: Path) -> str | None:
    return _DIALECTS.get(_extension(path))


def read_source(path: Path) -> Source:
    """Raises `OSError` or `UnreadableError`."""
    with open(path, "rb") as file:
        return decode(file.read(MAX_BYTES + 1))


def encoding_of(head: bytes) -> tuple[bytes, str]:
    """A file's byte-order mark, if it has one, and the encoding to try first."""
    marked = (row for row in _MARKS if head.startswith(row[0]))
    return next(marked, None) or (b"", _unmarked_encoding(head))


def decode(data: bytes) -> Source:
    mark, encoding = encoding_of(data)
    if len(data) > MAX_BYTES:
        raise UnreadableError(limits.TOO_LARGE)
    data = data[len(mark) :]
    try:
        source = Source(data.decode(encoding), encoding, mark)
    except UnicodeDecodeError as error:
        source = _decode_legacy(data, error, bool(mark))
    if "\0" in source.text:
        line = _line_after(source.text.partition("\0")[0])
        raise UnreadableError(f"Line {line} has a NUL character, as only a binary file would.")
    if len(source.text) > limits.MAX_SIZE:
        raise UnreadableError(limits.TOO_LARGE)
    return source


def _unmarked_encoding(data: bytes) -> str:
    """In UTF-16 most characters of a specification have a zero byte, always on the same side."""
    head = data[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if 4 * min(even, odd) >= max(even, odd) or 8 * max(even, odd) < len(head):
        return "utf-8"
    return "utf-16-le" if odd > even else "utf-16-be"


def _decode_legacy(data: bytes, error: UnicodeDecodeError, marked: bool) -> Source:
    if not marked and re.search(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]", data):
        raise UnreadableError(_BINARY)
    # Where the rest is UTF-8, another reading would turn one name into two.
    if not marked and data.decode("utf-8", "ignore").isascii():
        try:
            text = data.decode("cp1252")
        except UnicodeDecodeError:
            pass
        else:
            message = "This file is not UTF-8, so it is read as Windows-1252."
            notice = Notice("information", "encoding", Span(error.start, error.start + 1), message)
            return Source(text, "cp1252", b"", (notice,))
    line = _line_after(data[: error.start].decode(error.encoding, "ignore"))
    raise UnreadableError(
        f"Line {line} has a byte (0x{data[error.start]:02X}) that is not valid"
        f" {error.encoding.upper()}. Save the file as UTF-8."
    )


def _line_after(text: str) -> int:
    return len(LINE_END.findall(text)) + 1


def encode(source: Source, text: str) -> bytes:
    try:
        return source.mark + text.encode(source.encoding)
    except UnicodeEncodeError as error:
        raise UnreadableError(
            f"U+{ord(text[error.start]):04X} cannot be written in {source.encoding}."
            " Save the file as UTF-8."
        ) from None


def write_source(path: Path, source: Source, text: str) -> None:
    """Replace the file in one step, keeping its owner, permissions and any symbolic link to it."""
    import shutil
    import tempfile

    data = encode(source, text)
    target = os.path.realpath(path)
    with open(target, "r+b") as old:  # Replacing would get round a file being read-only.
        status = os.fstat(old.fileno())
    handle, temporary = tempfile.mkstemp(dir=os.path.dirname(target), prefix=".ltlf-")
    try:
        with os.fdopen(handle, "wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if hasattr(os, "chown"):  # Else a file that root rewrites would become root's.
            with contextlib.suppress(OSError):
                os.chown(temporary, status.st_uid, status.st_gid)
        shutil.copymode(target, temporary)
        os.replace(temporary, target)
    except BaseException:
        os.unlink(temporary)
        raise
