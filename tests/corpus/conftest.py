"""Every text in these tests is model-written."""

import pytest

from revenge_ml.corpus.reading import read
from revenge_ml.settings.reading import ReadOptions


@pytest.fixture
def save(tmp_path):
    """Write text (as UTF-8, line ends untouched) or bytes to a file in a temporary folder."""

    def save(name, content):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture(scope="session")
def load():
    """Read documents of any length, with labels if there are any."""

    def load(path, labels="optional", **options):
        return list(read(path, ReadOptions(**{"min_words": 1, **options}), labels=labels))

    return load
