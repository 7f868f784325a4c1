"""Worker processes, and runs that are killed, interrupted or side by side."""

import json
import os
import signal
import subprocess
import sys
from contextlib import suppress

import psutil
import pytest

from revenge_ml.cache import Cache
from revenge_ml.errors import UserError
from revenge_ml.tagging import pieces, workers
from revenge_ml.tagging.counts import count_content_words
from revenge_ml.tagging.tagger import Tagger

# As users write them, with no __main__ guard.
PRELUDE = """
import json, sys, time
from pathlib import Path
from revenge_ml.tagging import workers
from revenge_ml.tagging.counts import count_content_words
from revenge_ml.tagging.tagger import Tagger

texts = json.loads(Path(__file__).with_suffix(".json").read_text())

def counted(texts):
    workers._CHARACTERS_TO_START, workers._CHARACTERS_A_TASK = 2000, 1000
    return count_content_words(texts, Tagger(), workers=2)
"""


@pytest.fixture
def texts(stories):
    return [*stories[:12], "", " ".join(stories[12:20]), stories[0]]


@pytest.fixture
def start(tmp_path, texts):
    started = []

    def start(body):
        script = tmp_path / f"script{len(started)}.py"
        script.write_text(PRELUDE + body)
        script.with_suffix(".json").write_text(json.dumps(texts))
        pipe = subprocess.PIPE
        started.append(
            subprocess.Popen(
                [sys.executable, script], stdout=pipe, stderr=pipe, text=True, process_group=0
            )
        )
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.wait()


@pytest.fixture
def eager(monkeypatch):
    monkeypatch.setattr(workers, "_CHARACTERS_TO_START", 2000)
    monkeypatch.setattr(workers, "_CHARACTERS_A_TASK", 1000)


def serial(texts):
    return list(count_content_words(texts, Tagger(), cache=False))


def test_workers_give_the_serial_result_among_cache_hits(texts, eager, monkeypatch):
    monkeypatch.setattr(pieces, "PIECE_CHARACTERS", 3000)
    expected = serial(texts)
    list(count_content_words(texts[1::3], Tagger()))
    monkeypatch.delattr(workers, "_count")  # Only the workers still have it.
    assert list(count_content_words(texts, Tagger(), workers=2)) == expected


def test_a_killed_worker_is_a_user_error(texts, eager, monkeypatch):
    start_pool = workers.start_pool

    def doomed(size):
        pool = start_pool(size)
        pool.submit(os._exit, 9)
        return pool

    monkeypatch.setattr(workers, "start_pool", doomed)
    with pytest.raises(UserError, match="fewer workers"):
        list(count_content_words(texts, Tagger(), workers=2))


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
@pytest.mark.parametrize("how", ["kill", "ctrl-c"])
@pytest.mark.slow
def test_a_stopped_run_leaves_no_workers_and_keeps_what_it_finished(how, start, texts):
    run = start("""
for i, _ in enumerate(counted(texts)):
    if i == 4:
        print("five done", flush=True)
        time.sleep(600)
""")
    assert run.stdout.readline() == "five done\n"
    children = psutil.Process(run.pid).children(recursive=True)
    assert len(children) >= 2
    try:
        if how == "kill":
            run.kill()
        else:
            os.killpg(run.pid, signal.SIGINT)
        # The children hold the same pipes, so this returns only when all of them have gone.
        _, errors = run.communicate(timeout=60)
    finally:
        for child in children:
            with suppress(psutil.NoSuchProcess):
                child.kill()
    assert errors.count("KeyboardInterrupt") == (how == "ctrl-c")
    cache = Cache(Tagger().fingerprint)
    assert [bool(cache.read(cache.key(text))) for text in texts[:6]] == [True] * 5 + [False]
    assert list(count_content_words(texts, Tagger())) == serial(texts)


@pytest.mark.slow
def test_two_joblib_workers_share_the_cache_and_a_warm_run_never_imports_spacy(start, texts):
    cold = start("""
from joblib import Parallel, delayed

def job(texts):
    return [found.entries for found in counted(texts)], "spacy" in sys.modules

print(json.dumps(Parallel(2)(delayed(job)(texts) for _ in range(2))))
""")
    expected = [[found.entries for found in serial(texts)], False]
    output, errors = cold.communicate(timeout=120)
    assert "Cannot write" not in errors
    assert json.loads(output) == [expected, expected]

    warm = start("""
entries = [found.entries for found in count_content_words(texts, Tagger())]
assert Tagger().route == "fast"
print(json.dumps([entries, "spacy" in sys.modules]))
""")
    assert json.loads(warm.communicate(timeout=120)[0]) == expected
