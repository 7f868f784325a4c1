"""A file or folder -> documents. Every command reads through here."""

import logging
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Literal

from revenge_ml.corpus.authors.choice import SpeakerChoice
from revenge_ml.corpus.authors.drafts import Draft, encodable
from revenge_ml.corpus.authors.filters import apply_filters
from revenge_ml.corpus.authors.ids import Named, with_unique_ids
from revenge_ml.corpus.authors.merging import to_cells, to_documents, to_drafts
from revenge_ml.corpus.column_notice import ColumnNotice
from revenge_ml.corpus.document import Document
from revenge_ml.corpus.questions import answers_in, as_answer, with_respondents
from revenge_ml.corpus.quoting import QuotingRows
from revenge_ml.corpus.text.cleaning import count_words
from revenge_ml.errors import UserError, no_such_path
from revenge_ml.formats.files import ARCHIVE_SUFFIXES, walk
from revenge_ml.formats.records import FileReport, Row, Source, Tally, some
from revenge_ml.formats.registry import file_suffixes, read_rows
from revenge_ml.formats.screenplay.characters import FOUNTAIN_SUFFIXES
from revenge_ml.formats.tables.columns import ColumnFinder, Kept, cell_named, describe_columns
from revenge_ml.formats.tables.held import is_held
from revenge_ml.formats.tables.label_cells import positive_labels
from revenge_ml.formats.tables.label_values import Labeller
from revenge_ml.protected_files import note_input
from revenge_ml.settings import ReadOptions

logger = logging.getLogger(__name__)

FILE_SUFFIXES = file_suffixes()
SUFFIXES = (*FILE_SUFFIXES, *ARCHIVE_SUFFIXES)

Labels = Literal["ignore", "optional", "required"]


