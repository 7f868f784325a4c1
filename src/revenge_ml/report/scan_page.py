"""The page that ``scan --html`` writes, and ``explain`` for a construct."""

import secrets
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from revenge_ml.corpus import Document
from revenge_ml.model import title_of
from revenge_ml.report.pages import render
from revenge_ml.report.scan_overview import ThemeOverview, overview_of
from revenge_ml.report.shown_text import QUOTATION, Piece, ShownText
from revenge_ml.report.timelines import author_timelines
from revenge_ml.scanning import Construct, Mark, Scanned, Scanner, choose_constructs, to_scores

_MOST_PASSAGES, _MOST_BARS, _FEWEST_FOR_A_COURSE = 150, 200, 6
# The themes after the first share the room of six, so that a long codebook makes no longer a page.
_ROOM_IN_THEMES, _FEWEST_TEXTS = 6, 5
_FindMarks = Callable[[str], list[Mark]]


class _Passage(NamedTuple):
    """``pieces`` are its text, cut wherever a cue starts or ends, each with the cues it is in."""

    number: int
    scores: list[float]
    pieces: list[tuple[Piece, list[Mark]]]


class _Text(NamedTuple):
    """What is shown of a text of ``length`` passages. ``document`` is without its words.

    ``course`` has a bar for each passage or, in a long text, the highest of several.
    """

    document: Document
    scores: list[float]
    judged: bool
    length: int
    passages: list[_Passage]
    course: list[list[float]]


class _Theme(NamedTuple):
    """``ranks`` go by a text's place in the file. ``lone`` are texts cut down to one passage."""

    title: str
    construct: Construct
    reader: str
    overview: ThemeOverview
    ranks: dict[int, int]
    lone: dict[int, _Text | None]


def scan_html(
    scanner: Scanner,
    results: Iterable[Scanned],
    top: int,
    columns: Sequence[int] = (),
    judge: str | None = None,
) -> str:
    """Return the page, with the ``top`` texts of each theme.

    ``results`` is read several times, and only what is shown is held. If they hold only some of
    the scanner's constructs, ``columns`` says which. The page opens in the order of the first.
    ``judge`` names the served judge that rated them.
    """
    columns = columns or range(len(scanner.names))

    def find_marks(passage: str) -> list[Mark]:
        marks = scanner.marks(passage)
        shown = (mark for mark in marks if mark.column in columns)
        return [mark._replace(column=columns.index(mark.column)) for mark in shown]

    overview = overview_of(results, _texts_a_theme(top, len(columns)))
    themes = [
        _theme(scanner, column, of_theme)
        for column, of_theme in zip(columns, overview.themes, strict=True)
    ]
    texts = dict.fromkeys(place for theme in themes for place in theme.ranks)
    for place, scanned in enumerate(results):
        if place in texts:
            texts[place] = _text(find_marks, scanned, _strongest_passages(scanned))
        for column, theme in enumerate(themes):
            if place in theme.lone:
                strongest = int(scanned.of_passages[:, column].argmax())
                theme.lone[place] = _text(find_marks, scanned, [strongest])
    return render(
        "scan.html",
        overview=overview,
        themes=themes,
        texts=texts,
        timelines=author_timelines(results),
        judge=judge,
        nonce=secrets.token_hex(8),
    )


def _texts_a_theme(top: int, themes: int) -> list[int]:
    share = max(top * _ROOM_IN_THEMES // max(themes - 1, 1), _FEWEST_TEXTS)
    return [top, *[min(top, share)] * (themes - 1)]


def _theme(scanner: Scanner, column: int, overview: ThemeOverview) -> _Theme:
    construct, reader = scanner.constructs[column], scanner.reader_of(column).name
    ranks = {place: rank for rank, place in enumerate(overview.texts.places(), 1)}
    lone = dict.fromkeys(overview.lone())
    return _Theme(theme_title(construct), construct, reader, overview, ranks, lone)


def theme_title(construct: Construct) -> str:
    """Return a construct's heading. Ours would misname a user's construct of the same name."""
    ours = {shipped.name: shipped.definition for shipped in choose_constructs()}
    if ours.get(construct.name) == construct.definition:
        return title_of(construct.name)
    return "main theme" if construct.name == "score" else construct.name


def _strongest_passages(scanned: Scanned) -> list[int]:
    """Return all the passages or, of a book, the strongest for each construct in turn."""
    in_turn = np.argsort(-scanned.of_passages, axis=0)[:_MOST_PASSAGES].ravel().tolist()
    return sorted(list(dict.fromkeys(in_turn))[:_MOST_PASSAGES])


def _text(find_marks: _FindMarks, scanned: Scanned, numbers: list[int]) -> _Text:
    length, shown = len(scanned.spans), ShownText(scanned.document)
    passages = [_passage(find_marks, scanned, shown, number) for number in numbers]
    course = []
    if length >= _FEWEST_FOR_A_COURSE:
        for bar in np.array_split(scanned.of_passages, min(length, _MOST_BARS)):
            course.append(to_scores(bar.max(axis=0)).tolist())
    document = replace(scanned.document, text="", quotations=())
    return _Text(document, scanned.scores.tolist(), scanned.judged, length, passages, course)


def _passage(find_marks: _FindMarks, scanned: Scanned, shown: ShownText, number: int) -> _Passage:
    start, end = scanned.spans[number]
    until = scanned.spans[number + 1][0] if number + 1 < len(scanned.spans) else end
    marks = find_marks(scanned.document.text[start:end])
    cuts = [start + edge for mark in marks for edge in (mark.start, mark.end)]
    pieces = []
    for piece in shown.pieces(start, until, cuts):
        cues = [mark for mark in marks if mark.start <= piece.start - start < mark.end]
        pieces.append((piece, [] if piece.style == QUOTATION else cues))
    return _Passage(number, to_scores(scanned.of_passages[number]).tolist(), pieces)
