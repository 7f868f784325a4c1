"""Find the words that a writer quotes from someone else: in Markdown, HTML, BBCode and e-mail."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby

from revenge_ml.formats.mail.replies import quoted_lines
from revenge_ml.formats.records import Span

# Nearly every text fails these tests, which are far quicker than the search.
_SIGNS = (">", "&gt", "&amp;gt", "&#", "[/", "[q", "[Q", "--", ":\n", ":\r", ": \n", ": \r")
_SUBJECT = re.compile(r"(?:ubject|etreff|bjet|sunto|ssunto|nderwerp|ggetto|mne|ема) ?:")
_LESS, _GREATER = r"(?:<|&(?:amp;)?lt;)", r"(?:>|&(?:amp;)?(?:gt|#0*62|#x3[eE]);)"
_HTML_TAG = re.compile(
    rf"{_LESS}(?P<closing>/?)(?P<name>blockquote|quote|q|div|aside)"
    rf"(?P<details>\s(?:(?!&gt;)[^<>]){{0,1000}}+)?{_GREATER}",
    re.IGNORECASE,
)
_BBCODE_TAG = re.compile(
    r"\[(?P<closing>/?)(?P<name>quote)(?P<details>[=:\s](?:[^\[\]]|\[\w*+\]){0,300}+)?\]",
    re.IGNORECASE,
)
_QUOTING_CLASS = re.compile(
    r"""(?:class|data-macro-name)=["']?(?:[\w-]+ )*?"""
    r"(?:(?:bb|bbcode|gmail|yahoo|ips)[_-]?)?quote(?:d|box|title|content|header)?(?![\w-])",
    re.IGNORECASE,
)
_LINE_BREAK = re.compile(
    r"\r\n|[\n\r\u2028\u2029]|&#(?:1[03]|x0?[ad]);|</?(?:br|p|div)(?: [^<>]{0,200}+)?/?>",
    re.IGNORECASE,
)
_EDGE_OF_LINE = re.compile(rf"{_LINE_BREAK.pattern}|\0+", re.IGNORECASE)
_OPENING_ANGLE = re.compile(rf"(?:[ \t\xa0\ufeff]|&nbsp;|<i>|<em>){{0,8}}{_GREATER}")
_IMAGEBOARD = re.compile(rf"{_GREATER}{{2}}\d{{4}}|class=.quotelink")
_GREENTEXT = re.compile(r"> ?(?:be (?:me|\d\d?)\b|[mt][fr]w\b)", re.IGNORECASE)
_SPEAKER = re.compile(r"> ?[*_$]{0,4}(\w[\w .#'-]{0,24}?)[*_]{0,3}(?: ?\([^()]{1,40}\))?:")
_DOUBLE_ANGLE = re.compile(rf">{_GREATER} ")
_CLIPPED = re.compile(r">[a-z]")
_FEWEST_CLIPPED_LINES, _WRAPPED_FROM = 3, 40
_ANGLES = re.compile(rf"(?m)^(?:[ \t]|{_GREATER})++")


def quoted_spans(text: str) -> tuple[Span, ...]:
    """Return where the text quotes someone, with the marks of quotation. Spans are in order.

    >>> quoted_spans("[quote=kit]Tea?[/quote]Yes.\\n> Cake?\\nNo.")
    ((0, 23), (28, 35))
    >>> quoted_spans(">be me\\n>want tea")
    ()
    """
    if not (any(sign in text for sign in _SIGNS) or (":" in text and _SUBJECT.search(text))):
        return ()
    tagged = _joined([*_tagged(text, _HTML_TAG), *_tagged(text, _BBCODE_TAG)], text)
    return _joined([*tagged, *_by_lines(text, tagged)], text)


def without_marks(quotation: str) -> str:
    """Return a quotation without the tags and angles that made it one."""
    untagged = _BBCODE_TAG.sub("\n", _HTML_TAG.sub("\n", quotation))
    return _ANGLES.sub("", _LINE_BREAK.sub("\n", untagged))


def blanked(text: str, spans: Iterable[Span], filler: str = " ") -> str:
    """Return the text with these spans filled, so that every other character keeps its place."""
    pieces, done = [], 0
    for start, end in spans:
        pieces += [text[done:start], filler * (end - start)]
        done = end
    return "".join([*pieces, text[done:]])


def _tagged(text: str, tags: re.Pattern[str]) -> Iterator[Span]:
    """Yield each pair of tags that quotes. A text that was cut short may lack the second."""
    still_open = defaultdict[str, list[re.Match[str]]](list)
    for tag in tags.finditer(text):
        opened = still_open[tag["name"].lower()]
        if not tag["closing"]:
            opened.append(tag)
        elif opened and _quotes(opening := opened.pop()):
            yield opening.start(), tag.end()
    for name, opened in still_open.items():
        for tag in opened:
            # A bare "[quote]" or "<q>" that nothing closes is a word, not markup.
            if name == "blockquote" or ("=" in (tag["details"] or "") and _quotes(tag)):
                yield tag.start(), len(text)


