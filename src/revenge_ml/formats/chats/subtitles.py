"""WebVTT and SRT: subtitles, and the transcripts of Zoom, Teams and YouTube."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import PurePosixPath
from typing import NamedTuple

from revenge_ml.errors import UserError
from revenge_ml.formats.decoding import read_lines
from revenge_ml.formats.limits import MAX_DOCUMENT_CHARS, TooLongError
from revenge_ml.formats.records import Row, Source
from revenge_ml.formats.registry import Format
from revenge_ml.formats.tables.columns import ColumnFinder
from revenge_ml.formats.tables.fields import Record, record_rows

_CLOCK = r"(?:(\d{1,4}):)?(\d\d?):(\d\d?)(?:[.,:](\d{1,3}))?"
_TIMING = re.compile(rf"\s*{_CLOCK}\s*--?>\s*{_CLOCK}")
_NOT_SPEECH = re.compile(r"(?:WEBVTT|NOTE|STYLE|REGION)(?:\s|$)")
_VOICE = re.compile(r"<v(?:\.[^\s<>]*)?\s([^<>]{1,200})>")
_MARKUP = re.compile(
    r"<rt>[^<>]*|</?(?:[bciuv]|font|lang|ruby|rt)(?:[.\s][^<>]*)?>|<\d[\d:.]*>|\{\\[^{}]*\}",
    re.IGNORECASE,
)
_LABEL = re.compile(r"\[?([^\W\d](?:[^\s:\[\]]|\s(?=\S)){0,59}?)\]?:\s")
# Such a speaker is another person in each file.
_ROLE = re.compile(
    r"(?:speaker|interviewe[re]|participant|respondent|moderator|host|guest|unknown)?[\W_]*\w?\d*",
    re.IGNORECASE,
)
_CUES_TO_FIND_LABELS = 200
# A cue is a line of the screen, and too short to score. A turn ends with a sentence if it can.
_ENOUGH_WORDS, _MOST_WORDS = 60, 150


class _Cue(NamedTuple):
    line: int
    start: int
    end: int
    lines: list[str]


class _Speech(NamedTuple):
    cue: _Cue
    speaker: str
    text: str


def read_subtitles(source: Source, finder: ColumnFinder) -> Iterator[Row]:
    """One row a turn of speech. Where no speaker is named, the file is the author."""
    source.report.format = "WebVTT" if source.suffix == ".vtt" else "SRT"
    cues = _without_repeats(_cues(source, finder.options.encoding))
    return record_rows(_turns(_speeches(cues), source), source, finder)


def _cues(source: Source, encoding: str | None) -> Iterator[_Cue]:
    cue, below, length = None, list[str](), 0
    for number, line in enumerate(read_lines(source, encoding), 1):
        if not (timing := _TIMING.match(line)):
            below.append(line.rstrip("\r\n"))
            if (length := length + len(line)) > MAX_DOCUMENT_CHARS:
                raise TooLongError(
                    f"{source.name} has more than {MAX_DOCUMENT_CHARS:,} characters without a "
                    "time, which is the limit. If it is plain text, give it the suffix .txt."
                )
            continue
        # The line above a timing is that cue's number or name, unless it ends the last cue's text.
        if below and (
            below[-1].strip().isdecimal() or (source.suffix == ".vtt" and below[-2:-1] == [""])
        ):
            below.pop()
        if cue:
            yield cue._replace(lines=_spoken(below, source))
        elif _spoken(["", *below], source):
            source.report.warn("the lines before the first time are left out")
        clocks = timing.groups("0")
        cue = _Cue(number, _milliseconds(*clocks[:4]), _milliseconds(*clocks[4:]), [])
        below, length = [], 0
    if cue:
        yield cue._replace(lines=_spoken(below, source))
    elif _spoken(["", *below], source):
        raise UserError(
            f"{source.name} has no cue with a time, such as 00:01:02 --> 00:01:04. If it is plain "
            "text, give it the suffix .txt."
        )


def _spoken(below: list[str], source: Source) -> list[str]:
    """A cue's text. Notes and styles stand in blocks of their own, after a blank line."""
    lines, is_speech = [], True
    for before, line in zip([None, *below], below, strict=False):
        if before == "" and source.suffix == ".vtt":
            is_speech = not _NOT_SPEECH.match(line)
        if is_speech and "-->" in line and re.match(r"[\s\d:.,]*-->", line):
            source.report.warn("some times cannot be read, so their text goes with the cue before")
        elif is_speech and line.strip():
            lines.append(line.strip())
    return lines


