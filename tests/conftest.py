"""Fixtures for every test. All texts in the tests are model-written."""

import json
import logging
import os
import shutil
import signal
import subprocess
import sys
import time
from dataclasses import dataclass
from functools import cache, partial
from types import SimpleNamespace

import pytest

from revenge_ml.locations import sample_folder

QUICK = ("tune=none", "cv.folds=3", "workers=1", "identity_check=0")


@pytest.fixture(scope="session", autouse=True)
def _ctrl_c_reaches_children():
    """A shell's background job ignores Ctrl-C, and so would every process that a test starts."""
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, inherited)


@pytest.fixture(scope="session")
def _blank_plots():
    """Rendering is a third of a quick run. It is left to the tests marked ``plots``."""
    from revenge_ml.report import plots, run_files

    blank = {"save": lambda figure, path: path.write_bytes(b"blank") and path}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(run_files, "plots", SimpleNamespace(**vars(plots) | blank))
        yield


@pytest.fixture(scope="session", autouse=True)
def _each_config_is_composed_once():
    """It takes Hydra a fifth of a second. The environment is read later, so it may still change."""
    from revenge_ml.cli import config

    real = config.compose
    compose = cache(lambda name, given, **options: real(name, list(given), **options))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(config, "compose", lambda name, given, **k: compose(name, tuple(given), **k))
        yield


@dataclass
class Outcome:
    code: int
    out: str
    err: str


@pytest.fixture
def store(tmp_path, monkeypatch, empty_store, request):
    """A working folder with an empty MLflow store of its own."""
    if request.node.get_closest_marker("plots"):
        from revenge_ml.report import plots, run_files

        monkeypatch.setattr(run_files, "plots", plots)
    shutil.copy(empty_store, tmp_path / "mlflow.db")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MLFLOW_TRACKING_URI", f"sqlite:///{tmp_path / 'mlflow.db'}")
    return tmp_path


@pytest.fixture(scope="session")
def empty_store(tmp_path_factory, _blank_plots):
    from revenge_ml.tracking.store import connect

    path = tmp_path_factory.mktemp("store") / "mlflow.db"
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("MLFLOW_TRACKING_URI", f"sqlite:///{path}")
        connect(create=True)
    return path


@pytest.fixture
def cli(capsys, monkeypatch, request):
    """Run the command line in this process."""
    from revenge_ml.cli.main import main

    logger = logging.getLogger("revenge_ml")
    for name in ("handlers", "propagate"):
        monkeypatch.setattr(logger, name, getattr(logger, name))
    request.addfinalizer(partial(logger.setLevel, logger.level))  # which also clears a cache
    monkeypatch.setattr(signal, "signal", lambda *_: None)
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    monkeypatch.setenv("REVENGE_ML_STUDIES", "null")  # so that what a command sets is undone
    monkeypatch.delenv("REVENGE_ML_STUDIES")

    def cli(*arguments):
        monkeypatch.setattr(sys, "argv", ["revenge-ml", *map(str, arguments)])
        capsys.readouterr()
        try:
            main()
            code = 0
        except SystemExit as stop:
            code = stop.code or 0
        return Outcome(code, *capsys.readouterr())

    return cli


@pytest.fixture
def run(cli, store):
    """Run a quick experiment, and give its ``result.json`` with its ``folder`` added.

    Hydra's launcher composes the settings twice more, so it takes part only if ``launched``.
    """
    from revenge_ml import tracking, workflows
    from revenge_ml.cli.config import compose_settings
    from revenge_ml.cli.overrides import accept
    from revenge_ml.cli.results import print_results

    def run(*overrides, launched=False):
        folder = store / f"run{len(list(store.glob('run*')))}"
        given = {override.split("=")[0] for override in overrides}
        quick = [override for override in QUICK if override.split("=")[0] not in given]
        if launched:
            outcome = cli("run", *quick, *overrides, f"hydra.run.dir='{folder}'")
            assert outcome.code == 0, outcome.err
        else:
            folder.mkdir()
            settings = compose_settings(accept([*quick, *overrides]))
            print_results([tracking.find_run(workflows.run_experiment(settings, folder))], folder)
        return json.loads((folder / "result.json").read_text()) | {"folder": folder}

    return run


