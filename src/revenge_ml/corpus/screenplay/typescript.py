"""The speeches of a plain-text screenplay, told from action by the layout of the page."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from revenge_ml.corpus.screenplay.fountain import Speech, cue_name, is_heading

_FURNITURE = re.compile(
    r"(?:page )?[\d ]*\d[A-Z]?\.?|(?:\d+\w? )?\(?(?:MORE|CONTINUED)\)?(?::.*)?|[\W_]+", re.I
)
_TRANSITION = re.compile(r"[^a-z]*:|(?:CUT|DISSOLVE|FADE|BACK) (?:TO|IN|OUT)\b[^a-z]*|THE END\.?")
_NAME = re.compile(r"(?!.*(?:[!?;)]|--)).*[^\W\d]{2}")
_SENTENCE_END = re.compile(r"""[.!?)-]["'\u201d\u2019]*$""")
# A subject and a verb in the present tense: how a script narrates, and people seldom talk.
_NARRATION = re.compile(
    r"(?:(?:And|Then|As) )?(?:[Tt]he )?((?:[A-Z][\w.]* ){1,3}|s?he )(?:\w+ly |just |then )?"
    r"(?!(?:is|was|has|as|his|this|us)\b)[a-z]+s\b"
)
_DRIFT = 3  # How far the lines of one column wander in a scan.
_MOST_NAME_WORDS = 4
_ASIDE_LINES = 5
_REPEATS = 3
_WIDEST_SPEECH = 55


class _Line(NamedTuple):
    """``gap``: a blank line stands above it. ``turned``: so does a page number or the like."""

    indent: int
    text: str
    gap: bool
    turned: bool


def typescript_speeches(raw: Sequence[str]) -> Iterator[Speech]:
    lines = list(_lines(raw))
    cues = _cues(lines)
    blocks = [
        (cues[start], _speech(lines[start + 1 : end]))
        for start, end in pairwise([*cues, len(lines)])
    ]
    width = _column_width([block for _, block in blocks])
    cast = {"HE", "SHE", *(word for name in cues.values() for word in name.split())}
    for name, block in blocks:
        yield name, [line.text for line in (_before_action(block, width, cast) if width else block)]


def _lines(raw: Sequence[str]) -> Iterator[_Line]:
    gap, turned = True, False
    for line in map(str.expandtabs, raw):
        text = " ".join(line.split()).rstrip("* ")  # Asterisks in the margin mark revisions.
        indent = len(line) - len(line.lstrip())
        # A number directly under a cue or a line of speech may be spoken; page numbers stand apart.
        spoken = not gap and not text.strip("0123456789. ") and indent < 40
        if text and (spoken or not _FURNITURE.fullmatch(text)):
            yield _Line(indent, text, gap, turned)
            gap = turned = False
        else:
            gap, turned = True, turned or bool(text)


def _cues(lines: list[_Line]) -> dict[int, str]:
    """The speaker at each line that is a cue.

    Shots and sounds are in capitals too, so a cue must stand to the right of its speech. Where
    indents were lost, the name must recur or, if none is left, the cue must open a paragraph.
    """
    named, indented = {}, set()
    for at, (line, below) in enumerate(pairwise(lines)):
        name = cue_name(line.text)
        if not name or len(name.split()) > _MOST_NAME_WORDS or _TRANSITION.fullmatch(line.text):
            continue
        if not _NAME.match(name) or is_heading(below.text):
            continue
        if below.text.startswith("(") or not below.gap:
            named[at] = name
            speech = next((one for one in lines[at + 1 : at + 5] if one.text[0] != "("), below)
            if line.indent > speech.indent + _DRIFT:
                indented.add(at)
    if len(indented) < len(named) / 10:
        return {at: name for at, name in named.items() if lines[at].gap}
    known, uses = {named[at] for at in indented}, Counter(named.values())
    return {at: name for at, name in named.items() if name in known or uses[name] >= _REPEATS}


def _speech(lines: list[_Line]) -> list[_Line]:
    """The lines under a cue, up to a blank line or a change of column."""
    taken: list[_Line] = []
    aside_end = 0
    for at, line in enumerate(lines):
        if line.text.startswith("("):
            closing = (n for n, one in enumerate(lines[at : at + _ASIDE_LINES]) if ")" in one.text)
            aside_end = at + next(closing, 0) + 1
        if at < aside_end:
            # Speech may go on after the bracket, on the same line.
            if rest := line.text.partition(")")[2].strip(" .,"):
                taken.append(line._replace(text=rest))
            continue
        resumes = line.turned and taken and not _SENTENCE_END.search(taken[-1].text)
        if (line.gap and not resumes) or (taken and line.indent < taken[0].indent - _DRIFT):
            break
        if _TRANSITION.fullmatch(line.text) or (line.text.isupper() and is_heading(line.text)):
            break
        taken.append(line)
    return taken


def _column_width(blocks: list[list[_Line]]) -> int | None:
    """How wide speech gets, if the script lets action run on under it at the same indent."""
    firsts = sorted(len(block[0].text) for block in blocks if block)
    if not firsts:
        return None
    width = round(1.15 * firsts[int(0.95 * (len(firsts) - 1))])
    overrun = sum(any(len(line.text) > width for line in block[1:]) for block in blocks)
    return width if width <= _WIDEST_SPEECH and overrun > len(firsts) / 20 else None


def _before_action(block: list[_Line], width: int, cast: set[str]) -> list[_Line]:
    """Action starts with a line too wide for speech, or with a sentence that narrates."""
    if block and block[0].text[0].islower():  # A shot of the character, whose name starts it.
        return []
    for at, line in enumerate(block):
        if len(line.text) > width:
            return block[:at]
        told = at and _SENTENCE_END.search(block[at - 1].text) and _NARRATION.match(line.text)
        if told and cast.issuperset(told[1].upper().replace(".", " ").split()):
            return block[:at]
    return block
