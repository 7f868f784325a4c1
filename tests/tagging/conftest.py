import json

import pytest
import spacy

from revenge_ml.locations import sample_folder
from revenge_ml.tagging.tagger import Tagger


@pytest.fixture(autouse=True)
def word_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("REVENGE_ML_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture(scope="session")
def stories():
    return [
        json.loads(line)["text"]
        for path in sorted(sample_folder().rglob("*.jsonl"))
        for line in path.read_text(encoding="utf-8").splitlines()
    ]


@pytest.fixture(scope="session")
def load_spacy():
    return lambda: spacy.load(Tagger().source.location, exclude=["parser", "senter", "ner"])


@pytest.fixture(scope="session")
def reference(load_spacy):
    """What spaCy itself gives for a whole text, in the form of ``Tagger.tag``."""
    default = load_spacy()
    return lambda text, nlp=default: [
        (token.text, token.lemma_, token.pos_, token.idx)
        for token in nlp(text)
        if not token.is_space
    ]
