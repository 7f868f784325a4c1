import os
import re
import subprocess
import sys
from types import SimpleNamespace

import pytest
import requests


@pytest.fixture(scope="module")
def start():
    """Start ``review`` in a process of its own, and give that with its link."""
    started = []

    def start(folder, *arguments):
        command = [
            sys.executable,
            "-m",
            "revenge_ml",
            "review",
            "--workers=1",
            *map(str, arguments),
        ]
        started.append(
            server := subprocess.Popen(
                command, cwd=folder, stdout=subprocess.PIPE, text=True, env=os.environ
            )
        )
        return server, re.search(r"http\S+", server.stdout.readline())[0]

    yield start
    for server in started:
        server.kill()
        server.communicate()


@pytest.fixture(scope="module")
def client():
    def client(link):
        session, page = requests.Session(), link.split("?")[0]
        session.trust_env, session.headers["Origin"] = False, page.rsplit("/", 2)[0]
        session.get(link).raise_for_status()
        return SimpleNamespace(
            page=page,
            get=lambda path, **given: session.get(page + path, **given),
            post=lambda path, **given: session.post(page + path, **given),
        )

    return client
