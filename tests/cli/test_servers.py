"""The two servers, each started by the test on a free loopback port."""

import contextlib
import os
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

import pandas as pd
import pytest
import requests

from revenge_ml.formats.limits import MAX_DOCUMENT_CHARS
from revenge_ml.tracking import connect, finished_runs, registry

ROWS = """
const rows = [...document.querySelectorAll(".ag-center-cols-container [row-index]")];
return rows.sort((a, b) => a.getAttribute("row-index") - b.getAttribute("row-index")).map(row =>
    Object.fromEntries([...row.children].map(one => [one.getAttribute("col-id"), one.innerText])));
"""
IN_VIEW = """
const edge = document.querySelector(".ag-center-cols-viewport").getBoundingClientRect().right;
return [...document.querySelectorAll(".ag-center-cols-container [row-index='0'] [col-id]")]
    .filter(cell => cell.getBoundingClientRect().right <= edge).map(c => c.getAttribute("col-id"));
"""


@contextlib.contextmanager
def server(*arguments, ready):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    command = [sys.executable, "-m", *arguments, "--port", str(port)]
    process = subprocess.Popen(
        command,
        env=os.environ | {"PATH": path},
        start_new_session=True,
        stdout=subprocess.PIPE,
        text=True,
    )
    address = f"http://127.0.0.1:{port}"
    try:
        for _ in range(360):
            with contextlib.suppress(requests.RequestException):
                if process.poll() is not None or requests.get(address + ready, timeout=5).ok:
                    break
            time.sleep(0.5)
        yield address, process
    finally:
        os.killpg(process.pid, signal.SIGKILL)
        process.wait()


@pytest.mark.slow
def test_the_served_champion_scores_as_score_does_and_survives_bad_requests(
    cli, run, sample, monkeypatch
):
    monkeypatch.setattr(registry, "check_reload", lambda folder: None)
    cli("promote", run()["run_id"], "--force")
    records = [{"text": row["text"]} for row in sample[::40]] + [{"text": "Too short."}]
    pd.DataFrame(records).to_csv("in.csv", index=False)
    cli("score", "in.csv", "-o", "scores.csv")
    serve = ["models", "serve", "-m", "models:/revenge-ml@champion", "--env-manager", "local"]
    with server("mlflow", *serve, ready="/ping") as (address, _):

        def post(**body):
            headers = {"Content-Type": "application/json"}
            return requests.post(f"{address}/invocations", headers=headers, timeout=120, **body)

        huge = "a" * (MAX_DOCUMENT_CHARS + 1)
        for body, message in [
            ({"data": "{not json"}, "JSON"),
            ({"json": {"dataframe_records": [{"body": "Hello."}]}}, "missing inputs ['text']"),
            ({"json": {"dataframe_records": [{"text": huge}]}}, "Send it in parts"),
        ]:
            answer = post(**body)
            assert (answer.status_code, message in answer.text) == (400, True), answer.text[:500]
        answer = post(json={"dataframe_records": records})
    served = answer.json(parse_constant=lambda name: pytest.fail(f"{name} is not JSON"))
    served, scored = pd.DataFrame(served["predictions"]), pd.read_csv("scores.csv")
    pd.testing.assert_frame_equal(served, scored.drop(columns="id"), rtol=1e-9)


@pytest.mark.plots
@pytest.mark.slow
def test_the_link_of_ui_opens_on_a_sweeps_figures_best_first(cli, store, browser, wait_until):
    quick = ["tune=none", "cv.folds=3", "workers=1", "identity_check=0"]
    assert cli("run", "-m", *quick, "features=tfidf,length").code == 0
    last, best = finished_runs()
    connect().create_experiment("made later, and empty")
    browser.set_window_size(1500, 900)
    with server("revenge_ml", "ui", ready="/health") as (address, process):
        browser.get(process.stdout.readline().split()[-1])
        rows = wait_until(lambda: len(found := browser.execute_script(ROWS)) >= 2 and found, 90)
        in_view = browser.execute_script(IN_VIEW)
        query = {"run_id": best.id, "path": "roc.png"}
        plot = requests.get(f"{address}/get-artifact", query, timeout=60)
    for row, run in zip(rows, (best, last), strict=True):
        assert row["attributes.`Dataset`"].startswith("SAMPLE balanced")
        for key in ("precision", "recall", "auc", "f1_macro"):
            assert f"metrics.`{key}`" in in_view
            assert float(row[f"metrics.`{key}`"]) == pytest.approx(run.metrics[key], abs=0.001)
    assert plot.content.startswith(b"\x89PNG")
