from math import sqrt

import numpy as np
import pytest
from scipy.sparse import csr_array

from revenge_ml.corpus.document import Document
from revenge_ml.errors import UserError
from revenge_ml.features.batch import Batch
from revenge_ml.features.registry import Resources, build_features
from revenge_ml.fingerprints import fingerprint
from revenge_ml.lexicons.entry_vectors import entry_rows, list_rows
from revenge_ml.lexicons.lexicon import Lexicon
from revenge_ml.settings import FeatureSettings
from revenge_ml.vectors.word_vectors import Vectors

VECTORS = Vectors.from_arrays(
    ["rage", "tea", "revenge"], np.array([[5, 0], [0, 2], [1, 0]], dtype=np.float32)
)
LISTS = [Lexicon("anger", ("rage",)), Lexicon("both", ("rage", "tea"))]
ENTRIES = ["Rage\trage\tNOUN", "rage\trage\tVERB", "teas\ttea\tNOUN", "revenge\trevenge\tNOUN"]


def batch(*rows):
    return Batch([Document("", "", 0)] * len(rows), ENTRIES, csr_array(np.array(rows)))


def ddr(drop):
    return build_features(FeatureSettings(name="ddr"), Resources(VECTORS, LISTS, drop))


def test_a_score_is_the_cosine_between_centroids():
    # The text's unit vectors add up to (3, 4).
    assert ddr(False).names == ["anger_ddr", "both_ddr"]
    np.testing.assert_allclose(ddr(False).encode(batch([1, 1, 4, 1])), [[3 / 5, 7 / 5 / sqrt(2)]])


def test_a_text_of_the_dropped_keyword_alone_has_no_score():
    scores = ddr(True).encode(batch([0, 0, 0, 2], [0, 0, 1, 2]))
    np.testing.assert_allclose(scores, [[np.nan, np.nan], [0, 1 / sqrt(2)]])


def test_evidence_splits_the_value_among_the_words_as_written():
    found = ddr(True).evidence(batch([2, 1, 4, 9]), {})
    assert found["anger_ddr"] == [("rage", pytest.approx(3 / 5)), ("teas", 0)]
    assert [word for word, _ in found["both_ddr"]] == ["teas", "rage"]


def test_a_wildcard_or_stem_stands_for_its_three_commonest_forms():
    words = ["hat", "hate", "that", "hated", "hates", "hating", "get_even", "Monday"]
    vectors = Vectors.from_arrays(words, np.eye(len(words), dtype=np.float32))
    plain = Lexicon("a", ("hat*", "hate", "get even", "monday", "zz*"))
    assert entry_rows([plain, Lexicon("b", ("hate", "tri everyth"), True)], vectors) == [
        {"hat*": [0, 1, 3], "hate": [1], "get even": [6], "monday": [7], "zz*": []},
        {"hate": [1, 3, 4], "tri everyth": []},
    ]


def test_wildcards_work_with_vectors_that_hide_their_words():
    keys = [fingerprint([word]) for word in ("tea", "furious")]
    vectors = Vectors.from_arrays(keys, np.eye(2, dtype=np.float32), hashed=True)
    assert entry_rows([Lexicon("a", ("furi*",))], vectors) == [{"furi*": [1]}]


def test_missing_words_are_reported_and_a_wholly_missing_list_is_refused(caplog):
    assert list_rows([Lexicon("a", ("tea", "zzz"))], VECTORS)[0].tolist() == [1]
    assert "having no vector: zzz" in caplog.text
    with pytest.raises(UserError, match="no word of the list 'b'"):
        list_rows([Lexicon("b", ("zzz",))], VECTORS)
