"""A document that turns out to be a transcript -> a row for each turn of speech."""

import re
from collections.abc import Iterator
from pathlib import PurePosixPath

from revenge_ml.formats.interviews.timed import timed_transcript
from revenge_ml.formats.interviews.turns import Transcript, seconds
from revenge_ml.formats.interviews.typed import has_interviewer, typed_transcript
from revenge_ml.formats.records import Row, Source
from revenge_ml.formats.screenplay.characters import character_rows
from revenge_ml.formats.speakers import speaker_in
from revenge_ml.formats.tables.columns import ColumnFinder

# A terminal's colour codes, and marks of no width, would hide the name after them.
_UNSEEN = re.compile(r"\x1b\[[\d;]*m|[\u200b\u200e\u200f\ufeff]")
_INITIALS = re.compile(r"[A-Z]{1,2}\d{0,3}")


def turns_or_whole(whole: Row, source: Source, finder: ColumnFinder) -> Iterator[Row]:
    """Yield a row for each turn if the document is a transcript, and otherwise the document."""
    lines = []
    # The quick test spares most ordinary texts from being split into lines.
    if _may_have_labels(whole.text) and source.suffix not in (".html", ".htm"):
        shown = _UNSEEN.sub("", whole.text).replace("\xa0", " ")
        lines = [line.strip() for line in shown.splitlines()]
        if transcript := timed_transcript(lines) or typed_transcript(lines):
            yield from _rows(transcript, source, finder)
            return
    if speeches := character_rows(whole, source, finder):
        yield from speeches
        return
    if has_interviewer(lines):
        source.report.warn(
            "read as one text, with the interviewer's words; to read it as turns, remove the "
            "prose above and below them, and start each with a name and a colon"
        )
    yield whole


def _may_have_labels(text: str) -> bool:
    roles = ("Interviewer", "INTERVIEWER", "Moderator", "MODERATOR", "Speaker 1")
    return text.count(":") > 1 or any(role in text for role in roles)


def _rows(transcript: Transcript, source: Source, finder: ColumnFinder) -> Iterator[Row]:
    report = source.report
    report.format = f"transcript {report.format}"
    report.columns.update(text="text", author="author")
    if heading := sum(map(bool, transcript.heading)):
        report.other_rows += heading
        report.warn("the lines above the first turn of speech are left out")
    kept = finder.keep(["time", "author", "text", "recording"])
    for turn in transcript.turns:
        if not turn.speaker:
            author = source.stem
        elif _INITIALS.fullmatch(turn.speaker) and not source.is_alone:
            author = f"{source.stem}:{turn.speaker}"
        else:
            author = speaker_in(source, turn.speaker)
        time = _clock(turn.clock)
        cells = (time, author, turn.text, PurePosixPath(source.stem).name)
        fields = None if kept is None else {name: cells[at] for name, at in kept.items()}
        where = f"{source.name} line {turn.line}"
        yield Row(where, turn.text, author=author, date=time, fields=fields)


def _clock(written: str) -> str:
    """Return a time within a recording as subtitles write it, or nothing if there is none."""
    if not written:
        return ""
    minutes, rest = divmod(seconds(written), 60)
    return f"{minutes // 60:02.0f}:{minutes % 60:02.0f}:{rest:06.3f}"
