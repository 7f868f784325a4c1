"""Tell the lines that a sender wrote from those of earlier messages, and from a signature."""

import re
from itertools import groupby

from revenge_ml.formats.records import Span

_QUOTED = re.compile(r"[ \t]{0,4}>")
# A face, a number or a spoiler, as in ">:(" and ">5 people", unless it stands among quoted lines.
_OWN_ANGLE = re.compile(r"[ \t]*>(?:[:;._=<!\d$£€]|&lt;)")
_EARLIER_MESSAGE = re.compile(
    r"-{2,} ?(?:original message|original appointment|forwarded message|forwarded by .*"
    r"|reply message|ursprüngliche nachricht|original-nachricht|weitergeleitete nachricht"
    r"|message d'origine|message transféré|mensaje original|mensaje reenviado"
    r"|oorspronkelijk bericht|doorgestuurd bericht|messaggio originale|mensagem original) ?-*"
    r"|(?:begin forwarded message|anfang der weitergeleiteten nachricht"
    r"|début du message (?:transféré|réexpédié)|inicio del mensaje reenviado) ?:",
    re.IGNORECASE,
)
_HEADER = re.compile(
    r"\*?(?:(?P<sender>from|von|de|van|da|från|fra|от)"
    r"|(?P<date>sent|date|gesendet|datum|envoyé|enviado(?: el)?|fecha|verzonden|inviato|data"
    r"|отправлено)"
    r"|(?P<to>to|an|à|para|aan|a|till|til|кому)|(?P<copy>cc)"
    r"|(?P<subject>subject|betreff|objet|asunto|assunto|onderwerp|oggetto|ämne|emne|тема)) ?:",
    re.IGNORECASE,
)
_ANY_HEADER = re.compile(r"[\w-]+:|\s")
_WROTE = re.compile(
    r"\b(?:wrote|writes|schrieb|a écrit|escribió|escreveu|schreef|ha scritto|skrev|quoting)\b",
    re.IGNORECASE,
)
_OPENING = re.compile(r"(?:-+ )?(?:On|Am|Le|El|Em|Op|Il|Den) ")
_ADDRESS_OR_TIME = re.compile(r"\w@\w|\d:\d\d")
_YEAR = re.compile(r"\b(?:19|20)\d\d\b|\d/\d\d?/\d\d")
_DAY = re.compile(r"\d[/.-]\d\d?[/.-]\d")
_NOTES_STAMP = re.compile(r"\d\d/\d\d/\d{2,4} \d\d:\d\d(?::\d\d)?(?: [AP]M)?")
_RULE = re.compile(r"[-_=]{5,}")
_FROM_A_PHONE = re.compile(
    r"Sent from my (?:iPhone|iPad|Android|BlackBerry|Galaxy|Samsung)(?: [\w-]+){0,3}\.?"
    r"|(?:Get|Sent from) (?:Outlook|Mail|Yahoo Mail) for (?:iOS|Android|Windows|iPhone)\S*"
)
_LONGEST_MARK, _HEADER_LINES, _SIGNATURE_LINES = 300, 8, 10


def without_signature(body: str) -> tuple[str, tuple[Span, ...]]:
    """Return a message without its sender's signature, and the places of what it quotes.

    >>> without_signature("> Tea?\\nYes, please.\\n-- \\nKit")
    ('> Tea?\\nYes, please.', ((0, 7),))
    """
    lines = re.split(r"\r\n|\r|\n", body)
    quoted = quoted_lines(lines, is_mail=True)
    own = [at for at, is_quoted in enumerate(quoted) if not is_quoted]
    signature = set(own[_signature_start([lines[at] for at in own]) :])
    kept = [at for at in range(len(lines)) if at not in signature]
    spans: list[Span] = []
    start = 0
    for is_quoted, run in groupby(kept, quoted.__getitem__):
        length = sum(len(lines[at]) + 1 for at in run)
        spans += [(start, start + length)] * is_quoted
        start += length
    text = "\n".join(lines[at] for at in kept)
    return text, tuple((first, min(last, len(text))) for first, last in spans)


