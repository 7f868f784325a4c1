"""Undo what scripts, wrong encodings and habits of typing do to a text's words.

None of it changes what a person reads, and each hides words from an encoder.
"""

import html
import re

_BYTES_LITERAL = re.compile(r"""(?s)\s*(b(['"])).*(\2)\s*""")
# The first branch passes over a path, such as "C:\new".
_WRITTEN_BREAK = re.compile(
    r"(?P<path>\b[A-Z]:\\[\w\\.$-]*+)|\\{1,4}(?P<letter>[nrt])|_x000(?P<code>[AD9])_"
)
_WRITTEN_BYTES = re.compile(
    r"(?:\\{1,2}x[\da-fA-F]{2})+"  # Python
    r"|(?:<[c-f][\da-f]>)(?:<[89a-f][\da-f]>)+"  # R
    r"|=[C-F][\dA-F](?:=[89A-F][\dA-F])+"  # e-mail
)
_WRITTEN_CHARACTERS = re.compile(
    r"(?:\\{1,2}(?:u[\da-fA-F]{4}|U00[\da-fA-F]{6})|(?:<|&lt;)U\+[\dA-F]{4,8}(?:>|&gt;))+"
)
_HEX = re.compile(r"[\da-fA-F]{2,}")
_ESCAPED_QUOTE = re.compile(r"""(?<!\\)\\++(?=['"])""")
_BEYOND_ASCII_ENTITY = re.compile(r"&(?:amp;)*(#\d{3,7}|#[xX][\da-fA-F]{2,6}|[aA](?:circ|tilde));")
# ftfy leaves these: an emoji, or a mark among sound letters, that Excel for Mac took for Mac Roman.
_MISREAD_ON_A_MAC = re.compile("\uf8ff\xfc|\u201a[\xc4\xf9\xf2\xfa]|\xd4\xf8\u03a9")
_BEYOND_ASCII = re.compile(r"[^\0-\x7f]+")
_BBCODE = re.compile(
    r"\[/?(?:[bius]|url|color|size|font|center|spoiler)(?:=[^\[\]]{0,300}+)?\]", re.IGNORECASE
)

_ENDING = r"(?=(?:t|s|m|d|ll|ve|re)\b)"
_ODD_APOSTROPHE = re.compile(
    rf"(?:''|[`\u02bb\u02b9\u02c8\u055a\u1fbf\ua78c\uff07\uff40]|\ufffd{{1,3}}){_ENDING}",
    re.IGNORECASE,
)
# These are marks and letters in their own right, so they count only within a contraction.
_MISTAKEN = r"(?:\?{1,3}|[;\"\xd5\xed\xc6\xb9\xe2\x1a]|\xe2\?\?|\xe2\u20ac\??| \u0301|\u0301)"
_MISTAKEN_APOSTROPHE = re.compile(
    rf"\b((?:do|does|did|is|was|are|were|has|have|had|ca|wo|ai|could|would|should|must|need)n)"
    rf"{_MISTAKEN}(?=t\b)"
    rf"|\b(I|you|he|she|it|we|they|that|there|what|who|let){_MISTAKEN}(?=(?:s|m|d|ll|ve|re)\b)",
    re.IGNORECASE,
)
_MAY_BE_MISTAKEN = re.compile(r"""[?;"\x1a](?:[tsmdTSMD]|ll|ve|re|LL|VE|RE)\b""")

_EMOJI = (
    "\xa9\xae\u203c\u2049\u2122\u2190-\u21ff\u2300-\u23ff\u25a0-\u27bf\u2900-\u297f\u2b00-\u2bff"
    "\U0001f000-\U0001faff"
)
_EMOJI_RUN = re.compile(rf"[{_EMOJI}][{_EMOJI}\ufe0f\u200d\u20e3]*+")
_ADDRESS_OR_HASHTAGS = re.compile(
    # "f#ck" is no hashtag.
    r"(?:://|www\.)\S*+|(?<![&#])(?<!\b\w)(?<!\b\w\w)(?P<tags>(?:[#\uff03][^\W\d_]\w*+)++)"
)
_WORD_BREAK = re.compile(r"[#\uff03_]+|(?<=[a-z])(?=[A-Z\d])|(?<=[A-Z])(?=[A-Z][a-z])")


