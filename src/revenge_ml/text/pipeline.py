"""A loaded spaCy pipeline. This module and those it imports are the ones that import spaCy."""

import gc
import threading

import numpy as np
import spacy
from numpy.typing import NDArray
from spacy.language import Language
from threadpoolctl import ThreadpoolController

from revenge_ml.errors import UserError
from revenge_ml.text.pieces import Piece
from revenge_ml.text.source import UNUSED_COMPONENTS, Source

# spaCy never forgets a string. Past this many new ones the pipeline is loaded afresh, which takes
# half a second and keeps memory flat however large the corpus is.
_MOST_NEW_STRINGS = 500_000


class Pipeline:
    """Tags pieces of text. Threads may share it."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._lock = threading.Lock()
        self._load()
        self._thread_pools = ThreadpoolController()

    def tag(self, piece: Piece) -> tuple[list[str], NDArray[np.int64]]:
        """``word<TAB>lemma<TAB>POS`` and the offset of each token that the piece owns."""
        with self._lock, self._thread_pools.limit(limits=1):
            if len(self._nlp.vocab.strings) > self._most_strings:
                self._load()
                gc.collect()
            doc = self._nlp(piece.text)
            kept = [t for t in doc if piece.first <= t.idx < piece.last and not t.is_space]
            return [f"{t.text}\t{t.lemma_}\t{t.pos_}" for t in kept], np.array(
                [t.idx + piece.offset for t in kept], dtype=np.int64
            )

    def _load(self) -> None:
        self._nlp = _load_spacy(self._source)
        self._most_strings = len(self._nlp.vocab.strings) + _MOST_NEW_STRINGS
        self.route = "spacy"


def _load_spacy(source: Source) -> Language:
    remedy = "Use a trained pipeline with a tagger and a lemmatizer, such as en_core_web_sm."
    try:
        nlp = spacy.load(source.location, exclude=UNUSED_COMPONENTS)
        probe = nlp("The dogs were barking loudly.")
    # A pipeline runs its own code and parsers, so a broken one can raise anything.
    except Exception as error:
        reason = str(error).strip().partition("\n")[0] or type(error).__name__
        raise UserError(
            f"spaCy cannot load the pipeline '{source.location}': {reason} {remedy}"
        ) from error
    for attribute, name in (("POS", "parts of speech"), ("LEMMA", "lemmas")):
        if not probe.has_annotation(attribute):
            raise UserError(f"The spaCy pipeline '{source.location}' gives no {name}. {remedy}")
    return nlp
