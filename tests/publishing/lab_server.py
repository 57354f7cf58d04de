"""`variates lab` on a free port of this machine, as a user would start it."""

import json
import os
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from socket import create_connection
from urllib.parse import urlsplit
from urllib.request import ProxyHandler, Request, build_opener

START_SECONDS = 300


@dataclass
class Lab:
    url: str
    token: str
    hostname: str
    log: Path

    def get(self, path, *, token=True):
        headers = {"Authorization": f"token {self.token}"} if token else {}
        request = Request(self.url + path, headers=headers)
        with build_opener(ProxyHandler({})).open(request, timeout=START_SECONDS) as response:
            return response.read().decode()


@contextmanager
def running_lab(folder, scratch, *options, command=(sys.executable, "-m", "variates_teach")):
    """Jupyter's own settings go to `scratch`, so that the user's play no part."""
    kinds = ("CONFIG", "DATA", "RUNTIME")
    homes = {f"JUPYTER_{kind}_DIR": str(scratch / kind.lower()) for kind in kinds}
    log = scratch / "lab.log"
    with log.open("wb") as output:
        server = subprocess.Popen(
            [*command, "lab", "--no-browser", "--port", "0", *options],
            cwd=folder,
            env={**os.environ, **homes},
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.STDOUT,
        )
    try:
        deadline = time.monotonic() + START_SECONDS
        while "Control-C" not in log.read_text("utf-8"):
            assert server.poll() is None and time.monotonic() < deadline, log.read_text("utf-8")
            time.sleep(0.2)
        (record,) = (scratch / "runtime").glob("jpserver-*.json")
        facts = json.loads(record.read_bytes())
        # Jupyter prints its address a moment before it listens there.
        while True:
            with (
                suppress(ConnectionRefusedError),
                create_connection(("127.0.0.1", urlsplit(facts["url"]).port)),
            ):
                break
            assert server.poll() is None and time.monotonic() < deadline, log.read_text("utf-8")
            time.sleep(0.2)
        yield Lab(facts["url"], facts["token"], facts["hostname"], log)
    finally:
        server.terminate()
        try:
            server.wait(60)
        finally:
            server.kill()
