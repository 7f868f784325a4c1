"""The sentences on how a run turned texts into numbers."""

import re
from collections.abc import Iterator, Mapping

from revenge_ml.report.methods.recorded import Recorded
from revenge_ml.report.methods.scoring import keyword_in_words
from revenge_ml.report.methods.wording import last_part, listed
from revenge_ml.scanning import STATEMENTS
from revenge_ml.vectors import ENCODER, ENCODER_FINGERPRINT

_THEMES = (
    "theme scores in the manner of [@neuman:], namely {} between its {{top_k}} content words of "
    "highest tf-idf and the words of each list"
)
_STAGES = "model-written phrases for the stages of a revenge story"
_DIMENSIONS = (
    "the reader's scores of revenge, intent, humiliation, injustice, loneliness and sadism"
)
FEATURES = {
    "avg": _THEMES.format("the mean cosine"),
    "max": _THEMES.format("the largest cosine"),
    "both": _THEMES.format("the mean and the largest cosine"),
    "paper": "the ten " + _THEMES.format("the mean or the largest cosine"),
    "length": "the logarithm of its number of words",
    "tfidf": "the tf-idf of its words and word pairs",
    "ddr": "the cosine between the mean vector of its content words and that of each word list",
    "counts": "the share of its words in each word list",
    "best": f"the tf-idf of its word stems and their pairs, {_STAGES}, and "
    + _THEMES.format("the mean and the largest cosine"),
    "sense": f"the tf-idf of its word stems and their pairs, {_STAGES}, its mean passage vector, "
    f"and {_DIMENSIONS}",
    "dimensions": _DIMENSIONS,
}
_WITH_VECTORS = ("avg", "max", "both", "paper", "ddr", "best")
_VECTORS = {
    "glove": "50-dimensional GloVe vectors [@glove]",
    "google_news": "the Google News word2vec vectors [@word2vec]",
    "file": "vectors from a file",
    "trained": "word2vec vectors [@word2vec] trained on each training fold",
    "encoder": "the vectors that {encoder} gives each word",
}


def features_in_words(run: Recorded) -> Iterator[str]:
    """Yield the sentences on the feature set and on what it drew upon."""
    get, name = run.params.get, run.params["features"]
    if get("keyword") == "drop":
        yield keyword_in_words(run.tags.get("reader"))
    yield f"Each {run.unit} was represented by {representation(run.params)}."
    if omitted := re.findall(r"[\w-]+", get("features.omit", "")):
        yield f"Of these, we left out {listed(omitted)}."
    yield from _words(run)
    yield from _passages(run)
    if name in ("best", "sense", "dimensions") and get("features.mask_identity") == "True":
        yield "A list of religious and ethnic terms was hidden from the model."
    if name in ("tfidf", "best", "sense") and get("model") != "logistic":
        yield "Each training fold kept the 200 features with the largest F statistic."
    if least := get("features.min_bayes_factor"):
        yield f"Each training fold kept the scores with a Bayes factor of {float(least):g} or more."


def representation(params: Mapping[str, str]) -> str:
    """Return what a run's feature set makes of a text."""
    name = params["features"]
    return FEATURES.get(name, f"the feature set {name}").format(top_k=params.get("features.top_k"))


def _words(run: Recorded) -> Iterator[str]:
    get, name = run.params.get, run.params["features"]
    with_vectors = name in _WITH_VECTORS and get("vectors") != "none"
    if with_vectors or name == "counts":
        shipped = "the eleven that ship with the software, and are partly model-selected"
        yield f"The word lists were {'our own' if get('lexicons') else shipped}."
    if with_vectors:
        tagger, vectors = get("tagger", "en_core_web_sm"), _VECTORS[run.params["vectors"]]
        vectors = vectors.format(encoder=_encoder(run.tags.get("word_encoder_fingerprint")))
        if get("vectors.corpus"):
            vectors = vectors.replace("each training fold", "a separate corpus")
        tool = "a stop list" if tagger == "plain" else f"the pipeline {last_part(tagger)}"
        yield (
            f"Content words were found with spaCy [@spacy] and {tool}, and looked up in {vectors}."
        )


def _passages(run: Recorded) -> Iterator[str]:
    """A taught reader has a paragraph of its own."""
    if "reader" in run.tags or "encoder_fingerprint" not in run.tags:
        return
    name, named = run.params["features"], run.params.get("features.encoder")
    # Except for best, a user's folder may have answered to the default's name.
    named = None if named == ENCODER.name and name != "best" else named
    yield f"Passages were encoded with {_encoder(run.tags['encoder_fingerprint'], named)}."
    if name != "best":
        yield f"The reader was {STATEMENTS}, which uses model-written statements and phrases."


def _encoder(fingerprint: str | None, name: str | None = None) -> str:
    """Return the words for the encoder that ran. Older runs kept no fingerprint for their words."""
    if fingerprint == ENCODER_FINGERPRINT:
        return f"the sentence encoder {last_part(ENCODER.name)} [@encoder]"
    called = f"the sentence encoder {last_part(name)}" if name else "a sentence encoder"
    return f"{called} [@encoder]" + (f" with the fingerprint {fingerprint}" if fingerprint else "")