def quoted_lines(lines: list[str], is_mail: bool) -> list[bool]:
    """Return for each line whether it is quoted, or introduces what is.

    An answer between or below quoted lines is the writer's. An earlier message without angles
    runs to the end. Outside e-mail, headers count only with a time and below the writer's words.

    >>> quoted_lines(["On 3 March 2025, Kit wrote:", "> Tea?", "Yes, please."], is_mail=True)
    [True, True, False]
    """
    angled, following = _angled_lines(lines), _next_filled(lines)
    quoted, has_own_words = angled.copy(), False
    for at, line in enumerate(lines):
        if angled[at]:
            continue
        mark = line.strip() if len(line) <= _LONGEST_MARK else ""
        above_quotation = following[at] < len(lines) and angled[following[at]]
        previous = lines[at - 1] if at and not quoted[at - 1] else ""
        opening = _introducing_lines(previous, mark, above_quotation)
        if _EARLIER_MESSAGE.fullmatch(mark):
            opening = 1
        elif (is_mail or has_own_words) and _starts_headers(mark, lines, at, following, is_mail):
            opening = 1 + _lines_of_sender_above(lines, at)
        if not opening:
            has_own_words = has_own_words or bool(line.strip() and not _ANY_HEADER.match(line))
            continue
        first, end = at + 1 - opening, at + 1 if above_quotation else len(lines)
        quoted[first:end] = [True] * (end - first)
        if not above_quotation:
            break
    return quoted


def _angled_lines(lines: list[str]) -> list[bool]:
    angled = [bool(_QUOTED.match(line)) for line in lines]
    quoted = []
    for at, line in enumerate(lines):
        stands_alone = sum(angled[max(0, at - 1) : at + 2]) == 1
        quoted.append(angled[at] and not (stands_alone and _OWN_ANGLE.match(line)))
    return quoted


def _next_filled(lines: list[str]) -> list[int]:
    """Return for each line the position of the next one that is not blank."""
    positions, later = [], len(lines)
    for at in reversed(range(len(lines))):
        positions.append(later)
        if lines[at].strip():
            later = at
    return positions[::-1]


def _introducing_lines(above: str, line: str, above_quotation: bool) -> int:
    """Return how many lines a closing "On Monday, Kit wrote:" takes up here: 0, 1 or 2."""
    if not line.endswith((":", "wrote ----")):
        return 0
    previous = above.strip() if len(above) <= _LONGEST_MARK else ""
    is_wrapped = previous.endswith("<") or bool(
        _OPENING.match(previous)
        and _YEAR.search(previous)
        and not previous.endswith((".", "!", "?"))
        and not _OPENING.match(line)
    )
    whole = f"{previous} {line}" if is_wrapped else line
    has_verb, has_stamp = _WROTE.search(whole), _ADDRESS_OR_TIME.search(whole)
    has_year = _YEAR.search(whole)
    if above_quotation:
        is_short = len(whole.split()) <= 5
        introduces = (
            has_verb and (has_stamp or has_year or is_short or _OPENING.match(whole))
        ) or (has_stamp and has_year)
    else:  # "On Monday my sister wrote:" may be part of a story.
        introduces = (
            has_verb and has_year and _OPENING.match(whole) and (has_stamp or _DAY.search(whole))
        )
    return 1 + is_wrapped if introduces else 0


def _starts_headers(
    line: str, lines: list[str], at: int, following: list[int], is_mail: bool
) -> bool:
    """Return whether the From, To and Subject of an earlier message start here, as in Outlook."""
    if not _HEADER.match(line):
        return False
    kinds, has_stamp = set(), False
    for _ in range(_HEADER_LINES):
        start = lines[at].strip()[:_LONGEST_MARK] if at < len(lines) else ""
        if header := _HEADER.match(start):
            kinds.add(header.lastgroup)
        elif "@" not in start and ";" not in start:  # A list of recipients runs on.
            break
        has_stamp = has_stamp or bool(_ADDRESS_OR_TIME.search(start))
        at = following[at]
    # A story may show a message, and then go on.
    if not (is_mail or (has_stamp and kinds >= {"sender", "date"})):
        return False
    # "From: Leeds, To: York, Date: Monday" is a journey.
    if "subject" in kinds:
        return len(kinds) >= 3 or ("sender" in kinds and has_stamp)
    return kinds >= {"sender", "date", "to"} and "@" in line


def _lines_of_sender_above(lines: list[str], at: int) -> int:
    """Return how many lines go back to the name and time that Lotus Notes puts above headers."""
    present = [near for near in range(max(0, at - _HEADER_LINES), at) if lines[near].strip()]
    has_stamp = len(present) > 1 and _NOTES_STAMP.fullmatch(lines[present[-1]].strip())
    return at - present[-2] if has_stamp else 0


def _signature_start(lines: list[str]) -> int:
    """Return how many lines come before the signature, and before any rule or blank at the end."""
    end = len(lines)
    if "-- " in lines:
        start = len(lines) - 1 - lines[::-1].index("-- ")
        if sum(1 for line in lines[start + 1 :] if line.strip()) <= _SIGNATURE_LINES:
            end = start
    while end:
        last = lines[end - 1].strip()
        if last and not _RULE.fullmatch(last) and not _FROM_A_PHONE.fullmatch(last):
            break
        end -= 1
    return end