def with_line_breaks(text: str) -> str:
    """Return the text with written line breaks made real, and without Python's ``b'...'``.

    Every character keeps its place.

    >>> with_line_breaks(r"b'One.\\nTwo.'")
    '  One. \\nTwo. '
    """
    if literal := _BYTES_LITERAL.fullmatch(text):
        inside, end = literal.end(1), literal.start(3)
        text = " " * inside + text[inside:end] + " " * (len(text) - end)
    if "\\" in text or "_x000" in text:
        text = _WRITTEN_BREAK.sub(_line_break, text)
    return text


def repaired(text: str) -> str:
    """Return the text as its writer saw it, with emoji and the words of hashtags set apart.

    >>> repaired("I didn<U+2019>t, she didn`t, he didn\u201a\xc4\xf4t. #GetEven\U0001f62d")
    "I didn\u2019t, she didn't, he didn\u2019t. Get Even \U0001f62d"
    """
    text = _unescaped(text)
    if not text.isascii():
        text = _EMOJI_RUN.sub(_set_apart, _decoded(text))
    if not text.isascii() or "`" in text or "''" in text:
        text = _ODD_APOSTROPHE.sub("'", text)
    if not text.isascii() or _MAY_BE_MISTAKEN.search(text):
        text = _MISTAKEN_APOSTROPHE.sub(lambda start: f"{start[1] or start[2]}'", text)
    if "[/" in text:
        text = _BBCODE.sub("", text)
    if "#" in text or "\uff03" in text:
        text = _ADDRESS_OR_HASHTAGS.sub(_as_words, text)
    return text


def _line_break(match: re.Match[str]) -> str:
    if match["path"]:
        return match[0]
    is_line_end = match["letter"] == "n" or match["code"] == "A"
    return ("\n" if is_line_end else " ").rjust(len(match[0]))


def _unescaped(text: str) -> str:
    if any(sign in text for sign in ("\\", "<", "&lt;", "=")):
        text = _WRITTEN_BYTES.sub(_of_bytes, text)
        text = _WRITTEN_CHARACTERS.sub(_of_code_points, text)
        text = _ESCAPED_QUOTE.sub("", text)
    if ":\\/" in text:  # an address in JSON
        text = text.replace("\\/", "/")
    if "&" in text:
        text = _BEYOND_ASCII_ENTITY.sub(lambda entity: html.unescape(f"&{entity[1]};"), text)
    return text


def _of_bytes(match: re.Match[str]) -> str:
    content = bytes.fromhex("".join(_HEX.findall(match[0])))
    try:
        return _paired(content.decode("utf-8", "surrogatepass"))
    except UnicodeDecodeError:
        return content.decode("cp1252", "replace") if match[0][0] == "\\" else match[0]


def _of_code_points(match: re.Match[str]) -> str:
    numbers = [int(digits, 16) for digits in _HEX.findall(match[0])]
    return _paired("".join(map(chr, numbers))) if max(numbers) <= 0x10FFFF else match[0]


def _paired(text: str) -> str:
    """Return the text with each pair of surrogates as one character, and without lone ones."""
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "ignore")


def _decoded(text: str) -> str:
    """Return the text without mis-decodings. Line by line, since a text may mix two kinds."""
    from ftfy import fix_encoding

    # Windows-1252 has nothing for the last byte of a closing quotation mark.
    lines = text.replace("\xe2\u20ac\ufffd", '"').split("\n")
    text = "\n".join(line if line.isascii() else fix_encoding(line) for line in lines)
    return _BEYOND_ASCII.sub(_from_a_mac, text) if _MISREAD_ON_A_MAC.search(text) else text


def _from_a_mac(run: re.Match[str]) -> str:
    try:
        return run[0].encode("mac_roman").decode()
    except UnicodeError:
        return run[0]


def _set_apart(emoji: re.Match[str]) -> str:
    text, (start, end) = emoji.string, emoji.span()
    is_after_word = start > 0 and not text[start - 1].isspace()
    is_before_word = text[end : end + 1].isalnum() or text[end : end + 1] == "#"
    return " " * is_after_word + emoji[0] + " " * is_before_word


def _as_words(match: re.Match[str]) -> str:
    if not match["tags"]:
        return match[0]
    is_after_word = match.start() > 0 and not match.string[match.start() - 1].isspace()
    return " " * is_after_word + _WORD_BREAK.sub(" ", match["tags"]).strip()
