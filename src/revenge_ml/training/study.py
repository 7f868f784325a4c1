"""A run's documents, tagged and labelled, with the feature set that reads them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from revenge_ml.corpus import Document, column_values, duplicate_groups
from revenge_ml.features import (
    AnyFeatures,
    Batch,
    Resources,
    build_features,
    feature_sets,
    needs_of,
    reads_any_language,
    tag_documents,
)
from revenge_ml.fingerprints import dataset_fingerprint
from revenge_ml.labels import CodingRecord, load_dataset, require_both_classes
from revenge_ml.lexicons import Lexicon, load_lexicons
from revenge_ml.settings import Settings, worker_count
from revenge_ml.tagging import Tagger
from revenge_ml.training.folds import Fold, derive_seed, outer_folds, shuffled_labels
from revenge_ml.training.group_folds import block_folds
from revenge_ml.vectors import Vectors, corpus_vectors, load_vectors, train_vectors


@dataclass(frozen=True)
class Encoding:
    """Every document of the study, encoded by one feature set."""

    resources: Resources
    features: AnyFeatures
    encoded: Any


@dataclass(eq=False)
class Study:
    """The documents of a run, with its settings and resources.

    It holds only the resources that the features need.

    ``vectors`` is also None where they are trained on the study's own texts, fold by fold.
    """

    settings: Settings
    tagger: Tagger | None
    lexicons: Sequence[Lexicon]
    vectors: Vectors | None
    batch: Batch
    skipped: list[Document]
    not_drawn: int
    picked: int = 0
    unmatched: tuple[str, ...] = ()
    coding: CodingRecord | None = None
    _whole: Encoding | None = field(default=None, init=False, repr=False)

    @property
    def documents(self) -> list[Document]:
        return self.batch.documents

    @property
    def trains_vectors(self) -> bool:
        """Whether each fold trains vectors of its own."""
        return needs_of(self.settings.features).vectors and self.vectors is None

    @cached_property
    def own_lists(self) -> list[Lexicon]:
        return feature_sets()[self.settings.features.name].own_lists(self.settings.features)

    @cached_property
    def groups(self) -> np.ndarray:
        return np.array(duplicate_groups(self.documents))

    @cached_property
    def labels(self) -> np.ndarray:
        labels = np.array([document.label for document in self.documents], dtype=int)
        if self.settings.dataset.shuffle_labels:
            return shuffled_labels(labels, self.groups, derive_seed(self.settings.seed, 2))
        return labels

    @cached_property
    def blocks(self) -> np.ndarray | None:
        """Under ``cv=groups``, each document's value in ``cv.column``."""
        dataset, column = self.settings.dataset, self.settings.cv.column
        if not (column and dataset.path):
            return None
        return np.array(column_values(dataset.path, dataset, column, self.documents))

    def folds(self, labels: np.ndarray) -> list[Fold]:
        cv, seed = self.settings.cv, self.settings.seed
        if self.blocks is None:
            return outer_folds(labels, self.groups, cv, seed)
        seeds = (derive_seed(seed, 0, repeat) for repeat in range(cv.repeats))
        return [
            fold
            for seed in seeds
            for fold in block_folds(labels, self.groups, self.blocks, cv.folds, seed)
        ]

    @cached_property
    def fingerprint(self) -> str:
        """Identifies the ids, labels and cleaned texts, in whatever order or file they came."""
        rows = zip(self.documents, self.labels, strict=True)
        return dataset_fingerprint((document.id, label, document.text) for document, label in rows)

    def encoding(self, train: np.ndarray) -> Encoding:
        """The encoding for a model that may learn from the rows ``train`` alone."""
        shared = not self.trains_vectors or len(train) == len(self.documents)
        if shared and self._whole:
            return self._whole
        settings, vectors = self.settings, self.vectors
        if self.trains_vectors:
            texts = [self.documents[row].text for row in train]
            vectors = train_vectors(texts, settings.vectors, settings.seed)
        given = Resources(vectors, self.lexicons, settings.drops_keyword, self.own_lists)
        features = build_features(settings.features, given)
        encoding = Encoding(given, features, features.encode(self.batch))
        if shared:
            self._whole = encoding
        return encoding


def load_study(settings: Settings) -> Study:
    """Return the documents, read, checked and, if the features need that, tagged."""
    needs = needs_of(settings.features)
    lexicons = load_lexicons(settings.lexicons) if needs.lexicons else []
    tagger = Tagger(settings.tagger) if needs.tagger else None
    dataset = load_dataset(settings, reads_any_language(settings.features))
    vectors = _fixed_vectors(settings, lexicons) if needs.vectors else None
    if vectors or not needs.vectors:  # lists that do not suit should fail before tagging
        own = feature_sets()[settings.features.name].own_lists(settings.features)
        build_features(settings.features, Resources(vectors, lexicons, settings.drops_keyword, own))
    batch = tag_documents(dataset.documents, tagger, workers=worker_count(settings.workers))
    batch = batch.checked(vectors, settings.drops_keyword)
    skipped = dataset.skipped + batch.skipped
    batch = batch.take(batch.usable)
    require_both_classes(batch.documents, skipped)
    return Study(
        settings,
        tagger,
        lexicons,
        vectors,
        batch,
        skipped,
        dataset.not_drawn,
        dataset.picked,
        dataset.unmatched,
        dataset.coding,
    )


def _fixed_vectors(settings: Settings, lexicons: Sequence[Lexicon]) -> Vectors | None:
    chosen = settings.vectors
    if chosen.name != "trained":
        return load_vectors(chosen, lexicons)
    return corpus_vectors(chosen.corpus, chosen, settings.seed) if chosen.corpus else None
