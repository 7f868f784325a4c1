"""The verdict file of ``review``: one JSON record a line. docs/review.md describes it.

A change to the record needs a new ``VERDICT_FORMAT``, and the old fixture kept in the tests.
"""

import hashlib
import json
import logging
import unicodedata
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import BaseModel, ConfigDict, Field, NonNegativeInt, model_validator

from revenge_ml.errors import UserError
from revenge_ml.formats.records import some
from revenge_ml.formats.tables.held import is_held

log = logging.getLogger(__name__)

VERDICT_FORMAT = 3
Chosen = Literal["ranked", "random", "search", "sample"]
LABELS = {"yes": 1, "no": 0}
_OPENING = b'{"revenge_ml_verdict":'
_SETTLED = ""


def text_fingerprint(raw: str) -> str:
    """Return a hash of the text as the user has it. Neither spacing nor our cleaning changes it."""
    plain = " ".join(unicodedata.normalize("NFC", raw).split())
    return hashlib.sha256(plain.encode("utf-8", "surrogatepass")).hexdigest()[:32]


class Question(NamedTuple):
    """The construct that a coder is asked about. The default is revenge, as the coder sees it."""

    name: str = "score"
    definition: str = ""

    @property
    def subject(self) -> str:
        """For a message."""
        return "the writer's own revenge" if self.name == Question().name else f"'{self.name}'"


class Verdict(BaseModel):
    """One record of the verdict file: what a coder said of a text.

    ``undo`` takes back the coder's last verdict on the text, or the last that ``settles`` it.

    ``among`` identifies the set of texts from which this one was chosen.
    """

    model_config = ConfigDict(frozen=True)

    revenge_ml_verdict: int = 1
    time: str
    coder: str
    id: str
    fingerprint: str
    verdict: Literal["yes", "no", "unsure", "undo"]
    chosen: Chosen
    among: str
    blind: bool = False
    settles: bool = False
    note: str = ""
    passage: tuple[NonNegativeInt, NonNegativeInt] | None = None
    question: str = Question().name
    definition: str = ""

    @property
    def asked(self) -> Question:
        return Question(self.question, self.definition)

    def line(self) -> bytes:
        """Return the record. Another question needs format 2, and a sample format 3.

        An earlier release refuses those, and so cannot take such verdicts for something else.
        """
        if self.chosen == "sample":
            record = self.model_dump() | {"revenge_ml_verdict": 3}
        elif self.asked == Question():
            record = self.model_dump(exclude={"question", "definition"})
        else:
            record = self.model_dump() | {"revenge_ml_verdict": 2}
        return json.dumps(record).encode() + b"\n"


class Draw(BaseModel):
    """The record of a random sample: its texts in the order shown, and each one's chance.

    They were drawn from the texts ``among`` that had no verdict and were in no earlier draw.
    ``round`` counts the draws among those texts, from 1.
    """

    model_config = ConfigDict(frozen=True)

    revenge_ml_verdict: int = 3
    time: str
    among: str
    round: int
    scorer: str
    by: tuple[str, ...]
    question: str
    definition: str
    texts: tuple[str, ...]
    chances: tuple[Annotated[float, Field(gt=0, le=1)], ...]

    @model_validator(mode="after")
    def _check_lengths(self) -> Self:
        if len(self.texts) != len(self.chances):
            raise ValueError("each text needs a chance")
        return self

    @property
    def asked(self) -> Question:
        return Question(self.question, self.definition)

    def line(self) -> bytes:
        return json.dumps(self.model_dump()).encode() + b"\n"


