"""Real PostgreSQL, a real MLflow server and a two-node Ray cluster, started on loopback."""

import contextlib
import os
import re
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
from pathlib import Path

import psutil
import pytest
import requests

BIN = Path(sys.executable).parent


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class Family:
    """A process and all its descendants. ``stop`` gives them no time to tidy up."""

    def __init__(self, process):
        self.process = process

    def family(self):
        with contextlib.suppress(psutil.NoSuchProcess):
            return [self.process, *self.process.children(recursive=True)]
        return []

    def stop(self):
        family = self.family()
        for process in family:
            with contextlib.suppress(psutil.NoSuchProcess):
                process.kill()
        psutil.wait_procs(family, timeout=2)


class Service(Family):
    def __init__(self, command, folder, env=None, **options):
        self.log = folder / f"{Path(command[0]).name}-{secrets.token_hex(2)}.log"
        self._command = list(map(str, command))
        self._options = options | {"cwd": folder, "env": os.environ | (env or {})}

    def start(self):
        with self.log.open("ab") as log:
            self.process = psutil.Popen(self._command, stdout=log, stderr=log, **self._options)
        return self

    def says(self, text):
        assert self.process.poll() is None, self.log.read_text()
        return text in self.log.read_text()

    __enter__ = start

    def __exit__(self, *_):
        self.stop()


@pytest.fixture(scope="session")
def password():
    return f"pw{secrets.token_hex(8)}"


@pytest.fixture(scope="session")
def initdb():
    debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    return debian[-1] if debian else Path(shutil.which("initdb")).resolve()


@pytest.fixture(scope="session")
def postgres(initdb, password, wait_until):
    """The URI of a server with the databases ``mlflow`` and ``studies``, less that name."""
    import psycopg

    port = free_port()
    # PostgreSQL will not run as root.
    owner = {"user": "nobody"} if os.geteuid() == 0 else {}
    with tempfile.TemporaryDirectory(prefix="pg-") as name:
        folder = Path(name)
        (folder / "password").write_text(password)
        for path in (folder, folder / "password") if owner else ():
            shutil.chown(path, **owner)
        create = [initdb, "-D", "data", "-U", "lab", "-A", "scram-sha-256", "--pwfile", "password"]
        subprocess.run(
            [*create, "-E", "UTF8", "--locale", "C", "--no-sync"],
            cwd=folder,
            check=True,
            stdout=subprocess.DEVNULL,
            **owner,
        )
        serve = [initdb.with_name("postgres"), "-D", "data", "-h", "127.0.0.1", "-p", port]
        with Service([*serve, "-k", folder, "-F"], folder, **owner) as server:
            wait_until(lambda: server.says("ready to accept connections"))
            uri = f"postgresql://lab:{password}@127.0.0.1:{port}"
            with psycopg.connect(f"{uri}/postgres", autocommit=True) as connection:
                for database in ("mlflow", "studies"):
                    connection.execute(f"CREATE DATABASE {database}")
            yield uri
            server.process.send_signal(signal.SIGINT)  # it frees its shared memory
            server.process.wait(30)


@pytest.fixture(scope="session")
def server(postgres, tmp_path_factory, wait_until):
    folder, port = tmp_path_factory.mktemp("server"), free_port()
    command = [BIN / "mlflow", "server", "--host", "127.0.0.1", "--port", port, "--workers", 1]
    env = {
        "MLFLOW_BACKEND_STORE_URI": f"{postgres}/mlflow",
        "MLFLOW_SERVER_ENABLE_JOB_EXECUTION": "false",
        "MLFLOW_ENABLE_AI_GATEWAY": "false",
    }
    with Service([*command, "--artifacts-destination", folder / "files"], folder, env) as service:
        service.address, service.folder = f"127.0.0.1:{port}", folder

        def is_up():
            service.says("")
            with contextlib.suppress(requests.RequestException):
                return requests.get(f"http://{service.address}/health", timeout=5).ok

        wait_until(is_up)
        yield service


@pytest.fixture
def lab(server, password, tmp_path, monkeypatch, request):
    """A member of the lab: a working folder, the server's address, and an experiment."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MLFLOW_TRACKING_URI", f"http://lab:{password}@{server.address}")
    monkeypatch.setenv("MLFLOW_EXPERIMENT_NAME", request.node.name)
    return tmp_path


# "ray start" will not join a second node on loopback. Ray's own test cluster does.
NODES = """
import os, sys
from ray.cluster_utils import Cluster

cluster = Cluster()
for folder in map(str.strip, sys.stdin):
    os.chdir(folder)
    os.environ["REVENGE_ML_CACHE"] = f"{folder}/cache"
    node = cluster.add_node(include_dashboard=False)
    print(folder, "is up", cluster.address, node.all_processes["raylet"][0].process.pid, flush=True)
"""


class Ray(Service):
    """Nodes of one core each, with folders and caches of their own. The first is the head."""

    def __init__(self, folder, wait_until):
        self.folder, self._wait_until, self.nodes = folder, wait_until, []
        # Without this file, the head asks cloud metadata addresses where it is running.
        (folder / "ray_bootstrap_config.yaml").write_text("{}")
        self.env = {
            "RAY_USAGE_STATS_ENABLED": "0",
            "RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER": "0",  # loopback
            "RAY_AUTH_MODE": "token",
            "RAY_AUTH_TOKEN": secrets.token_hex(32),
            "RAY_TMPDIR": str(folder),
        }
        env = self.env | {"HOME": str(folder)}
        super().__init__([sys.executable, "-c", NODES], folder, env, stdin=subprocess.PIPE)

    def add_node(self):
        folder = self.folder / f"node{len(self.nodes)}"
        folder.mkdir()
        os.write(self.process.stdin.fileno(), f"{folder}\n".encode())
        self._wait_until(lambda: self.says(f"{folder} is up"))
        self.address, pid = re.findall(r"is up (\S+) (\d+)", self.log.read_text())[-1]
        self.nodes.append(Family(psutil.Process(int(pid))))


@pytest.fixture(scope="session")
def _ray(wait_until):
    # A short path, since Ray puts sockets in it.
    with (
        tempfile.TemporaryDirectory(prefix="ray-", dir="/tmp", ignore_cleanup_errors=True) as name,
        Ray(Path(name), wait_until) as cluster,
    ):
        cluster.add_node()
        cluster.add_node()
        yield cluster


@pytest.fixture
def ray(_ray, monkeypatch):
    for name, value in _ray.env.items():
        monkeypatch.setenv(name, value)
    return _ray


@pytest.fixture
def background(tmp_path):
    """Start ``python -m revenge_ml``. It is stopped with the test, if it has not ended."""
    with contextlib.ExitStack() as stack:
        yield lambda *arguments: stack.enter_context(
            Service([sys.executable, "-m", "revenge_ml", *arguments], tmp_path)
        )
