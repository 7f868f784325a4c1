import gzip

import numpy as np
import pytest
from gensim import downloader
from gensim.models import KeyedVectors

from revenge_ml.errors import UserError
from revenge_ml.settings import VectorSettings
from revenge_ml.vectors.files import load_vectors, read_vectors
from revenge_ml.vectors.word2vec import train_vectors
from revenge_ml.vectors.word_vectors import MISSING

WORDS = ["Bill", "bill", "pay", "NASA"]
MATRIX = np.arange(12, dtype=np.float32).reshape(4, 3) / 4


@pytest.fixture
def keyed():
    keyed = KeyedVectors(3)
    keyed.add_vectors(WORDS, MATRIX)
    return keyed


@pytest.fixture
def gensim_home(tmp_path, monkeypatch, keyed):
    """Stands in for the download, and records each request for it."""
    requests = []

    def download(name, return_path):
        requests.append(name)
        keyed.save_word2vec_format(str(tmp_path / "plain.bin"), binary=True)
        (tmp_path / name).mkdir()
        path = tmp_path / name / f"{name}.gz"
        path.write_bytes(gzip.compress((tmp_path / "plain.bin").read_bytes()))
        return str(path)

    monkeypatch.setenv("GENSIM_DATA_DIR", str(tmp_path))
    monkeypatch.setattr(downloader, "load", download)
    return requests


def test_google_news_is_downloaded_only_when_asked_and_only_once(gensim_home):
    with pytest.raises(UserError, match=r"vectors\.download=true"):
        load_vectors(VectorSettings(name="google_news"))
    assert gensim_home == []
    load_vectors(VectorSettings(name="google_news", download=True))
    vectors = load_vectors(VectorSettings(name="google_news"))
    assert gensim_home == ["word2vec-google-news-300"]
    assert isinstance(vectors.keyed.vectors, np.memmap)
    assert [vectors.row(word) for word in ("Bill", "bill", "nasa")] == [0, 1, MISSING]
    assert vectors.row_of_token("Paid", "pay") == 2


def test_glove_ignores_case():
    glove = load_vectors(VectorSettings())
    assert glove.row("Revenge") == glove.row("revenge") != MISSING
    assert glove.keyed.vectors.shape == (400_000, 50)


def test_every_file_format_gives_the_same_vectors_and_fingerprint(tmp_path, keyed):
    keyed.save_word2vec_format(str(tmp_path / "binary.dat"), binary=True)
    keyed.save_word2vec_format(str(tmp_path / "text.vec"))
    keyed.save_word2vec_format(str(tmp_path / "glove.txt"), write_header=False)
    keyed.save(str(tmp_path / "own.kv"))
    loaded = [read_vectors(path) for path in sorted(tmp_path.iterdir())]
    assert len(loaded) == 4
    assert len({vectors.fingerprint for vectors in loaded}) == 1
    assert all(np.array_equal(vectors.keyed.vectors, MATRIX) for vectors in loaded)


@pytest.mark.parametrize(
    "content", [b"", b"id,text\n1,hello\n", b"4 3\nbill \x00\x01", b"a nan 1\n"]
)
def test_a_file_that_holds_no_vectors_is_refused(tmp_path, content):
    (tmp_path / "bad.bin").write_bytes(content)
    with pytest.raises(UserError, match="Could not read vectors"):
        read_vectors(tmp_path / "bad.bin")


def test_trained_vectors_repeat_and_do_not_list_the_words(sample):
    texts, settings = [row["text"] for row in sample[:30]], VectorSettings(name="trained", size=8)
    vectors = train_vectors(texts, settings, seed=0)
    assert vectors.fingerprint == train_vectors(texts, settings, seed=0).fingerprint
    assert vectors.fingerprint != train_vectors(texts, settings, seed=1).fingerprint
    assert vectors.row("The") != MISSING
    assert "the" not in vectors.keyed


@pytest.mark.parametrize("header", ["", "2 2\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_text_vectors_survive_an_editor(tmp_path, encoding, header):
    path = tmp_path / "vectors.txt"
    path.write_bytes(f"{header}café 1 0\r\n \r\ntea 0 2\r\n\r\n".encode(encoding))
    keyed = read_vectors(path).keyed
    assert (keyed.index_to_key, keyed.vectors.tolist()) == (["café", "tea"], [[1, 0], [0, 2]])
