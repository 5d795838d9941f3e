import codecs
import os
import unicodedata

import pytest

from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.files import (
    UnreadableError,
    decode,
    dialect_of,
    language_of,
    read_source,
    write_source,
)
from ltlf_ls.syntax.lines import LineIndex
from ltlf_ls.syntax.model import Span
from ltlf_ls.syntax.writing.formatter import format_document
from tests.syntax.texts import meaning, with_rngs

CLEAN = {
    "ltlf": '# Tür\nRègle: G(café -> X "l\'été fini")\n  | F[1..2] a\n@off F café & !a\n',
    "decl": "# Tür\nactivity l'été fini\nactivity café\n"
    "Chain Response[café, l'été fini] | | |\nInit[café]\n",
}
ENCODINGS = [
    (b"", "utf-8"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (b"", "utf-16-le"),
    (b"", "utf-16-be"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (b"", "cp1252"),
]
RETYPINGS = {
    "tabs": lambda text: text.replace(" ", "\t"),
    "non-breaking spaces": lambda text: text.replace(" ", "\u00a0"),
    "zero-width spaces": lambda text: text.replace(" ", "\u200b \u200b"),
    "curly quotes": lambda text: text.replace('"', "“", 1).replace('"', "”").replace("'", "’"),
    "decomposed accents": lambda text: unicodedata.normalize("NFD", text),
    "no final newline": str.rstrip,
    "a mark left in the text": lambda text: "\ufeff" + text,
}


@pytest.mark.parametrize("language", CLEAN)
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(("mark", "encoding"), ENCODINGS)
def test_a_file_reads_alike_and_is_rewritten_as_it_was(tmp_path, language, ending, mark, encoding):
    def saved(text):
        return mark + text.replace("\n", ending).encode(encoding)

    clean = parse(CLEAN[language], language)
    path = tmp_path / f"spec.{language}"
    path.write_bytes(saved(clean.text))
    source = read_source(path)
    document = parse(source.text, language_of(path))
    assert (meaning(document), document.notices) == (meaning(clean), [])
    assert [notice.code for notice in source.notices] == ["encoding"] * (encoding == "cp1252")
    write_source(path, source, format_document(document))
    assert path.read_bytes() == saved(format_document(clean))


@pytest.mark.parametrize("language", CLEAN)
@pytest.mark.parametrize("how", RETYPINGS)
def test_text_that_looks_the_same_means_the_same(language, how):
    document = parse(RETYPINGS[how](CLEAN[language]), language)
    assert (meaning(document), document.notices) == (meaning(parse(CLEAN[language], language)), [])


@pytest.mark.parametrize(
    ("data", "says"),
    [
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "binary file"),
        (b"a\n" * 3000 + b"\0", "Line 3001 has a NUL"),
        (b"\x1f\x8b\x08\xff", "binary file"),
        ("café\n".encode() + "café".encode("cp1252"), r"Line 2 has a byte \(0xE9\)"),
        (codecs.BOM_UTF16_LE + b"a\0b", "not valid UTF-16"),
    ],
)
def test_bytes_that_are_no_text(data, says):
    with pytest.raises(UnreadableError, match=says):
        decode(data)


def test_extensions():
    names = ["a.DECL", "a.ltlfconj", "a.pltl"]
    found = [(language_of(name), dialect_of(name)) for name in names]
    assert found == [("decl", None), ("ltlf", "mus2muc"), ("ltlf", None)]


def test_a_failed_write_leaves_the_file_whole(tmp_path, monkeypatch):
    def full(_):
        raise OSError("No space left on device")

    path = tmp_path / "a.ltlf"
    path.write_bytes(b"caf\xe9")
    with pytest.raises(UnreadableError, match="25A1 cannot be written in cp1252"):
        write_source(path, read_source(path), "□ a")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="No space"):
        write_source(path, read_source(path), "G a")
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], b"caf\xe9")


@pytest.mark.skipif(os.name != "posix", reason="needs links and modes")
def test_writing_keeps_links_and_permissions(tmp_path):
    target, link = tmp_path / "a.ltlf", tmp_path / "b.ltlf"
    target.write_text("a")
    target.chmod(0o640)
    link.symlink_to(target)
    write_source(link, read_source(link), "b")
    assert (link.is_symlink(), target.read_text()) == (True, "b")
    assert target.stat().st_mode & 0o777 == 0o640


@pytest.mark.parametrize(("encoding", "unit"), [("utf-8", 1), ("utf-16", 2), ("utf-32", 4)])
@with_rngs(30)
def test_positions_in_every_encoding(encoding, unit, rng):
    bits = ["a", "é", "😀", "\n", "\r", "\f", "\u2028", "é" * 700]
    index = LineIndex("".join(rng.choices(bits, k=12)))
    at = rng.randint(0, len(index.text))
    index = index.edit(Span(at, min(at + rng.randrange(3), len(index.text))), rng.choice(bits))
    offset = rng.randint(0, len(index.text))
    offset -= index.text[offset - 1 : offset + 1] == "\r\n"
    lines = index.text[:offset].replace("\r\n", "\n").replace("\r", "\n").split("\n")
    width = len(lines[-1].encode(encoding)) - len("".encode(encoding))
    assert index.position(offset, encoding) == (len(lines) - 1, width // unit)
    assert index.offset(len(lines) - 1, width // unit, encoding) == offset
