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

from revenge_ml.corpus.limits import MAX_DOCUMENT_CHARS
from revenge_ml.tracking import registry


@contextlib.contextmanager
def server(*arguments, ready):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    command = [sys.executable, "-m", *arguments, "--port", str(port)]
    process = subprocess.Popen(command, env=os.environ | {"PATH": path}, start_new_session=True)
    address = f"http://127.0.0.1:{port}"
    try:
        for _ in range(360):
            with contextlib.suppress(requests.RequestException):
                if process.poll() is not None or requests.get(address + ready, timeout=5).ok:
                    break
            time.sleep(0.5)
        yield address
    finally:
        os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def test_the_served_champion_scores_as_score_does_and_survives_bad_requests(
    cli, run, sample, monkeypatch
):
    monkeypatch.setattr(registry, "check_reload", lambda folder: None)
    cli("promote", run()["run_id"], "--force")
    records = [{"text": row["text"]} for row in sample[::40]] + [{"text": "Too short."}]
    pd.DataFrame(records).to_csv("in.csv", index=False)
    cli("score", "in.csv", "-o", "scores.csv")
    serve = ["models", "serve", "-m", "models:/revenge-ml@champion", "--env-manager", "local"]
    with server("mlflow", *serve, ready="/ping") as address:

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


def test_the_ui_serves_this_store_and_its_plots(run):
    run_id = run()["run_id"]
    with server("revenge_ml", "ui", ready="/health") as address:
        found = requests.get(f"{address}/api/2.0/mlflow/runs/get", {"run_id": run_id}, timeout=60)
        query = {"run_id": run_id, "path": "roc.png"}
        plot = requests.get(f"{address}/get-artifact", query, timeout=60)
    assert found.json()["run"]["info"]["status"] == "FINISHED"
    assert plot.content.startswith(b"\x89PNG")
