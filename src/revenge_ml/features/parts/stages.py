"""How strongly a text tells each stage of a revenge story, and whether in that order."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from revenge_ml.features.batch import Batch
from revenge_ml.features.contract import Evidence, Features
from revenge_ml.features.redaction.wording import Wording, stem, stems
from revenge_ml.lexicons import Lexicon

STAGES = Path(__file__).with_name("stages.tsv")
ARC = "story_arc"
_BEFORE, _AFTER = ("wronged", "offender", "humiliated"), ("acts", "comeuppance", "enjoys")


class CueWeights(NamedTuple):
    cue_idf: np.ndarray


class Stages(Features[csr_array, CueWeights]):
    """A stage's score is the summed IDF of its phrases that occur, over the root of the length.

    The arc is high when the grievance comes early and the getting even comes late: the geometric
    mean of those two sums, with each phrase weighted by where it stands.
    """

    state_type = CueWeights

    def __init__(self, stages: Sequence[Lexicon], wording: Wording) -> None:
        self.names = [*(f"stage_{stage.name}" for stage in stages), ARC]
        self._wording = wording
        stage_of: dict[tuple[str, ...], int] = {}
        for number, stage in enumerate(stages):
            for phrase in stage.words:
                stage_of.setdefault(stems(phrase), number)
        self._cues = {cue: column for column, cue in enumerate(stage_of)}
        self._members = np.eye(len(stages))[list(stage_of.values())]
        self._before, self._after = (
            self._members @ [stage.name in side for stage in stages] for side in (_BEFORE, _AFTER)
        )
        self._lengths: defaultdict[str, set[int]] = defaultdict(set)
        for cue in self._cues:
            self._lengths[cue[0]].add(len(cue))

    def encode(self, batch: Batch) -> csr_array:
        """For each phrase whether it occurs, and then its mean place, both scaled for length."""
        width, rows = len(self._cues), []
        for document in batch.documents:
            words = self._wording.words(document.text)
            places = defaultdict(list)
            for column, start, _ in self._find(words):
                places[column].append(start / len(words))
            row = np.zeros(2 * width)
            for column, found in places.items():
                row[[column, width + column]] = 1, sum(found) / len(found)
            rows.append(row / np.sqrt(max(len(words), 1)))
        return csr_array(np.array(rows))

    def fit(self, encoded: csr_array, labels: np.ndarray | None = None) -> CueWeights:
        df = np.bincount(encoded.indices, minlength=encoded.shape[1])[: len(self._cues)]
        return CueWeights(np.log((1 + encoded.shape[0]) / (1 + df)))

    def transform(self, encoded: csr_array, state: CueWeights) -> np.ndarray:
        idf, width = state.cue_idf, len(self._cues)
        present, late = encoded[:, :width], encoded[:, width:]
        arc = ((present - late) @ (idf * self._before)) * (late @ (idf * self._after))
        return np.column_stack([present @ (self._members * idf[:, None]), np.sqrt(arc)])

    def evidence(self, batch: Batch, state: CueWeights) -> Evidence:
        """The phrases of one document behind each stage, the rarest first."""
        words = self._wording.words(batch.documents[0].text)
        found: dict[str, dict[str, float]] = {name: {} for name in self.names}
        for column, start, end in self._find(words):
            weight = state.cue_idf[column] / np.sqrt(len(words))
            found[self.names[self._members[column].argmax()]][" ".join(words[start:end])] = weight
        return {name: sorted(one.items(), key=lambda pair: -pair[1]) for name, one in found.items()}

    def _find(self, words: list[str]) -> Iterator[tuple[int, int, int]]:
        stemmed = tuple(map(stem, words))
        for start, first in enumerate(stemmed):
            for length in self._lengths.get(first, ()):
                cue = stemmed[start : start + length]
                if len(cue) == length and cue in self._cues:
                    yield self._cues[cue], start, start + length
