"""The first reading. docs/scan.md gives the method and the scale."""

import json
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from revenge_ml.corpus import Document, even_passages, recheck_short
from revenge_ml.errors import UserError
from revenge_ml.features import without_keyword
from revenge_ml.fingerprints import fingerprint
from revenge_ml.lexicons import Construct, choose_constructs
from revenge_ml.model.scanning.judge import load_judge
from revenge_ml.model.scanning.meaning import Meaning, example_vectors
from revenge_ml.model.scanning.phrases import Phrases
from revenge_ml.settings import ScanOptions
from revenge_ml.vectors import Encoder, scan_encoder

_MIDDLE, _SLOPE = 2.5, 1.5
_QUICK_TEXT, _QUICK_PASSAGE = 0.6, 1.8
_PASSAGES_A_TASK, _WORDS_AHEAD = 128, 50_000
# Raise this with any change that alters a score, so that old parts from Ray are not reused.
_REVISION = 1


def to_scores(evidence: np.ndarray) -> np.ndarray:
    """The fixed scale: everyday writing has no evidence, and 2.5 standard deviations give 0.5.

    >>> to_scores(np.array([0, 2.5, 4])).round(2).tolist()
    [0.02, 0.5, 0.9]
    """
    return np.asarray((1 + np.tanh(_SLOPE * (evidence - _MIDDLE) / 2)) / 2)


@dataclass(frozen=True)
class Scanned:
    """A text's evidence for each construct, and that of its passages. NaN unless it is ok."""

    document: Document
    evidence: np.ndarray
    spans: list[tuple[int, int]] = field(default_factory=list)
    of_passages: np.ndarray = field(default_factory=lambda: np.empty((0, 0)))
    judged: bool = False

    @property
    def scores(self) -> np.ndarray:
        return to_scores(self.evidence)


class Scanner:
    """Scores each text alone, on every construct. The first construct is ``score``."""

    def __init__(
        self,
        constructs: Sequence[Construct],
        encoder: Encoder,
        drop_keyword: bool = False,
        quick: bool = False,
    ) -> None:
        self.constructs, self.names = constructs, [one.name for one in constructs]
        self.phrases = Phrases(constructs)
        self._encoder, self._drop_keyword, self._quick = encoder, drop_keyword, quick
        if quick and not (constructs[0].cues or constructs[0].weak_cues):
            raise UserError(
                "--quick selects texts by the cues of 'score', which has none. Add some."
            )
        self.meanings = [Meaning(one, partial(example_vectors, encoder)) for one in constructs]

    @property
    def recipe(self) -> str:
        """Identifies all that decides a score."""
        settings = json.dumps([_REVISION, self._drop_keyword, self._quick])
        described = (one.model_dump_json() for one in self.constructs)
        return fingerprint([settings, self._encoder.fingerprint, *described])

    def visible(self, text: str) -> str:
        """The text as it is read. Every character keeps its place."""
        return without_keyword(text) if self._drop_keyword else text

    def nested(self, evidence: np.ndarray) -> np.ndarray:
        """The evidence, with no part above its whole. The last axis is the constructs."""
        evidence = evidence.copy()
        for column, one in enumerate(self.constructs):
            for other, limit in ((one.part_of, np.minimum), (one.includes, np.maximum)):
                if other:
                    bound = evidence[..., self.names.index(other)]
                    evidence[..., column] = limit(evidence[..., column], bound)
        return evidence

    def scan(
        self,
        documents: Iterable[Document],
        *,
        workers: int = 1,
        cache: bool = True,
        advance: Callable[[int], object] = int,
    ) -> Iterator[Scanned]:
        """Every document, in order. ``advance`` is told of words as they are done.

        Threads encode while this one reads ahead and finds cues.
        """
        store = self._encoder.cache() if cache else None

        def meaning(passages: list[str]) -> np.ndarray:
            vectors = self._encoder.passages(passages, store).astype(np.float32)
            return np.column_stack([one(vectors) for one in self.meanings])

        pool, ahead = ThreadPoolExecutor(workers), 0
        waiting: deque[tuple[Scanned, list[Future[np.ndarray]]]] = deque()
        try:
            for document in documents:
                begun, passages = self._by_cues(recheck_short(document))
                starts = range(0, len(passages), _PASSAGES_A_TASK)
                tasks = [
                    pool.submit(meaning, passages[at : at + _PASSAGES_A_TASK]) for at in starts
                ]
                waiting.append((begun, tasks))
                ahead += _size(begun)
                while ahead > _WORDS_AHEAD * workers:
                    ahead -= _size(waiting[0][0])
                    yield self._finished(*waiting.popleft(), advance)
            while waiting:
                yield self._finished(*waiting.popleft(), advance)
        finally:
            pool.shutdown(cancel_futures=True)

    def score(
        self, documents: Iterable[Document], *, workers: int = 1, cache: bool = True
    ) -> Iterator[tuple[Document, float]]:
        scanned = self.scan(documents, workers=workers, cache=cache)
        return ((one.document, float(one.scores[0])) for one in scanned)

    def _by_cues(self, document: Document) -> tuple[Scanned, list[str]]:
        """The evidence of the cues alone, and the passages to encode."""
        if document.status == "ok":
            text, spans = self.visible(document.text), even_passages(document.text)
            passages = [text[start:end] for start, end in spans]
            each, whole = self.phrases(passages)
            if not self._quick or whole[0] >= _QUICK_TEXT or each[:, 0].max() >= _QUICK_PASSAGE:
                return Scanned(document, whole, spans, each), passages
            reason = "passed over by --quick: too few cues of the writer's own revenge"
            document = replace(document, status="passed_over", reason=reason)
        return Scanned(replace(document, text=""), np.full(len(self.names), np.nan)), []

    def _finished(
        self, begun: Scanned, tasks: list[Future[np.ndarray]], advance: Callable[[int], object]
    ) -> Scanned:
        for number, task in enumerate(tasks):
            task.result()
            advance((begun.document.words + number) // len(tasks))
        if not tasks:
            advance(begun.document.words)
            return begun
        meaning = np.vstack([task.result() for task in tasks])
        # A mean, since the highest of many passages is high by chance alone.
        mean = np.average(meaning, axis=0, weights=[end - start for start, end in begun.spans])
        whole, each = begun.evidence + mean, begun.of_passages + meaning
        return replace(begun, evidence=self.nested(whole), of_passages=self.nested(each))


def _size(one: Scanned) -> int:
    return one.document.words + 50  # empty texts take room too


def make_scanner(chosen: ScanOptions) -> Scanner:
    """Whatever is wrong with the constructs or the models shows here, before a text is read."""
    constructs = choose_constructs(chosen.constructs)
    if chosen.judge:
        load_judge(chosen.judge_model)
    elif chosen.judge_model:
        raise UserError(
            "--judge-model needs --judge N or --judge all, to say which texts to reread."
        )
    return Scanner(constructs, scan_encoder(chosen.encoder), chosen.drop_keyword, chosen.quick)
