"""A file as a stream of bytes or of lines, unpacked if it is a gzip."""

from __future__ import annotations

import codecs
import os
from collections.abc import Iterator
from io import BufferedReader, IncrementalNewlineDecoder
from itertools import chain
from typing import NamedTuple

from ltlf_ls.runs.model import BadRunError, Progress, Remark, Remarks
from ltlf_ls.syntax.files import UnreadableError, decode, encoding_of

MOST_EXPANSION = 400
"""Past `FREE_BYTES`, a gzip may grow this many times. Public logs grow 20 to 60 times."""
FREE_BYTES = 16 * 2**20
LONGEST_LINE = 16 * 2**20
CHUNK = 2**17


class Lines(NamedTuple):
    text: str
    """Each line ends with a line feed."""
    first: int
    """The number of its first line."""


def read_bytes(path: str, progress: Progress) -> Iterator[bytes]:
    """Raises `OSError` or `BadRunError`."""
    with open(path, "rb") as file:
        size = os.fstat(file.fileno()).st_size
        packed = file.peek(2).startswith(b"\x1f\x8b")
        for chunk in _unpacked(file) if packed else iter(lambda: file.read(CHUNK), b""):
            progress(file.tell() / size if size else 0)
            yield chunk


def _unpacked(file: BufferedReader) -> Iterator[bytes]:
    import gzip
    import zlib

    total = 0
    try:
        with gzip.GzipFile(fileobj=file) as stream:
            while chunk := stream.read(CHUNK):
                total += len(chunk)
                if total > max(FREE_BYTES, MOST_EXPANSION * file.tell()):
                    raise BadRunError(
                        f"This gzip grows to more than {MOST_EXPANSION} times its size, which is"
                        " the limit. If it is a real log, unpack it first.",
                        code="limit",
                    )
                yield chunk
    except EOFError:
        raise BadRunError(f"This gzip is cut short, after {total:,} bytes of text.") from None
    except (zlib.error, gzip.BadGzipFile) as error:
        raise BadRunError(
            f"This gzip is damaged, after {total:,} bytes of text: {error}."
        ) from None


def read_lines(chunks: Iterator[bytes], remarks: Remarks) -> Iterator[Lines]:
    """Some thousand at a time, in any encoding that a specification may have."""
    head = next(chunks, b"")
    mark, encoding = encoding_of(head)
    decoder = codecs.getincrementaldecoder(encoding)()
    line_ends = IncrementalNewlineDecoder(None, translate=True)
    rest, line, only_ascii = "", 1, not mark
    for chunk in chain(filter(None, [head[len(mark) :]]), chunks, [b""]):
        try:
            text = decoder.decode(chunk, not chunk)
        except UnicodeDecodeError as error:
            at = line + error.object[: error.start].decode(encoding, "ignore").count("\n")
            if not (only_ascii and _is_legacy(error.object)):
                raise BadRunError(
                    f"The byte 0x{error.object[error.start]:02X} is not valid {encoding.upper()}."
                    " Save the file as text in UTF-8.",
                    at,
                ) from None
            encoding = "cp1252"
            decoder = codecs.getincrementaldecoder(encoding)()
            text = decoder.decode(error.object)
            message = "This file is not UTF-8, so it is read as Windows-1252."
            remarks.add(Remark("information", "encoding", message, at))
        only_ascii = only_ascii and text.isascii()
        text = rest + line_ends.decode(text, not chunk)
        if "\0" in text:
            at = line + text.count("\n", 0, text.index("\0"))
            raise BadRunError("This line has a NUL character, as only a binary file would.", at)
        if not chunk and (text := text.rstrip("\x1a")):  # Ctrl-Z ends some files saved under DOS.
            text += "\n"
        end = text.rfind("\n") + 1
        text, rest = text[:end], text[end:]
        if text:
            yield Lines(text, line)
            line += text.count("\n")
        if len(rest) > LONGEST_LINE:
            raise BadRunError(f"This line is longer than {LONGEST_LINE >> 20} MB.", line, "limit")


def _is_legacy(data: bytes) -> bool:
    try:
        return decode(data).encoding == "cp1252"
    except UnreadableError:
        return False