def _quotes(tag: re.Match[str]) -> bool:
    is_any_block = tag["name"].lower() in ("div", "aside")
    return not is_any_block or bool(_QUOTING_CLASS.search(tag["details"] or ""))


def _by_lines(text: str, tagged: tuple[Span, ...]) -> Iterator[Span]:
    """Yield the lines that begin with an angle, and the earlier messages below a reply."""
    # A tagged quotation becomes a quoted line, so that "Kit wrote:" above it is known.
    outside = blanked(text, tagged, "\0")
    places = list(_lines(outside))
    lines = [_with_plain_angle(outside[start:end]) for start, end in places]
    angled = [line for line in lines if line.startswith(">")]
    if angled and (_is_greentext(outside, lines, angled) or _is_captions(angled)):
        return
    lines = _with_own_dialogue(lines)
    quoted = _with_run_on_lines(lines, quoted_lines(lines, is_mail=False))
    yield from (place for place, is_quoted in zip(places, quoted, strict=True) if is_quoted)


def _lines(text: str) -> Iterator[Span]:
    start = 0
    for edge in _EDGE_OF_LINE.finditer(text):
        yield start, edge.start()
        if edge[0][0] == "\0" and len(edge[0]) > 2:  # a tag is longer than a stray NUL
            yield edge.span()
        start = edge.end()
    yield start, len(text)


def _with_plain_angle(line: str) -> str:
    if line.startswith("\0"):
        return "> "
    angle = _OPENING_ANGLE.match(line)
    return f">{line[angle.end() :]}" if angle else line


def _is_greentext(text: str, lines: list[str], angled: list[str]) -> bool:
    """Return whether the angles mark the writer's own story, as they do on imageboards."""
    runs = groupby(lines, lambda line: bool(_CLIPPED.match(line)))
    most_clipped = max(len(list(run)) * is_clipped for is_clipped, run in runs)
    is_story = most_clipped >= _FEWEST_CLIPPED_LINES and all(map(_CLIPPED.match, angled))
    return is_story or any(map(_GREENTEXT.match, angled)) or bool(_IMAGEBOARD.search(text))


def _is_captions(angled: list[str]) -> bool:
    """Return whether every angle is double, as those are that mark a change of speaker."""
    return len(angled) > 1 and all(map(_DOUBLE_ANGLE.match, angled))


def _with_own_dialogue(lines: list[str]) -> list[str]:
    """Return the lines, without the angles of a dialogue in which the writer speaks as "Me".

    Its story must have begun above it. Someone who replies to a dialogue begins by quoting it.
    """
    opening = next((line for line in lines if line.strip()), "")
    speakers = [_SPEAKER.match(line) for line in lines]
    is_in_it = any(speaker[1].strip().lower() == "me" for speaker in speakers if speaker)
    if opening.startswith(">") or not is_in_it:
        return lines
    return [line[1:] if speaker else line for line, speaker in zip(lines, speakers, strict=True)]


def _with_run_on_lines(lines: list[str], quoted: list[bool]) -> list[bool]:
    """Return the marks, with those of the lines that finish a quoted sentence.

    Markdown takes any line below a quoted one into the quotation, but in chats and e-mail that
    line is the reply. So it counts only if it runs on in lower case, and a reply follows it.
    """
    own = [at for at, line in enumerate(lines) if line.strip() and not quoted[at]]
    blank = [at for at, line in enumerate(lines) if not line.strip()]
    last_gap = max((at for at in blank if own and at < own[-1]), default=0)
    quoted = quoted.copy()
    for at in range(1, last_gap):
        above = lines[at - 1].rstrip()
        is_unfinished = quoted[at - 1] and (above[-1:].isalpha() or above.endswith(","))
        if is_unfinished and lines[at][:1].islower() and len(above) >= _WRAPPED_FROM:
            quoted[at] = True
    return quoted


def _joined(spans: Iterable[Span], text: str) -> tuple[Span, ...]:
    """Return the spans in order, as one where they overlap or only line breaks part them."""
    joined: list[Span] = []
    for start, end in sorted(spans):
        if joined and not _LINE_BREAK.sub("", text[joined[-1][1] : start]).strip():
            joined[-1] = (joined[-1][0], max(end, joined[-1][1]))
        elif start < end:
            joined.append((start, end))
    return tuple(joined)
