"""A real server on loopback, and the command line, both from the built package."""

import json
import os
import socket
import subprocess
import time
import uuid
from pathlib import Path

import httpx
import pytest

ROOT = Path(__file__).parents[3]
COMMAND = ["node", str(ROOT / "dist/src/cli/main.js")]
ADMIN = "admin-token-for-tests"


class Server:
    """It can be killed, and started again at the same address."""

    def __init__(self, folder):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        self.folder = Path(folder)
        self.url = f"http://127.0.0.1:{self.port}"

    def start(self):
        env = {name: value for name, value in os.environ.items() if name != "DATABASE_URL"}
        env |= {"LEDGER_ADMIN_TOKEN": ADMIN, "LEDGER_LOG_LEVEL": "error"}
        serve = ["serve", "--port", str(self.port), "--data", str(self.folder)]
        self.process = subprocess.Popen(COMMAND + serve, env=env)
        deadline = time.monotonic() + 180
        while self.process.poll() is None and time.monotonic() < deadline:
            try:
                httpx.get(f"{self.url}/health").raise_for_status()
                return self
            except httpx.HTTPError:
                time.sleep(0.1)
        self.kill()
        raise RuntimeError("the server did not start; has `npm run build` been run?")

    def kill(self):
        self.process.kill()
        self.process.wait()

    def new_token(self):
        headers = {"authorization": f"Bearer {ADMIN}"}
        reply = httpx.post(f"{self.url}/v1/teams", json={"name": unique("team")}, headers=headers, timeout=60)
        return reply.raise_for_status().json()["token"]


def unique(prefix):
    return f"{prefix}-{uuid.uuid4().hex[:8]}"


def command(*arguments):
    """What the command line prints with --json."""
    done = subprocess.run([*COMMAND, *map(str, arguments), "--json"], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def in_typescript(module, name, values, spread=False):
    """What a function of src gives for each value, or with `spread` for each list of arguments."""
    call = f"(value) => {name}({'...' if spread else ''}value)"
    script = f"""
    import {{ readFileSync }} from 'node:fs';
    import {{ {name} }} from "{ROOT.as_uri()}/dist/src/{module}.js";
    console.log(JSON.stringify(JSON.parse(readFileSync(0, 'utf8')).map({call})));
    """
    node = ["node", "--input-type=module", "-e", script]
    done = subprocess.run(node, input=json.dumps(values), capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def rows_in_typescript(states):
    """The command's rows on the holdout and the magnitude of each state."""
    holdouts = in_typescript("analysis/search/holdout/state", "holdoutRows", states)
    magnitudes = in_typescript("analysis/search/magnitude", "magnitudeRows", states)
    return [[tuple(row) for row in a + b] for a, b in zip(holdouts, magnitudes, strict=True)]


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    running = Server(tmp_path_factory.mktemp("server")).start()
    yield running
    running.kill()


@pytest.fixture
def stoppable(server):
    """The one server, for a test that stops it. A new database would take far longer than a restart."""
    yield server
    if server.process.poll() is not None:
        server.start()


@pytest.fixture
def ledger(server, tmp_path, monkeypatch):
    """A new team's client, found as a user's would be. Its spool is its own."""
    import reality_ledger as rl

    monkeypatch.setenv("LEDGER_URL", server.url)
    monkeypatch.setenv("LEDGER_TOKEN", server.new_token())
    monkeypatch.setenv("LEDGER_SPOOL", str(tmp_path / "spool"))
    return rl.Ledger()


@pytest.fixture
def slug():
    return unique("project")
