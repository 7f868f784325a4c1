"""What a job records for a methods text, beyond its settings. It holds no text, id or name.

Stored runs hold these, so a new field needs a default.
"""

import os
import platform
from collections.abc import Sequence
from importlib.metadata import version
from statistics import median
from typing import Self

from pydantic import BaseModel

from revenge_ml.corpus import Document
from revenge_ml.labels import CodingRecord
from revenge_ml.settings import ReadOptions

_LIBRARIES = {"numpy": "NumPy", "scikit-learn": "scikit-learn", "onnxruntime": "ONNX Runtime"}


class Environment(BaseModel):
    """The software and the machine. Older runs know only the ``version``."""

    version: str
    libraries: dict[str, str] = {}
    machine: str = ""

    @classmethod
    def here(cls) -> Self:
        libraries = {title: version(name) for name, title in _LIBRARIES.items()}
        return cls(
            version=version("revenge-ml"),
            libraries={"Python": platform.python_version(), **libraries},
            machine=f"{platform.system()} ({platform.machine()}, {os.cpu_count()} logical cores)",
        )


class Preparation(BaseModel):
    """The reading options that change what is analysed. ``None`` is not known, or not set."""

    quotes: str = "keep"
    repair: bool = False
    min_words: int | None = None
    gender: str | None = None
    min_age: int | None = None
    max_age: int | None = None
    chose_speakers: bool = False
    text_columns: int = 1

    @classmethod
    def of(cls, options: ReadOptions) -> Self:
        return cls(
            **options.model_dump(include=set(cls.model_fields)),
            chose_speakers=bool(options.speakers_named),
            text_columns=len(options.questions) or 1,
        )


class RunFacts(BaseModel):
    """Of a run or an evaluation. ``rows`` and ``words`` are of the documents that it used.

    ``words`` has the least, the median and the most. ``not_drawn`` counts usable controls that
    were passed over. ``model_run`` is the run that made the model under test.
    """

    environment: Environment
    preparation: Preparation
    rows: int
    words: tuple[int, int, int]
    with_quotation: int
    coding: CodingRecord | None
    not_drawn: int = 0
    model_run: str | None = None

    @classmethod
    def of(
        cls,
        documents: Sequence[Document],
        options: ReadOptions,
        coding: CodingRecord | None,
        *,
        not_drawn: int = 0,
        model_run: str | None = None,
    ) -> Self:
        return cls(
            environment=Environment.here(),
            preparation=Preparation.of(options),
            rows=sum(document.rows for document in documents),
            words=spread([document.words for document in documents]),
            with_quotation=sum(bool(document.quotations) for document in documents),
            coding=coding,
            not_drawn=not_drawn,
            model_run=model_run,
        )


def spread(words: Sequence[int]) -> tuple[int, int, int]:
    """Return the least, the median and the most."""
    return min(words), round(median(words)), max(words)


class Theme(BaseModel):
    """One score, and who gave it. ``judge`` is served, entailment, a reader's edition, or empty.

    A construct that has only a definition has no ``reader``.
    """

    name: str
    is_own: bool
    reader: str
    definition: str = ""
    part_of: str | None = None
    includes: str | None = None
    judge: str = ""


class ServedJudge(BaseModel):
    """A language model on a server, and its exam. A table alone does not give what is optional."""

    model: str
    prompt: str
    weighted: bool
    passed: bool
    right: int
    texts: int
    remote: bool | None = None
    edition: str | None = None
    reader: str | None = None
    reader_right: int | None = None


class Scoring(BaseModel):
    """What decided the scores of ``scan``. ``judge_model`` is an entailment model's name."""

    themes: list[Theme]
    drop_keyword: bool = False
    quick: bool = False
    encoder: str | None = None
    judge_model: str | None = None
    served: ServedJudge | None = None


class ScanFacts(BaseModel):
    """What ``scan`` knows and its table does not say. ``rows`` are those of the input."""

    environment: Environment
    preparation: Preparation | None
    scoring: Scoring
    rows: int
    with_quotation: int
