"""Join the labels of a second file to the texts: ``dataset.labels``."""

import logging
import re
import unicodedata
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from revenge_ml.corpus.authors.drafts import Draft
from revenge_ml.corpus.document import Document
from revenge_ml.corpus.questions import id_endings
from revenge_ml.corpus.reading import FILE_SUFFIXES, read
from revenge_ml.errors import UserError
from revenge_ml.formats.files import walk
from revenge_ml.formats.records import Row, Source, some
from revenge_ml.formats.registry import read_rows
from revenge_ml.formats.tables.columns import ColumnFinder
from revenge_ml.formats.tables.held import is_held
from revenge_ml.formats.tables.label_cells import positive_labels
from revenge_ml.formats.tables.label_values import Labeller
from revenge_ml.labels.coding_record import CodingRecord
from revenge_ml.labels.verdicts import (
    LABELS,
    Question,
    Verdicts,
    is_verdict_file,
    read_verdicts,
    text_fingerprint,
)
from revenge_ml.settings import ReadOptions

log = logging.getLogger(__name__)


class Label(NamedTuple):
    """``outcome`` is yes, no, unsure, disputed, or empty.

    ``picked`` is whether a score or a search had a part in bringing the text to its coder.
    """

    id: str
    outcome: str
    picked: bool

    @property
    def value(self) -> int | None:
        return LABELS.get(self.outcome)


class Joined(NamedTuple):
    """Every text, how many labels are of picked texts, and the ids of labels that have no text.

    If the labels are verdicts, ``question`` is what was asked, and ``coding`` how it went.
    """

    documents: list[Document]
    picked: int = 0
    unmatched: tuple[str, ...] = ()
    question: Question | None = None
    coding: CodingRecord | None = None


def join_labels(texts: Path, file: Path, options: ReadOptions) -> Joined:
    """Return the texts with the labels of a second file.

    Verdicts find their texts by fingerprint, and the rows of a table by id.
    """
    read(texts, options)
    if not (is_held(file) or file.is_file()):
        raise UserError(f"dataset.labels is {file}, which is not a file. Check the path.")
    by_text = not is_held(file) and is_verdict_file(file)
    verdicts = read_verdicts(file) if by_text else Verdicts()
    labels = _of_verdicts(verdicts) if by_text else table_labels(file, options)

    def keyed(merge: bool) -> list[tuple[str, Draft]]:
        drafts = read(texts, options.model_copy(update={"merge_authors": merge})).drafts()
        return [
            (text_fingerprint(draft.raw_text) if by_text else id_key(draft.id), draft)
            for draft in drafts
        ]

    def missing(found: list[tuple[str, Draft]]) -> set[str]:
        return set(labels) - {key for key, _ in found}

    found = keyed(options.merge_authors)
    if missing(found) and any(draft.author for _, draft in found):
        other = keyed(not options.merge_authors)
        if len(missing(other)) < len(missing(found)):
            unit = "single texts" if options.merge_authors else "whole authors"
            log.warning("The labels are of %s, so those are the documents of this run.", unit)
            found = other
    lost = missing(found)
    unmatched = tuple(label.id for key, label in labels.items() if key in lost)
    if len(lost) == len(labels):
        raise UserError(
            f"No label in {file} belongs to a text in {texts}. The labels are for: "
            f"{some(unmatched, 3) or 'nothing'}; the texts are: "
            f"{some([draft.id for _, draft in found], 3)}. Check both paths, and dataset.id_column."
        )
    picked = sum(
        label.picked for key, label in labels.items() if key not in lost and label.value is not None
    )
    documents = [_document(draft, labels.get(key), options.min_words) for key, draft in found]
    coding = CodingRecord.of(verdicts, [key for key in verdicts.texts if key not in lost])
    return Joined(documents, picked, unmatched, verdicts.question, coding)


def id_key(id: str) -> str:
    """Return the id as it is matched, less the apostrophe that our tables put before a formula."""
    return unicodedata.normalize("NFC", re.sub(r"^'(?=\s*[=+\-@])", "", id.strip()))


def _document(draft: Draft, label: Label | None, min_words: int) -> Document:
    if label and label.value is not None:
        return replace(draft.finish(min_words), label=label.value)
    reason = "unsure, disputed or empty in" if label else "not in"
    return Document(
        draft.id, "", 0, None, "unlabelled", f"unlabelled: {reason} dataset.labels", draft.source
    )


def _of_verdicts(verdicts: Verdicts) -> dict[str, Label]:
    labels = {}
    for text in verdicts.texts:
        first = verdicts.first(text)
        labels[text] = Label(first.id, verdicts.outcome(text), first.chosen != "random")
    return labels


@dataclass(frozen=True)
class _LabelColumns(ColumnFinder):
    """The readers want a text. Here the id stands in for it, and ``chosen`` for the author."""

    def _matches(self, role: str, names: Sequence[str]) -> list[int]:
        if role in ("text", "id"):
            usual = ColumnFinder(ReadOptions(), self.labels)
            return super()._matches("id", names) or usual._matches("id", names)
        if role == "author":
            return [at for at, name in enumerate(names) if name.strip().lower() == "chosen"]
        return super()._matches(role, names)

    def require(self, found: Collection[str], names: Sequence[str], source: Source) -> None:
        if not {"text", "label"} <= set(found):
            raise UserError(
                f"{source.name} needs a column of ids and one of labels. Call them 'id' and "
                "'label', or name them with dataset.id_column and dataset.label_column."
            )


def table_labels(file: Path, options: ReadOptions) -> dict[str, Label]:
    """Return the labels in a table, by ``id_key``."""
    columns = ReadOptions(id_column=options.id_column, label_column=options.label_column)
    read(file, columns)  # refuses a format that cannot be read
    # The positive label goes along, since it decides between an SPSS code and its name.
    columns = columns.model_copy(update={"positive_label": options.positive_label})
    rows = list(_rows(file, _LabelColumns(columns, "required")))
    positives = positive_labels(options.positive_label, (row.label for row in rows))
    labeller, labels = Labeller(positives, required=False), dict[str, Label]()
    for row in rows:
        id = id_key(row.text)
        unsure = row.label.strip().lower() == "unsure"
        value = None if unsure else labeller.label(row)
        if row.status != "ok" or (value is not None and not id):
            raise UserError(f"{row.where} has no readable id and label. Mend or remove that row.")
        earlier = labels[id].value if id in labels else None
        if {earlier, value} == {0, 1}:
            raise UserError(
                f"{row.where} labels '{id[:80]}' otherwise than an earlier row. Keep one."
            )
        if id and earlier is None:
            outcome = "unsure" * unsure if value is None else ("no", "yes")[value]
            picked = row.author.strip().lower() in ("ranked", "search", "sample")
            labels[id] = Label(id, outcome, picked)
    labeller.check()
    return _of_answers(labels, options) if options.questions else labels


def _of_answers(labels: dict[str, Label], options: ReadOptions) -> dict[str, Label]:
    """Return the labels by answer. That of a whole row holds for each answer without its own."""
    endings = tuple(id_endings(options.questions).values())
    of_rows = {
        id + ending: label._replace(id=id + ending)
        for id, label in labels.items()
        for ending in endings
        if not any(mark in id for mark in endings)
    }
    return of_rows | {id: label for id, label in labels.items() if id + endings[0] not in of_rows}


def _rows(file: Path, finder: ColumnFinder) -> Iterator[Row]:
    for source in walk(file, FILE_SUFFIXES):
        if isinstance(source, Source):
            yield from read_rows(source, finder)
            for warning in source.report.warnings:
                log.warning("%s: %s.", source.name, warning)
