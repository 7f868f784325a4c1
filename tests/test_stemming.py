import re

import pytest

from revenge_ml import stemming


@pytest.mark.parametrize("installed", ["2.2.0.3", "3.0.0"])
def test_the_stemmer_in_python_stands_in_for_any_but_version_2(installed, monkeypatch):
    monkeypatch.setattr(stemming, "version", lambda name: installed)
    expected = "pystemmer" if installed == "2.2.0.3" else "snowballstemmer"
    assert stemming.stemmer_package.__wrapped__() == expected


def test_both_stemmers_give_the_same_stems(sample, monkeypatch):
    compiled = pytest.importorskip("Stemmer").Stemmer("english")
    pytest.importorskip("snowballstemmer")
    monkeypatch.setattr(stemming, "stemmer_package", lambda: "snowballstemmer")
    words = sorted({word for row in sample for word in re.findall(r"[\w']+", row["text"].lower())})
    assert list(map(stemming.new_stemmer(), words)) == compiled.stemWords(words)