@pytest.fixture(scope="session")
def process():
    """Run ``python -m revenge_ml`` in a new process."""

    def process(*arguments, env=None, **options):
        command = [sys.executable, "-m", "revenge_ml", *map(str, arguments)]
        done = subprocess.run(
            command, capture_output=True, text=True, env=os.environ | (env or {}), **options
        )
        return Outcome(done.returncode, done.stdout, done.stderr)

    return process


@pytest.fixture(scope="session")
def wait_until():
    def wait_until(condition, seconds=180):
        deadline = time.monotonic() + seconds
        while not (found := condition()):
            assert time.monotonic() < deadline
            time.sleep(0.2)
        return found

    return wait_until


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
    from revenge_ml.corpus import read
    from revenge_ml.settings import ReadOptions

    def load(path, labels="optional", **options):
        return list(read(path, ReadOptions(**{"min_words": 1, **options}), labels=labels))

    return load


@pytest.fixture(scope="session")
def sample():
    """The bundled stories, as dictionaries with ``id``, ``text`` and ``label``."""
    return [
        {"id": row["id"], "text": row["text"], "label": int(path.stem == "vengeful")}
        for path in sorted(sample_folder().rglob("*.jsonl"))
        for row in map(json.loads, path.read_text(encoding="utf-8").splitlines())
    ]


@pytest.fixture(scope="session")
def table(sample, tmp_path_factory):
    """The sample as a labelled table, which a run takes for a user's own data."""
    path = tmp_path_factory.mktemp("data") / "stories.jsonl"
    path.write_text("".join(json.dumps(row) + "\n" for row in sample))
    return path


@pytest.fixture(scope="session")
def custom(table):
    return "dataset=custom", f"dataset.path={table}"


@pytest.fixture(scope="session")
def real_data(pytestconfig):
    if not (folder := pytestconfig.getoption("--real-data")):
        pytest.skip("needs the real corpora: pass --real-data=FOLDER")
    return pytestconfig.invocation_params.dir / folder


@pytest.fixture(scope="module")
def browser():
    from selenium import webdriver

    chromium, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (chromium and driver):
        pytest.skip("chromium and chromedriver are not on PATH")
    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    quiet = ["background-networking", "component-update", "sync", "gpu", "quic"]
    for flag in ["headless", "no-first-run", *(f"disable-{name}" for name in quiet)]:
        options.add_argument(f"--{flag}")
    options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as browser:
        yield browser


@pytest.fixture
def few_encoder_words(sample, monkeypatch):
    """``vectors=encoder`` with only the words of the sample, which takes a tenth of the time."""
    from revenge_ml.vectors import encoded_words
    from revenge_ml.vectors.encoder import Encoder

    used, every = {word for row in sample for word in row["text"].split()}, Encoder.whole_words
    monkeypatch.setattr(Encoder, "whole_words", lambda one: [w for w in every(one) if w in used])
    monkeypatch.setattr(encoded_words, "cached_vectors", (kept := {}).get)
    monkeypatch.setattr(encoded_words, "keep_vectors", kept.setdefault)


@pytest.fixture
def encodings(monkeypatch):
    """A list that gets each passage that any encoder encodes, taught or not."""
    from revenge_ml.scanning import TaughtEncoder
    from revenge_ml.vectors import Encoder

    passages = []

    def counting(encode):
        return lambda encoder, passage: passages.append(passage) or encode(encoder, passage)

    for kind in (Encoder, TaughtEncoder):
        monkeypatch.setattr(kind, "passage", counting(kind.passage))
    return passages
