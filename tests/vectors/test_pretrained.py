"""Downloads, from a stand-in for the hub on loopback."""

import hashlib
import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest

FOLDER = Path(__file__).parents[1] / "released" / "models" / "encoder"
FILES = {path.name: path.read_bytes() for path in FOLDER.iterdir()} | {"run_me.py": b"print()"}


@pytest.fixture
def hub():
    asked = []

    class Hub(BaseHTTPRequestHandler):
        def do_HEAD(self):
            asked.append(self.path)
            name = self.path.split("?")[0].rpartition("/")[2]
            if "/resolve/" in self.path:
                body = FILES[name]
            elif "/tree/" in self.path:
                listed = [
                    {"type": "file", "path": n, "size": len(b), "oid": hashlib.sha1(b).hexdigest()}
                    for n, b in FILES.items()
                ]
                body = json.dumps(listed).encode()
            else:
                siblings = [{"rfilename": name} for name in FILES]
                body = json.dumps(
                    {"id": "lab/tiny", "sha": "a" * 40, "siblings": siblings}
                ).encode()
            self.send_response(200)
            self.send_header("X-Repo-Commit", "a" * 40)
            self.send_header("ETag", f'"{hashlib.sha1(body).hexdigest()}"')
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            return body

        def do_GET(self):
            self.wfile.write(self.do_HEAD())

    with ThreadingHTTPServer(("127.0.0.1", 0), Hub) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}", asked
        server.shutdown()


def test_a_named_model_is_downloaded_once_with_a_notice_and_without_its_code(
    hub, process, tmp_path
):
    address, asked = hub
    env = {"HF_ENDPOINT": address, "HF_HUB_CACHE": str(tmp_path / "hub"), "HF_HUB_OFFLINE": "0"}
    (tmp_path / "note.txt").write_text("He was late and I was cross.")
    command = ["scan", tmp_path / "note.txt", "-o", tmp_path / "out.csv", "--encoder", "lab/tiny"]
    first = process(*command, env=env)
    assert (first.code, "Downloading the encoder lab/tiny" in first.err) == (0, True), first.err
    assert not any("run_me" in path for path in asked)
    asked.clear()
    again = process(*command, env=env)
    assert (again.code, asked, "Downloading" in again.err) == (0, [], False)
