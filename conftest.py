"""Keep the tests, and the docstring examples in ``src``, away from the user's own files."""

import gc
import os
from collections.abc import Iterator

import pytest

import revenge_ml.tracking  # noqa: F401  (turns MLflow's telemetry off before a test imports it)


def pytest_configure() -> None:
    gc.set_threshold(50_000)  # as the command does: imports make very many objects that last


def pytest_collection_finish() -> None:
    gc.freeze()


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--real-data", metavar="FOLDER", help="also test on the corpora in FOLDER")


@pytest.fixture(scope="session", autouse=True)
def _own_environment(tmp_path_factory: pytest.TempPathFactory) -> Iterator[None]:
    stores = ("MLFLOW_TRACKING", "MLFLOW_REGISTRY", "MLFLOW_EXPERIMENT", "MLFLOW_RUN")
    base = tmp_path_factory.getbasetemp()
    # The workers of xdist share a cache, so that the sample is tagged and encoded once.
    cache = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "cache"
    cache.mkdir(exist_ok=True)
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith(("REVENGE_ML_", *stores))]:
            patch.delenv(name)
        patch.setenv("REVENGE_ML_CACHE", str(cache))
        yield


@pytest.fixture(autouse=True)
def _examples_write_elsewhere(request: pytest.FixtureRequest) -> None:
    """The examples of the Python interface log runs. They share a folder, and so a store."""
    if isinstance(request.node, pytest.DoctestItem) and request.path.parent.name == "api":
        folder = request.getfixturevalue("tmp_path_factory").getbasetemp() / "examples"
        folder.mkdir(exist_ok=True)
        request.getfixturevalue("monkeypatch").chdir(folder)
