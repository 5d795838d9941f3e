"""A parsed text. Parsing never fails: what cannot be read becomes a notice."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Generic, Literal, TypeVar, cast

from ltlf_ls.syntax.formats.dialects import find_dialect
from ltlf_ls.syntax.incremental import (
    Mode,
    Reading,
    assembled,
    choose_mode,
    empty,
    likely_mode,
    read,
    reread,
    settle,
)
from ltlf_ls.syntax.limits import RefusedError
from ltlf_ls.syntax.lines import LineIndex
from ltlf_ls.syntax.model import Language, Notice, RunLine, Span, Token
from ltlf_ls.syntax.notices import list_notices
from ltlf_ls.syntax.pieces import Linked, Piece
from ltlf_ls.syntax.views import Conjunct, Layout, Node, Question, Statement

if TYPE_CHECKING:
    from ltlf_ls.logic.formula import Formula
    from ltlf_ls.syntax.parser.piece import FormulaPiece
    from ltlf_ls.syntax.writing.own_words import OwnWords

T = TypeVar("T")


def parse(text: str, language: Language = "ltlf", dialect: str | None = None) -> Document:
    """`dialect` applies unless the text names one. Raises `ValueError` if there is no such one."""
    asked = None if dialect is None or dialect == "auto" else find_dialect(dialect).name
    mode = likely_mode(text, language, asked)
    try:
        return Document(text, settle(text, read(text, mode), asked), asked)
    except RefusedError as refused:
        return Document(text, empty(mode), asked, str(refused))


def assemble(language: Language, pieces: list[Piece], linked: Linked, text: str = "") -> Document:
    """For a format that is read as a whole. The pieces' sources, joined, are the file's text."""
    text = text or "".join([piece.source for piece in pieces])
    mode = choose_mode(language, None, False)
    try:
        return Document(text, assembled(mode, pieces), None, linked=linked)
    except RefusedError as refused:
        return Document(text, empty(mode), None, str(refused))


def _link(reading: Reading, before: Linked | None = None) -> Linked:
    if reading.mode.language == "decl":
        from ltlf_ls.syntax.formats.declare.linking import link

        return link(reading.pieces)
    if reading.unresolved:
        from ltlf_ls.syntax.resolution import linking

        return linking.link(
            cast("list[FormulaPiece]", reading.pieces), reading.mode.dialect, before
        )
    return Linked({}, {})


class _Once(Generic[T]):
    """`functools.cached_property` without its lock, which in Python 3.11 all documents share."""

    def __init__(self, compute: Callable[[Document], T]) -> None:
        self._compute = compute
        self.__doc__ = compute.__doc__

    def __get__(self, document: Document | None, _owner: object) -> T:
        if document is None:  # `help` and the like look at the class.
            return cast(T, self)
        value: T = vars(document).setdefault(self._compute.__name__, self._compute(document))
        return value


class Document:
    """Immutable. Its lists are in source order, and are made when first asked for."""

    def __init__(
        self,
        text: str,
        unlinked: Reading,
        asked: str | None,
        refusal: str = "",
        linked: Linked | None = None,
    ) -> None:
        linked = linked or _link(unlinked)
        reading = unlinked.with_pieces(linked.replaced)
        self.text = text
        self.language = reading.mode.language
        self.dialect = reading.mode.dialect
        self.dialect_named = reading.mode.named
        self.exclusive = self.language in ("decl", "minerful")  # at most one atom true a step
        self.editable = self.language in ("ltlf", "decl")  # else `edit` and fixes do not apply
        self.atoms: Mapping[str, int] = reading.atoms  # each name's number of uses
        self.labels: Mapping[str, int] = reading.labels
        self.variables = linked.variables
        """Each declared one, and each that is used and is no Boolean."""
        self.names = linked.names
        """What each name is that is no plain atom."""
        self.type_remarks = linked.type_remarks
        """By variable: a clause to add wherever a finding depends on its type."""
        self.comparing = reading.mode.comparing  # `=` compares, and is not `<->`
        self._linked = linked
        self._layout = Layout(text, unlinked.pieces, unlinked.starts)
        self._unlinked = unlinked
        self._reading = reading
        self._asked = asked
        self.refusal = refusal  # why none of the text was read, if it is past a limit

    def edit(self, span: Span, text: str) -> Document:
        """The same as parsing the edited text, but reads only the statements around the edit."""
        start, end = span
        if not 0 <= start <= end <= len(self.text):
            raise ValueError(f"{span} is not inside a text of {len(self.text)} characters")
        new = self.text[:start] + text + self.text[end:]
        edited = None if self.refusal else self._reread(new, Span(start, end))
        edited = edited or parse(new, self.language, self._asked)
        if "lines" in vars(self):
            vars(edited)["lines"] = self.lines.edit(Span(start, end), text)
        return edited

    def _reread(self, text: str, span: Span) -> Document | None:
        try:
            reading = reread(self._unlinked, text, span, len(text) - len(self.text))
            braces = {reading.mode.dialect.braces}
            # Braces that quote may hide the start of a comment, and so a directive.
            if "{" in text:
                braces.add(likely_mode(text, self.language, self._asked).dialect.braces)
            reading = settle(text, reading, self._asked)
            if braces != {reading.mode.dialect.braces}:
                return None
            return Document(text, reading, self._asked, linked=_link(reading, self._linked))
        except RefusedError:
            return None

    def read_as(self, mode: Mode) -> Document:
        """The same text in a mode that it does not itself call for."""
        return Document(
            self.text, read(self.text, mode._replace(comparing=self.comparing)), self._asked
        )

    @_Once
    def lines(self) -> LineIndex:
        return LineIndex(self.text)

    @_Once
    def notices(self) -> list[Notice]:
        if self.refusal:
            return [Notice("error", "limit", Span(0, 0), self.refusal)]
        notices = list_notices(self.text, self._reading, self.names)
        c2po = "FTSPEC" in self.atoms or "PTSPEC" in self.atoms  # Its files can parse, as nonsense.
        if self.editable and (c2po or any(notice.severity == "error" for notice in notices)):
            from ltlf_ls.syntax.formats.foreign import foreign_format

            if foreign := foreign_format(self.text, self.language):
                return [foreign]
        return notices

    @property
    def valid(self) -> bool:
        return all(notice.severity != "error" for notice in self.notices)

    @property
    def left_out(self) -> int:
        """The number of requirements that have no formula here, and so are not conjuncts."""
        return sum(piece.left_out for piece, _ in self._reading.notable_pieces())

    @_Once
    def statements(self) -> list[Statement]:
        return [found for placed in self.pieces() if (found := statement_of(*placed, self._layout))]

    @_Once
    def conjuncts(self) -> list[Conjunct]:
        """Disabled ones too."""
        return [
            Conjunct(part, piece, at, self._layout)
            for piece, at in self.pieces()
            for part in piece.parts
        ]

    @_Once
    def enabled(self) -> list[Conjunct]:
        return [conjunct for conjunct in self.conjuncts if not conjunct.off]

    @_Once
    def disabled(self) -> list[Conjunct]:
        return [conjunct for conjunct in self._marked() if conjunct.off]

    @_Once
    def fixed(self) -> list[Conjunct]:
        """The enabled ones that are taken as given."""
        return [conjunct for conjunct in self._marked() if not conjunct.off]

    @_Once
    def questions(self) -> list[Question]:
        """The enabled scenarios and assertions."""
        return [
            Question(piece.question[0], Conjunct(piece.question[1], piece, at, self._layout))
            for piece, at in self._reading.notable_pieces()
            if piece.question and not piece.question[1].off
        ]

    @_Once
    def run_lines(self) -> list[tuple[RunLine, Conjunct]]:
        """Each `@accept` and `@reject`, with its text held as a conjunct is."""
        return [
            (piece.run_line[0], Conjunct(piece.run_line[1], piece, at, self._layout))
            for piece, at in self._reading.notable_pieces()
            if piece.run_line
        ]

    @_Once
    def inputs(self) -> frozenset[str] | None:
        """What the environment sets. None if no role is declared at all."""
        roles = {name: found.role for name, found in self.variables.items() if found.role}
        return frozenset([name for name in roles if roles[name] == "input"]) if roles else None

    def show(self, formula: Formula, named: bool = True) -> str:
        """A formula or a term, in this file's dialect and with its names for things.

        `named=False` writes definitions and constants out, as an edit inside a definition needs.
        """
        from ltlf_ls.syntax.writing.printer import show

        return show(formula, self.dialect, self._own_words.restore if named else None)

    def shorthands(self, formulas: Iterable[Formula]) -> dict[str, Formula]:
        """The definitions that they use, by name, if each is true or false of the steps so far."""
        return self._own_words.conditions(formulas)

    def written(self, conjunct: Formula) -> str | None:
        """Text that means `conjunct` as a statement of this file. None if there is none."""
        from ltlf_ls.syntax.writing.own_words import as_statement

        tokens = self.tokens() if "=" in self.text and not self.comparing else ()
        equates = any(token.span.of(self.text) == "=" for token in tokens)
        statement = as_statement(conjunct, self.dialect, self.names, equates)
        return self.show(statement) if statement else None

    @_Once
    def _own_words(self) -> OwnWords:
        from ltlf_ls.syntax.writing.own_words import OwnWords, uses_in

        def held() -> Iterator[Conjunct]:  # Lazy, since most files have no names to look for.
            yield from self.conjuncts
            yield from (asked.conjunct for asked in self.questions)

        uses = uses_in(held(), self.text, self.tokens, self.dialect, self.names)
        return OwnWords([*self._linked.uses, *uses])

    def _marked(self) -> Iterator[Conjunct]:
        for piece, at in self._reading.notable_pieces():
            if piece.marked:
                yield from (
                    Conjunct(p, piece, at, self._layout) for p in piece.parts if p.off or p.fixed
                )

    def conjuncts_in(self, span: Span) -> list[Conjunct]:
        """Those that overlap or touch `span`, counting their parentheses and their own marks."""
        found = []
        for piece, at in self.pieces(span):
            parts = piece.parts
            if len(parts) == 1 and piece.span:
                if piece.span.moved(at).touches(span):
                    found.append(Conjunct(parts[0], piece, at, self._layout))
                continue
            first = bisect_left(parts, span.start - at, key=lambda part: part.tree.outer_end)
            for index in range(first, len(parts)):
                part = parts[index]
                start = part.tree.outer_start
                if part.off and (not index or parts[index - 1].end <= part.off[0].start):
                    start = min(start, part.off[0].start)
                if start > span.end - at:
                    break
                found.append(Conjunct(part, piece, at, self._layout))
        return found

    def conjunct_at(self, offset: int) -> Conjunct | None:
        found = self.conjuncts_in(Span(offset, offset))
        return found[-1] if found else None

    def statement_at(self, offset: int) -> Statement | None:
        for piece, at in reversed(list(self.pieces(Span(offset, offset)))):
            if piece.span and piece.span.start <= offset - at <= piece.span.end:
                return statement_of(piece, at, self._layout)
        return None

    def tokens(self, span: Span | None = None) -> Iterator[Token]:
        """All of them, or those that overlap or touch `span`. Broken statements have theirs."""
        for piece, at in self.pieces(span):
            yield from piece.tokens(at, span and span.moved(-at))

    def token_at(self, offset: int) -> Token | None:
        """Between two tokens, a name wins over an operator, and that over punctuation."""
        touching = list(self.tokens(Span(offset, offset)))[::-1]
        return max(touching, key=lambda t: (bool(t.name), t.kind != "punctuation"), default=None)

    def occurrences(self, name: str, kind: Literal["atom", "label"] = "atom") -> list[Span]:
        return [
            span.moved(at)
            for piece, at in self.pieces()
            if (name in piece.atoms if kind == "atom" else name == piece.label)
            for span in piece.occurrences(name, kind)
        ]

    def declaration(self, name: str) -> Span | None:
        """In a .ltlf file, where `name` is declared or first listed. `at[r1]` is found as `at`."""
        homes = self._linked.homes
        name = name if name in homes else name.partition("[")[0]
        if name not in homes:
            return None
        start = self._layout.start_of(homes[name])
        piece = self._reading.pieces[bisect_left(self._reading.starts, start)]
        return next((span.moved(start) for span in piece.occurrences(name, "atom")), None)

    def pieces(self, span: Span | None = None) -> Iterator[tuple[Piece, int]]:
        """Each with its start. An edit keeps those it does not reach, so they can key a cache."""
        pieces, starts = self._reading.pieces, self._reading.starts
        if span is None:
            return zip(pieces, starts, strict=True)
        some = slice(max(bisect_left(starts, span.start) - 1, 0), bisect_right(starts, span.end))
        return zip(pieces[some], starts[some], strict=True)


def statement_of(piece: Piece, at: int, layout: Layout | None = None) -> Statement | None:
    return piece.span and Statement(
        piece.span.moved(at),
        piece.label,
        piece.label_span and piece.label_span.moved(at),
        Node(piece.tree, at) if piece.tree else None,
        [Conjunct(part, piece, at, layout) for part in piece.parts],
        piece.broken,
    )