def _milliseconds(hours: str, minutes: str, seconds: str, fraction: str) -> int:
    whole = 3600 * int(hours) + 60 * int(minutes) + int(seconds)
    return 1000 * whole + int(fraction.ljust(3, "0"))


def _without_repeats(cues: Iterable[_Cue]) -> Iterator[_Cue]:
    """YouTube's captions roll: each cue begins with the line that the one before ended with."""
    last, end, rolls = "", -1, False
    for cue in cues:
        shown = [_MARKUP.sub("", line).strip() for line in cue.lines]
        repeats = shown[:1] == [last] and cue.start == end
        # A line said twice is no rolling, unless more follows it or it only flashes.
        rolls = rolls or (repeats and (len(shown) > 1 or cue.end - cue.start < 50))
        yield cue._replace(lines=cue.lines[1:]) if repeats and rolls else cue
        last, end = shown[-1] if shown else "", cue.end


def _speeches(cues: Iterator[_Cue]) -> Iterator[_Speech]:
    first = list(islice(cues, _CUES_TO_FIND_LABELS))
    starts = [cue.lines[0] for cue in first if cue.lines]
    # Zoom begins each cue with a name and a colon. In a film, those would be part of the speech.
    has_labels = sum(bool(_label(line)) for line in starts) > len(starts) / 2
    for cue in chain(first, cues):
        unvoiced, *voiced = _VOICE.split(" ".join(cue.lines))
        label = _label(unvoiced) if has_labels else None
        parts = [(label[1], unvoiced[label.end() :]) if label else ("", unvoiced)]
        for speaker, marked in (*parts, *zip(voiced[::2], voiced[1::2], strict=True)):
            if text := _MARKUP.sub("", marked).strip():
                yield _Speech(cue, " ".join(speaker.split()), text)


def _label(line: str) -> re.Match[str] | None:
    found = _LABEL.match(line)
    return found if found and len(found[1].split()) <= 5 else None


def _turns(speeches: Iterable[_Speech], source: Source) -> Iterator[Record]:
    turn, words = list[_Speech](), 0
    for speech in speeches:
        limit = _ENOUGH_WORDS if turn and turn[-1].text.endswith((".", "?", "!")) else _MOST_WORDS
        if turn and (speech.speaker != turn[0].speaker or words >= limit):
            yield _record(turn, source)
            turn, words = [], 0
        turn.append(speech)
        words += len(speech.text.split())
    if turn:
        yield _record(turn, source)


def _record(turn: list[_Speech], source: Source) -> Record:
    cue, speaker, _ = turn[0]
    author = speaker
    if _ROLE.fullmatch(speaker):
        author = f"{source.stem}:{speaker}".removesuffix(":")
    fields = {
        "time": _clock(cue.start),
        "end": _clock(turn[-1].cue.end),
        "author": author,
        "text": " ".join(speech.text for speech in turn),
        "recording": PurePosixPath(source.stem).name,
    }
    return Record(f"line {cue.line}", fields, quoted=())  # ">>" marks a change of speaker


def _clock(milliseconds: int) -> str:
    minutes, rest = divmod(milliseconds, 60_000)
    return f"{minutes // 60:02}:{minutes % 60:02}:{rest / 1000:06.3f}"


FORMATS = [Format((".vtt", ".srt"), read_subtitles)]