class Verdicts:
    """What holds after a series of records. Texts go by fingerprint, in the order first judged.

    ``times`` has the number of the record that first judged each text, and ``draws`` that of each.
    """

    def __init__(self) -> None:
        self.standing: list[Verdict] = []
        self.texts: dict[str, dict[str, list[Verdict]]] = {}
        self.question: Question | None = None
        self.times: dict[str, int] = {}
        self.draws: dict[Draw, int] = {}
        self._records = 0

    def add(self, verdict: Verdict | Draw) -> None:
        if self.question and self.question.name != verdict.question:
            raise UserError(
                f"The file holds verdicts on {self.question.subject} and on "
                f"{verdict.asked.subject}. Move the lines of each question to a file of their own."
            )
        self.question = verdict.asked
        self._records += 1
        if isinstance(verdict, Draw):
            # If two coders draw at the same moment, the first draw holds for both.
            if verdict.round == len(self.draws_among(verdict.among)) + 1:
                self.draws[verdict] = self._records
            return
        self.times.setdefault(verdict.fingerprint, self._records)
        by = self.texts.setdefault(verdict.fingerprint, {})
        own = by.setdefault(who := _SETTLED if verdict.settles else verdict.coder, [])
        if verdict.verdict != "undo":
            own.append(verdict)
            self.standing.append(verdict)
        elif own:
            undone = own.pop()
            del self.standing[max(at for at, it in enumerate(self.standing) if it is undone)]
        if not own:
            del by[who]
        if not by:
            del self.texts[verdict.fingerprint], self.times[verdict.fingerprint]

    def draws_among(self, fingerprint: str) -> list[Draw]:
        return [draw for draw in self.draws if draw.among == fingerprint]

    def answers(self, text: str) -> dict[str, str]:
        """Return what each coder said of the text."""
        return {coder: record.verdict for coder, record in self.by_coder(text).items()}

    def by_coder(self, text: str) -> dict[str, Verdict]:
        return {who: own[-1] for who, own in self.texts.get(text, {}).items() if who != _SETTLED}

    def settlement(self, text: str) -> Verdict | None:
        own = self.texts.get(text, {}).get(_SETTLED)
        return own[-1] if own else None

    def first(self, text: str) -> Verdict:
        return next(iter(self.texts[text].values()))[0]

    def outcome(self, text: str) -> str:
        """yes, no, unsure, or disputed where a yes stands against a no and nobody settled it."""
        if settled := self.settlement(text):
            return settled.verdict
        return outcome_of(self.answers(text).values())


def outcome_of(answers: Iterable[str]) -> str:
    """Return the firm answer, disputed if there are two, or unsure if there is none."""
    firm = set(answers) & set(LABELS)
    return "disputed" if len(firm) > 1 else next(iter(firm), "unsure")


def holds_verdicts(path: Path) -> bool:
    """Return whether the file is one of ``review``'s, which is empty before the first verdict."""
    return not is_held(path) and (not path.stat().st_size or is_verdict_file(path))


def is_verdict_file(path: Path) -> bool:
    """Return whether the file holds verdicts, even if a crash cut its first record short."""
    with path.open("rb") as file:
        start = file.read(4096).removeprefix(b"\xef\xbb\xbf")
    first = start.split(b"\n")[0]
    return _OPENING[1:] in start or (bool(first) and _OPENING.startswith(first))


def parse_verdicts(lines: Iterable[bytes], path: Path, first_line: int = 1) -> list[Verdict | Draw]:
    """Return the records in these lines. Damaged lines are left out, with a warning."""
    found, damaged = list[Verdict | Draw](), []
    for number, line in enumerate(lines, first_line):
        try:
            stored = json.loads(line) if line.strip() else None
            if stored and stored["revenge_ml_verdict"] > VERDICT_FORMAT:
                raise UserError(f"{path} has verdicts of a newer format. Upgrade revenge-ml.")
            if line.strip():
                found.append(
                    (Draw if "chances" in (stored or ()) else Verdict).model_validate(stored)
                )
        except UserError:
            raise
        except (ValueError, LookupError, TypeError, RecursionError):
            damaged.append(str(number))
    if damaged:
        log.warning(
            "%s: line %s is not a whole verdict, as after a crash while saving. It stays in the "
            "file, and does not count.",
            *(path, some(damaged)),
        )
    return found


def read_verdicts(path: Path) -> Verdicts:
    """Return the verdicts that stand after every record of the file."""
    verdicts = Verdicts()
    for verdict in parse_verdicts(path.read_bytes().splitlines(), path):
        verdicts.add(verdict)
    return verdicts
