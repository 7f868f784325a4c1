"""What passes between the stages of reading: a file, the rows in it, and the account of both."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import IO, NamedTuple

SCREENPLAY = "screenplay"
Span = tuple[int, int]


@dataclass
class FileReport:
    """How one file was read, or in ``ignored`` why it was not.

    ``columns`` maps a role (text, id, author, label and so on) to the column chosen for it.
    ``other_rows`` counts the rows that hold no data: titles, blank rows and repeated headers.
    """

    name: str
    format: str = ""
    encoding: str | None = None
    delimiter: str | None = None
    sheet: str | None = None
    columns: dict[str, str] = field(default_factory=dict)
    rows: int = 0
    other_rows: int = 0
    ignored: str = ""
    warnings: list[str] = field(default_factory=list)

    @property
    def has_turns(self) -> bool:
        """Whether its rows are turns of speech."""
        return self.format.startswith(("transcript", "WebVTT", "SRT", SCREENPLAY))

    def warn(self, message: str) -> None:
        """Note something the user should know. It follows the file's name: "a.csv: ..."."""
        if message not in self.warnings:
            self.warnings.append(message)


@dataclass(frozen=True)
class Source:
    """An open, seekable file. ``stem`` is its path within the corpus, without the suffix.

    ``beside`` reads a small file by its path from this one's folder, or gives nothing.
    ``is_alone`` is whether the file is the whole input, and not one of a folder or a zip.
    """

    stream: IO[bytes]
    size: int
    stem: str
    suffix: str
    report: FileReport
    beside: Callable[[str], bytes] | None = None
    is_alone: bool = False

    @property
    def name(self) -> str:
        return self.report.name


class Row(NamedTuple):
    """One input text as it was saved. A missing value is the empty string.

    ``fields`` has the cells that ``ColumnFinder.kept`` asks for, in a format that has any.
    ``quoted`` is where the text quotes someone, if the format tells that better than the text does.
    """

    where: str
    text: str = ""
    id: str = ""
    author: str = ""
    label: str = ""
    gender: str = ""
    age: str = ""
    date: str = ""
    status: str = "ok"
    reason: str = ""
    fields: dict[str, str] | None = None
    quoted: tuple[Span, ...] | None = None


def some(items: Sequence[str], most: int = 5, separator: str = ", ") -> str:
    """Return the first few items, for a message.

    >>> some(["a", "b", "c"], most=2)
    'a, b and 1 more'
    """
    rest = f" and {len(items) - most:,} more" if len(items) > most else ""
    return separator.join(items[:most]) + rest


class Tally:
    """Reads as ``some`` does, without keeping every item."""

    def __init__(self) -> None:
        self.count, self._first = 0, list[str]()

    def add(self, item: str) -> None:
        self.count += 1
        if self.count <= 5:
            self._first.append(item)

    def __str__(self) -> str:
        rest = self.count - len(self._first)
        return ", ".join(self._first) + (f" and {rest:,} more" if rest else "")
