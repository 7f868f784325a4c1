"""Assemble the labelled documents of a run."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from revenge_ml.corpus.document import Document, in_any_language
from revenge_ml.corpus.duplicates import check_sides
from revenge_ml.corpus.lengths import cut, match_by_length
from revenge_ml.corpus.reading import find_corpus, read
from revenge_ml.corpus.skipped import count_statuses
from revenge_ml.errors import UserError
from revenge_ml.labels.coding_record import CodingRecord
from revenge_ml.labels.label_files import Joined, join_labels
from revenge_ml.locations import sample_folder
from revenge_ml.settings import DatasetSettings, Settings, worker_count

# The sizes of the paper's three groups. In the sample they are just more stories of getting even.
SAMPLE_SLICES = {"shooters": slice(0, 17), "rw": slice(17, 28), "islamist": slice(28, 39)}
_NO_FILTER = {"gender": None, "min_age": None, "max_age": None}


class MissingCorpusError(UserError):
    """The error for a corpus that the dataset needs and that was not supplied."""


@dataclass(frozen=True)
class Dataset:
    """The documents to use, those that cannot be, and how many usable controls were not drawn.

    ``picked``, ``unmatched`` and ``coding`` are those of ``join_labels``.
    """

    documents: list[Document]
    skipped: list[Document]
    not_drawn: int
    picked: int = 0
    unmatched: tuple[str, ...] = ()
    coding: CodingRecord | None = None


def sources(settings: Settings) -> list[Path]:
    """Where the data lies: one labelled table, or the positives and the controls."""
    dataset = settings.dataset
    if dataset.path:
        return [dataset.path]
    folder = _folder(settings)
    corpus = "vengeful" if settings.uses_sample else _corpus_of(dataset.name)
    return [
        dataset.positives or _find(folder, corpus, "positives"),
        controls_source(settings),
    ]


def controls_source(settings: Settings) -> Path:
    """Return the path of the controls: the one given, or else that in the data folder."""
    return settings.dataset.controls or _find(_folder(settings), "controls", "controls")


def _corpus_of(dataset: str) -> str:
    return dataset if dataset in SAMPLE_SLICES else "vengeful"


def layout_of_real_data(datasets: Iterable[str]) -> str:
    """Return what to tell someone whose run of these datasets fell back on the sample."""
    corpora = dict.fromkeys(map(_corpus_of, datasets), "positives")
    folders = (f"    {name + '/':<11}{side}" for name, side in corpora.items())
    return "\n".join(
        [
            "No data was named, so this was the bundled SAMPLE: harmless, model-written stories.",
            "For real texts, repeat the command with data_dir=study, and this folder:",
            "  study/",
            *folders,
            "    controls/  the texts to compare them with",
            "Each holds a file for each author, or is a table such as controls.csv with the",
            "columns author and text. For one labelled table: dataset=custom dataset.path=FILE",
        ]
    )


def _folder(settings: Settings) -> Path | None:
    return sample_folder() if settings.uses_sample else settings.data_dir


def _find(folder: Path | None, name: str, key: str) -> Path:
    if folder is None:
        raise MissingCorpusError(
            f"The {key} are not named, and once you name any data the sample is not used. "
            f"Add dataset.{key}=PATH, or data_dir=FOLDER with '{name}' in it."
        )
    if not folder.is_dir():
        raise UserError(f"data_dir is {folder}, which is not a folder. Check the path.")
    if found := find_corpus(folder, name):
        return found
    raise MissingCorpusError(f"There is no '{name}' corpus in {folder}. {_remedy(folder, name)}")


def _remedy(folder: Path, name: str) -> str:
    if folder.name.lower() == name:
        return f"data_dir is the folder that holds the corpora: give data_dir={folder.parent}."
    remedy = f"Put it there as a folder {folder / name} or a file such as {name}.csv."
    present = [group for group in SAMPLE_SLICES if find_corpus(folder, group)]
    if name == "vengeful" and present:
        remedy += f" For what is there, give dataset={present[0]}."
    return remedy


def load_dataset(settings: Settings, any_language: bool = False) -> Dataset:
    """Return the labelled documents that the settings name, with those that were skipped.

    With ``any_language``, they need not be English.
    """
    dataset = settings.dataset
    if dataset.labels and dataset.path:
        joined = _joined(dataset.path, dataset.labels, dataset)
    else:
        joined = Joined(_read(sources(settings), dataset, worker_count(settings.workers)))
    if any_language:
        joined = joined._replace(documents=list(map(in_any_language, joined.documents)))
    # Where each text was labelled on its own, one author may well have texts of both kinds.
    check_sides(
        [replace(document, author=None) for document in joined.documents]
        if dataset.labels
        else joined.documents
    )
    everything = [
        cut(document, dataset.cut_words) for document in _with_unique_ids(joined.documents)
    ]
    usable = [document for document in everything if document.status == "ok"]
    skipped = [document for document in everything if document.status != "ok"]
    positives = [document for document in usable if document.label]
    controls = [document for document in usable if not document.label]
    require_both_classes(usable, skipped)
    if settings.uses_sample:
        positives = positives[SAMPLE_SLICES.get(dataset.name, slice(None))]
    drawn = _draw(positives, controls, dataset, settings.seed)
    chosen = {document.id for document in (*positives, *drawn)}
    documents = [document for document in usable if document.id in chosen]
    not_drawn = len(controls) - len(drawn)
    return Dataset(documents, skipped, not_drawn, joined.picked, joined.unmatched, joined.coding)


def require_both_classes(usable: list[Document], skipped: list[Document]) -> None:
    """Raise unless there is a usable positive and a usable control."""
    for label, side in ((1, "positives"), (0, "controls")):
        if not any(document.label == label for document in usable):
            lost = [document for document in skipped if document.label == label]
            cause = (
                f"all were skipped ({count_statuses(lost)}; {lost[0].id}: {lost[0].reason})"
                if lost
                else f"no document has the label {label}"
            )
            raise UserError(
                f"A model needs two classes, but there are no usable {side}: {cause}. "
                "See what was read with: revenge-ml inspect PATH"
            )


def _joined(texts: Path, labels: Path, dataset: DatasetSettings) -> Joined:
    least = max(dataset.min_words, dataset.cut_words or 0)
    return join_labels(texts, labels, dataset.model_copy(update={"min_words": least}))


def _read(paths: list[Path], dataset: DatasetSettings, workers: int) -> list[Document]:
    # Documents can be cut to an equal length only if they reach it.
    least = max(dataset.min_words, dataset.cut_words or 0)
    for_controls = dataset.model_copy(update={"min_words": least})
    for_positives = for_controls.model_copy(update=_NO_FILTER)
    if len(paths) == 2:
        positives = [replace(document, label=1) for document in read(paths[0], for_positives)]
        controls = read(paths[1], for_controls, workers=workers)
        return positives + [replace(document, label=0) for document in controls]
    table = list(read(paths[0], for_positives, labels="required"))
    if for_controls == for_positives:
        return table
    filtered = read(paths[0], for_controls, labels="required")
    return [document for document in table if document.label] + [
        document for document in filtered if not document.label
    ]


def _with_unique_ids(documents: list[Document]) -> Iterable[Document]:
    """Two corpora may each number their rows from one."""
    if len({document.id for document in documents}) == len(documents):
        return documents
    return (
        replace(document, id=f"{'positives' if document.label else 'controls'}/{document.id}")
        for document in documents
    )


def _draw(
    positives: list[Document], controls: list[Document], dataset: DatasetSettings, seed: int
) -> list[Document]:
    most = min(len(controls), dataset.max_controls or len(controls))
    if dataset.name == "balanced":
        if most < len(positives):
            raise UserError(
                f"dataset=balanced needs as many controls as positives ({len(positives)}), but "
                f"has {most}. Give or allow more controls, or use dataset=imbalanced."
            )
        most = len(positives)
    if dataset.match_length:
        rows = match_by_length(positives, controls, most, seed)
    else:
        rows = np.random.default_rng(seed).permutation(len(controls))[:most].tolist()
    return [controls[row] for row in rows]
