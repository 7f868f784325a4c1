"""A served model under eight clients on loopback, and the cost of ``score`` beside ``themes``."""

import argparse
import os
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
import psutil
import requests
from measuring import resident_bytes, run, show, themes, train

MOST_REQUESTS = 20_000


def client(address: str, texts: list[str], until: float) -> list[tuple[float, int, bool]]:
    """The seconds, words and success of each request."""
    answers = []
    with requests.Session() as session:
        for number in range(MOST_REQUESTS):
            if (began := time.perf_counter()) > until:
                break
            text = texts[number % len(texts)]
            body = {"dataframe_records": [{"text": text}]}
            answer = session.post(f"{address}/invocations", json=body, timeout=60)
            answers.append((time.perf_counter() - began, len(text.split()), answer.ok))
    return answers


def load(
    address: str, server: psutil.Process, texts: list[str], clients: int, seconds: float
) -> list[str]:
    until, memory = time.perf_counter() + seconds, []
    with ThreadPoolExecutor(clients) as pool:
        running = [pool.submit(client, address, texts[n::clients], until) for n in range(clients)]
        for _ in range(4):
            time.sleep(seconds / 4)
            memory.append(f"{resident_bytes(server) / 1e6:.0f}")
    took, words, fine = np.array([answer for one in running for answer in one.result()]).T
    median, slow = np.percentile(took, [50, 95]) * 1000
    rates = [f"{len(took) / seconds:.0f}", f"{words.sum() / seconds:,.0f}"]
    errors = f"{len(fine) - fine.sum():.0f} of {len(fine):,}"
    return [str(clients), f"{median:.0f}", f"{slow:.0f}", *rates, errors, ", ".join(memory)]


def serve(model: Path, texts: list[str], seconds: float) -> list[list[str]]:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    server = psutil.Popen(
        ["mlflow", "models", "serve", "-m", model, "--env-manager", "local", "--port", str(port)],
        env=os.environ | {"PATH": path, "MLFLOW_DISABLE_TELEMETRY": "true"},
        cwd=model.parent,
        stdout=subprocess.DEVNULL,
    )
    address = f"http://127.0.0.1:{port}"
    try:
        for _ in range(120):
            with suppress(requests.ConnectionError):
                requests.get(f"{address}/ping", timeout=5)
                break
            time.sleep(1)
        return [
            load(address, server, texts, 1, seconds / 4),
            load(address, server, texts, 8, seconds),
        ]
    finally:
        for process in (*server.children(recursive=True), server):
            process.kill()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", type=Path, help="a Parquet file with text and label")
    parser.add_argument("--features", default="both")
    parser.add_argument("--seconds", type=float, default=60)
    options = parser.parse_args()
    table = options.table.resolve()
    texts = pd.read_parquet(table).text.sample(frac=1, random_state=0).tolist()
    with TemporaryDirectory() as name:
        work, words = Path(name), sum(len(text.split()) for text in texts)
        cold = themes(table, work / "cache", 2)
        model = train(table, options.features, work / "cache")
        score = ["score", str(table), "--model", str(model), "-o", "scores.csv", "--workers", "2"]
        costs = {"themes": cold, "score": run(score, work / "cache-score")}
        served = serve(model, texts, options.seconds)
    show(
        ["cold, two workers", "seconds", "words a second", "peak GB"],
        [[key, f"{s:.1f}", f"{words / s:,.0f}", f"{gb:.2f}"] for key, (s, gb, _) in costs.items()],
    )
    header = ["clients", "median ms", "95th ms", "requests a second", "words a second", "errors"]
    show([*header, "MB at each quarter"], served)


if __name__ == "__main__":
    main()
