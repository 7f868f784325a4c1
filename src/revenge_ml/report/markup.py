"""Find Markdown's signs in a text, so that a page can hide them and leave every offset as it is.

Markdown's parsers give no places within a line, and take the stars of "2*3*4" for emphasis.
"""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

Style = Literal["sign", "bullet", "stressed", "struck"]

_SIGN = re.compile(
    r"^#{1,6} (?=\S)|^#{2,6}(?=[^\W\d])"  # a heading, but not a hashtag or "#1"
    r"|(?<=\n)(?:[*_] ?){3,}+$"  # a rule between paragraphs
    r"|\\(?=[*_~#^])(?<!\\\\)(?!_\()"  # an escape, but not the arm of a shrug
    r"|(?<!\S)\^++(?=[^\W\d_])",  # a superscript
    re.MULTILINE,
)
_BULLET = re.compile(r"^\*(?= [^\s*]| \*+\w)", re.MULTILINE)
_RUN_OR_BREAK = re.compile(r"\*+|_+|~~+|\n\n")
_BEFORE_OPENING = re.compile(r"""[\s("'\[.,:;!?/>*_~\u2013\u2014-]""")
_LONGEST_RUN = 3


class Markup(NamedTuple):
    """A span of text. A ``sign`` is hidden, and a ``bullet`` is shown as a dot."""

    start: int
    end: int
    style: Style


def find_markup(text: str) -> list[Markup]:
    """Return the signs, and the spans that they stress or strike out. These may overlap.

    >>> [tuple(markup) for markup in find_markup("So *not* f***ing 2*3")]
    [(3, 4, 'sign'), (4, 7, 'stressed'), (7, 8, 'sign')]
    """
    found = [Markup(*match.span(), "sign") for match in _SIGN.finditer(text)]
    found += [Markup(*match.span(), "bullet") for match in _BULLET.finditer(text)]
    for opening, closing in _pairs(text):
        style: Style = "struck" if opening[0] == "~~" else "stressed"
        found.append(Markup(*opening.span(), "sign"))
        found.append(Markup(opening.end(), closing.start(), style))
        found.append(Markup(*closing.span(), "sign"))
    return sorted(found)


def without_markup(text: str, start: int = 0, end: int | None = None) -> str:
    """Return the text, or a span of it, for a place that has no styles.

    Struck words keep their tildes there, or they would read as meant.

    >>> without_markup("**Edit:** I ~~hate~~ like him")
    'Edit: I ~~hate~~ like him'
    """
    letters = list(text[start:end])
    for first, last, style in find_markup(text):
        if style in ("sign", "bullet") and text[first] != "~":
            for at in range(max(first - start, 0), min(last - start, len(letters))):
                letters[at] = "\u2022" if style == "bullet" else ""
    return "".join(letters)


def _pairs(text: str) -> Iterator[tuple[re.Match[str], re.Match[str]]]:
    """Return each opening run of signs, with the like run that closes it in its paragraph."""
    opened: dict[str, re.Match[str]] = {}
    for run in _RUN_OR_BREAK.finditer(text):
        signs, (start, end) = run[0], run.span()
        before, after = text[max(start - 2, 0) : start].rjust(2), text[end : end + 1] or " "
        if signs == "\n\n":
            opened.clear()
        elif len(signs) > _LONGEST_RUN:
            continue
        elif signs in opened and _can_close(signs, before, after):
            yield opened.pop(signs), run
        elif _BEFORE_OPENING.match(before[1]) and not after.isspace():
            opened[signs] = run


def _can_close(signs: str, before: str, after: str) -> bool:
    """Return whether a run ends a word. ``before`` is the two characters in front of it."""
    if before[1].isspace() or before[1] == "\\":
        return False
    inside_a_word = before[1].isalnum() and after.isalnum()
    hides_a_word = signs == "***" and before[0].isspace()  # "f***"
    return not (inside_a_word or hides_a_word)