class InputTexts:
    """Every document at a path, skipped ones too, in input order. Each iteration reads afresh.

    After an iteration, ``files`` has a report for each file, including those that were ignored,
    and ``other_speakers`` counts each file's rows that the choice of speakers left out.
    ``has_texts`` is False where another column stands in for the text.
    """

    def __init__(self, path: Path, options: ReadOptions, labels: Labels, workers: int = 1) -> None:
        self.path, self.options, self.labels, self.workers = path, options, labels, workers
        self.files: list[FileReport] = []
        self.other_speakers: Counter[str] = Counter()
        self.has_texts = True

    def __iter__(self) -> Iterator[Document]:
        return self._named(to_documents(self._rows(), self.options, self.workers))

    def drafts(self) -> Iterator[Draft]:
        """Return the same documents, not yet cleaned."""
        return self._named(to_drafts(self._rows(), self.options))

    def with_cells(
        self, names: Sequence[str], warn: bool = False
    ) -> Iterator[tuple[Draft, list[str]]]:
        """Return each draft with its cells in these columns. Unless merged, it takes one pass."""
        merged = [self.column(name) for name in names] if self.options.merge_authors else None
        rows = self._rows(warn, tuple(names) if names and merged is None else None)
        lacking = set(names) if merged is None else set()
        for draft in self._named(to_drafts(rows, self.options), warn):
            if merged is not None:
                yield draft, [values[draft.id] for values in merged]
                continue
            cells = [cell_named(name, draft.first.fields or {}) for name in names]
            if lacking:
                lacking -= {
                    name for name, cell in zip(names, cells, strict=True) if cell is not None
                }
            yield draft, [encodable(cell or "").strip() for cell in cells]
        if lacking:
            raise self.no_column(str(self.path), min(lacking))

    def column(self, name: str) -> dict[str, str]:
        """Each document's value in a column, by id. An author whose rows differ gets "mixed"."""
        again, has_it = InputTexts(self.path, self.options, "ignore"), defaultdict[str, bool](bool)

        def cells() -> Iterator[tuple[str, Row, list[str]]]:
            for id, row, _ in again._rows(account=False, kept=(name,)):
                cell = cell_named(name, row.fields or {})
                if row.fields is not None:
                    has_it[again.files[-1].name] |= cell is not None
                yield id, row, [encodable(cell or "").strip()]

        values = {id: cell for id, (cell,) in to_cells(cells(), self.options)}
        if lacking := [file for file, found in has_it.items() if not found]:
            raise self.no_column(lacking[0], name)
        return values

    def column_names(self) -> list[str]:
        """Of all files, in first-seen order."""
        names: dict[str, None] = {}
        for _, row in self.quiet_rows("all"):
            names.update(dict.fromkeys(row.fields or ()))
        return list(names)

    def first_with_authors(self) -> FileReport:
        """Return how the first file with an author is read, or else the first of all."""
        reports: list[FileReport] = []
        for source, _, _, row in self._every_row("ignore", None, reports):
            if row.author:
                return source.report
        return reports[0] if reports else FileReport(self.path.name)

    def no_column(self, file: str, name: str) -> UserError:
        """The refusal of a column that is not there."""
        return UserError(f"{file} has no column '{name}'. {describe_columns(self.column_names())}")

    def quiet_rows(self, kept: Kept = None) -> Iterator[tuple[str, Row]]:
        """The rows and their ids, by a pass of its own that warns of nothing."""
        for id, row, _ in InputTexts(self.path, self.options, "ignore")._rows(False, kept):
            if row.fields:
                fields = {encodable(name): encodable(cell) for name, cell in row.fields.items()}
                row = row._replace(fields=fields)
            yield id, row

    def estimate_words(self) -> int:
        """About how many words there are, by a quick pass of its own that keeps no text."""
        return sum(count_words(row.text) for _, row in self.quiet_rows() if row.status == "ok")

    def _rows(
        self, account: bool = True, kept: Kept = None
    ) -> Iterator[tuple[str, Row, int | None]]:
        options, unreadable, self.files = self.options, Tally(), []
        speakers = self._speaker_choice()
        notice = ColumnNotice(self.path.absolute().name, options.questions, self._whole_rows)
        positives = positive_labels(options.positive_label, self._label_cells())
        labeller = Labeller(positives, required=self.labels == "required")
        quoting = QuotingRows(options)
        alone = is_held(self.path) or (self.path.is_file() and self.path.suffix.lower() != ".zip")
        for source, number, question, row in self._every_row(self.labels, kept, self.files):
            source.report.rows += 1
            if account and self.has_texts:
                notice.see(row, question, source.report)
            if speakers and not speakers.keeps(row, source):
                continue
            row = apply_filters(row, source.report, options)
            row = quoting.marked(row) if account else row
            if row.status == "unreadable" and question in ("", *options.questions[:1]):
                unreadable.add(row.where)
            id = row.id.strip() or (str(number) if alone else f"{source.stem}:{number}")
            if question:
                id, row = as_answer(id, row, question, options)
            yield id, row, labeller.label(row)
        self.other_speakers = speakers.left_out
        if account:
            self._account()
            notice.finish()
            quoting.report()
            if speakers:
                speakers.account(sum(report.rows for report in self.files), self.path)
            labeller.check()
            if unreadable.count:
                logger.warning("Could not read %s.", unreadable)

    def _every_row(
        self, labels: Labels, kept: Kept, reports: list[FileReport]
    ) -> Iterator[tuple[Source, int, str, Row]]:
        """Yield each row after its file, number and question. Each file adds to ``reports``."""
        finder = ColumnFinder(self.options, labels, kept=kept)
        walks = [walk(self.path, FILE_SUFFIXES) for _ in self.options.questions or [None]]
        for found in zip(*walks, strict=True):
            copies = [source for source in found if isinstance(source, Source)]
            reports.append(found[0].report if isinstance(found[0], Source) else found[0])
            if len(copies) > 1:
                yield from ((copies[0], *answer) for answer in answers_in(copies, finder))
            elif copies:
                for number, row in enumerate(read_rows(copies[0], finder), 1):
                    yield copies[0], number, "", row

    def _speaker_choice(self) -> SpeakerChoice:
        """Return the choice. A misspelt name is refused now, and not after hours of scoring."""
        speakers = SpeakerChoice(self.options)
        if speakers:
            rows = ((source, row) for source, _, _, row in self._every_row("ignore", None, []))
            speakers.require_names(rows, self.path)
        return speakers

    def _whole_rows(self) -> Iterator[Row]:
        return (row for _, row in self.quiet_rows("all"))

    def _label_cells(self) -> Iterator[str]:
        if self.labels != "ignore":
            yield from (row.label for *_, row in self._every_row(self.labels, None, []))

    def _named(self, items: Iterator[Named], warn: bool = True) -> Iterator[Named]:
        if self.options.questions:
            items = with_respondents(items, self.options)
        return with_unique_ids(items, warn=warn)

    def _account(self) -> None:
        notes = defaultdict(list)
        for report in self.files:
            for warning in report.warnings:
                notes[warning].append(report.name)
            if report.ignored.startswith(("not a readable", "a broken", "part of")):
                notes[f"ignored, being {report.ignored}"].append(report.name)
        for note, names in notes.items():
            logger.warning("%s: %s.", some(names, 3), note)
        if all(report.ignored for report in self.files):
            if self.path.suffix.lower() == ".js":
                raise UserError(
                    f"{self.path} holds no tweets. Of a Twitter archive, give tweets.js or the "
                    "whole folder; no other JavaScript is read."
                )
            raise UserError(
                f"{self.path} holds no readable file. The formats are {', '.join(SUFFIXES)}."
            )
        if not any(report.rows for report in self.files):
            raise UserError(f"{self.path} has no rows of data. Check that it was saved in full.")


