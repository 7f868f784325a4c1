import math
import pickle
from collections import Counter

import numpy as np
import pandas as pd
import pytest
from scipy.sparse import csr_array
from sklearn.base import clone
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import MinMaxScaler

from revenge_ml import ThemeScorer, UserError, score_themes
from revenge_ml.features.parts.top_words import fit_idf, top_words
from revenge_ml.lexicons.files import load_lexicons
from revenge_ml.tagging.tagger import Tagger
from revenge_ml.vectors.choices import named_vectors

ROOT_HALF = math.sqrt(0.5)


@pytest.fixture
def tiny(tmp_path):
    """Vectors in a plane, where the cosines can be read off, and one list: east and north."""
    vectors = tmp_path / "plane.txt"
    vectors.write_text("dog 2 0\ncat 0 3\nbird 1 1\nchase -1 0\nrevenge 3 4\neast 1 0\nnorth 0 1\n")
    (tmp_path / "compass.tsv").write_text("word\neast\nnorth\n")
    return {"vectors": vectors, "lexicons": tmp_path / "compass.tsv"}


def test_a_tiny_corpus_scores_as_worked_out_on_paper(tiny):
    texts = [
        "The dog chased the cat. The dog barked.",  # dog 2, chase 1 (by its lemma), cat 1
        "The cat saw a bird.",
        "A cat wanted revenge.",
    ]
    # cat is in every text and weighs 0, so the top two of the first are dog and chase.
    # Cosines to (east, north): dog 1, 0; chase -1, 0; cat 0, 1; bird both sqrt(1/2); revenge .6, .8
    expected = [[0, 1], [(1 + 2 * ROOT_HALF) / 4, 1], [(1 + 1.4) / 4, 1]]
    assert score_themes(texts, top_k=2, **tiny).to_numpy() == pytest.approx(np.array(expected))
    heaviest = [[0.5, 1], [ROOT_HALF, ROOT_HALF], [0.7, 0.8]]
    assert score_themes(texts, top_k=1, **tiny).to_numpy() == pytest.approx(np.array(heaviest))
    dropped = score_themes(texts, top_k=1, keyword="drop", **tiny)
    assert dropped.iloc[2].tolist() == pytest.approx([0.5, 1])  # only cat is left


def test_scores_match_the_method_done_pair_by_pair_in_gensim(sample):
    texts = [row["text"] for row in sample[::12]]
    keyed, lexicon = named_vectors("glove").keyed, load_lexicons()[0]
    counts = []
    for tokens in Tagger().tag(texts):
        content = [t for t in tokens if t.pos in ("NOUN", "VERB", "ADJ", "ADV")]
        forms = [[w for w in (t.text.lower(), t.lemma.lower()) if w in keyed] for t in content]
        counts.append(Counter(found[0] for found in forms if found))
    df = Counter(word for count in counts for word in count)
    weights = {word: n * math.log(len(texts) / df[word]) for word, n in counts[0].items()}
    kept = [word for word in weights if weights[word] > math.log(len(texts) / 2)]  # no tie is cut
    pairs = [keyed.similarity(word, listed) for word in kept for listed in lexicon.words]
    row = score_themes(texts, top_k=len(kept)).iloc[0]
    assert 5 < len(kept) < len(weights)
    assert row[f"{lexicon.name}_avg"] == pytest.approx(np.mean(pairs), abs=1e-6)
    assert row[f"{lexicon.name}_max"] == pytest.approx(max(pairs), abs=1e-6)


def test_ties_favour_no_part_of_the_vocabulary():
    counts = csr_array(np.vstack([np.ones(1000, int), np.zeros(1000, int)]))
    first, nothing = top_words(counts, fit_idf(counts), 100)
    assert len(first) == 100
    assert len(nothing) == 0
    assert 35 <= (first < 500).sum() <= 65


def test_idf_comes_from_fit_and_an_unseen_word_counts_as_rare(tiny):
    scorer = ThemeScorer(top_k=1, **tiny).fit(["The dog ran.", "The dog saw a cat."])
    scores = scorer.transform(["The dog and the dog saw a bird."] + ["A bird sang."] * 5)
    assert scores[0] == pytest.approx([ROOT_HALF, ROOT_HALF])


def test_a_text_that_cannot_be_scored_gives_nan_and_a_warning(caplog):
    texts = pd.Series(["We painted the fence.", None, "The rain stopped."], index=[7, 8, 9])
    scores = score_themes(texts)
    assert scores.notna().all(axis=1).to_dict() == {7: True, 8: False, 9: True}
    assert "1 of the texts cannot be scored" in caplog.text


def test_the_scorer_keeps_the_estimator_contract(sample):
    texts, labels = [row["text"] for row in sample], [row["label"] for row in sample]
    scorer = ThemeScorer(features="paper")
    pipeline = make_pipeline(scorer, MinMaxScaler(), LogisticRegression())
    assert cross_val_score(pipeline, texts, labels, cv=3, scoring="roc_auc").mean() > 0.6
    fitted = clone(scorer).fit(texts)
    stored = pickle.dumps(fitted)
    assert len(stored) < 5_000_000  # the vectors are referred to, not copied
    assert np.array_equal(pickle.loads(stored).transform(texts[:3]), fitted.transform(texts)[:3])
    assert fitted.get_feature_names_out()[[0, 4]].tolist() == ["revenge_adj_max", "unjust_adj_avg"]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: score_themes("one text"), "Put it in a list"),
        (lambda: score_themes(["Fine.", 3]), "Item 1 is of the type int"),
        (lambda: score_themes(["Fine."], features="mean"), "avg, max, both, paper"),
    ],
)
def test_misuse_is_explained(call, message):
    with pytest.raises(UserError, match=message):
        call()
