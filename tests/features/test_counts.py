import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import csr_array

from revenge_ml.corpus.document import Document
from revenge_ml.features.batch import Batch
from revenge_ml.features.registry import Resources, build_features
from revenge_ml.features.sets.counts import _words
from revenge_ml.lexicons.lexicon import Lexicon
from revenge_ml.lexicons.matching import WORD
from revenge_ml.settings import FeatureSettings


def batch(*texts):
    documents = [Document(str(n), text, len(text.split())) for n, text in enumerate(texts)]
    return Batch(documents, [], csr_array((len(texts), 0)))


def counts(*lexicons, drop=False):
    return build_features(FeatureSettings(name="counts"), Resources(None, lexicons, drop))


@pytest.mark.parametrize(
    ("entries", "stemmed", "text", "share"),
    [
        (["hate"], False, "I HATE it, and she hated it too.", 1 / 8),
        (["hat*", "hate"], False, "hate hated that hat", 3 / 4),
        (["get even", "even"], False, "We get even, even so; they get", 3 / 7),
        (["paid him back*"], False, "paid him backwards and paid him", 3 / 6),
        (["tri everyth", "furi"], True, "He tried everything in his fury", 3 / 6),
        (["well-inform", "u.s."], True, "A well-informed U.S. source", 3 / 5),
        (["won't"], False, "I won\u2019t\u2014'won't' go", 2 / 4),
        # Snowball 3 gives other stems for these than the one that made the published dictionaries.
        (["emerg", "psychologist"], True, "an emergency for psychologists", 2 / 4),
    ],
)
def test_a_score_is_the_share_of_words_covered(entries, stemmed, text, share):
    features = counts(Lexicon("a", tuple(entries), stemmed))
    assert features.encode(batch(text)).tolist() == [[share]]
    parts = features.evidence(batch(text), {})["a_share"]
    assert sum(part for _, part in parts) == pytest.approx(share)


def test_lists_and_documents_do_not_affect_each_other():
    features = counts(Lexicon("a", ("kill",)), Lexicon("b", ("kill", "get even"), True))
    shares = features.encode(batch("killing to get", "even kill", "?!", "getting even"))
    assert features.names == ["a_share", "b_share"]
    np.testing.assert_array_equal(shares, [[0, 1 / 3], [1 / 2, 1 / 2], [np.nan] * 2, [0, 1]])


def test_a_dropped_keyword_is_neither_a_hit_nor_a_word():
    features = counts(Lexicon("a", ("revenge", "sweet")), drop=True)
    assert features.encode(batch("Revenge is sweet")).tolist() == [[1 / 2]]
    assert features.evidence(batch("Revenge is sweet"), {}) == {"a_share": [("sweet", 1 / 2)]}


def test_evidence_gives_words_as_written_and_credits_the_longest_entry():
    features = counts(Lexicon("a", ("get even", "even", "hate"), True), Lexicon("b", ("calm",)))
    found = features.evidence(batch("Hated, hated, HATED: Getting even is even better"), {})
    parts = [("hated", 3 / 8), ("getting even", 2 / 8), ("even", 1 / 8)]
    assert found == {"a_share": parts, "b_share": []}


@given(st.text("ab1é\u0307_'-\u2019\u2014\u00a0\U0001f600 \n.*"))
def test_the_quick_split_finds_the_words_of_the_pattern(text):
    assert _words(text) == [word.replace("\u2019", "'") for word in WORD.findall(text)]