def read(
    path: Path, options: ReadOptions, *, labels: Labels = "ignore", workers: int = 1
) -> InputTexts:
    """Return the texts of a file, an archive, or a folder with all that is under it.

    With ``labels="optional"`` a label column is used if there is one. With ``"required"`` each
    text needs a label and both classes must occur. Faults in labels are raised once all rows
    have been seen.
    """
    path = Path(path).expanduser()
    if is_held(path):
        return InputTexts(path, options, labels, workers)
    try:
        exists, is_folder = path.exists(), path.is_dir()
    except OSError as error:
        raise UserError(f"Cannot open {path}: {error.strerror}. Check the path.") from None
    if not exists:
        raise no_such_path(path)
    if not is_folder and not (path.is_file() and path.suffix.lower() in SUFFIXES):
        raise UserError(
            f"{path} is not in a format that can be read. Save it as one of {', '.join(SUFFIXES)}."
        )
    if path.suffix.lower() in FOUNTAIN_SUFFIXES and not options.speakers_named:
        raise UserError(
            f"{path} is a screenplay. Choose characters with --speaker NAME; revenge-ml profile "
            "--list-speakers shows them."
        )
    if not is_folder or labels != "ignore":
        note_input(path)
    return InputTexts(path, options, labels, workers)


def column_values(
    path: Path, options: ReadOptions, name: str, documents: Sequence[Document]
) -> list[str]:
    """Return the cell in column ``name`` for each of these documents, which came from ``path``."""
    values = read(path, options).column(name)
    if any(document.id not in values for document in documents):  # their labels had the other unit
        other = options.model_copy(update={"merge_authors": not options.merge_authors})
        values = read(path, other).column(name)
    return [values[document.id] for document in documents]


def find_corpus(folder: Path, name: str) -> Path | None:
    """The subfolder ``name`` or the file ``name.<suffix>`` in a folder, in any letter case."""
    if not folder.is_dir():
        return None
    suffixes = [
        *SUFFIXES,
        *(inner + outer for inner in FILE_SUFFIXES for outer in ARCHIVE_SUFFIXES),
    ]
    file_names = {name.lower() + suffix for suffix in suffixes}
    found = sorted(
        child
        for child in folder.iterdir()
        if child.name.lower() in ({name.lower()} if child.is_dir() else file_names)
    )
    if len(found) > 1:
        raise UserError(
            f"{folder} has more than one '{name}' corpus: {some([path.name for path in found])}. "
            f"Keep one, or move them all into a folder named {name}."
        )
    return found[0] if found else None
