"""`trmarket` as users run it: in processes of its own."""

import asyncio
import os
import signal
import socket
import subprocess
import sys
from contextlib import asynccontextmanager

import httpx

from tests.support.market import CLOCK_START, Market
from tr_shared.events.base import SERVICES

TRMARKET = (sys.executable, "-m", "trmarket")


def environment(**settings):
    """This process's environment, with only the given TRMARKET settings."""
    inherited = {name: value for name, value in os.environ.items() if "TRMARKET" not in name}
    return inherited | {f"TRMARKET_{name.upper()}": str(value) for name, value in settings.items()}


def run(*arguments, **settings):
    command = [*TRMARKET, *map(str, arguments)]
    return subprocess.run(command, env=environment(**settings), capture_output=True, text=True)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class Server:
    """`trmarket serve`, on a port that it keeps across restarts. Its log goes to a file."""

    def __init__(self, log_file, *arguments, **settings):
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.log_file, self.operator_key, self.process = log_file, None, None
        self._command = [*TRMARKET, "serve", *map(str, arguments), "--port", str(self.port)]
        self._environment = environment(**settings)

    async def start(self):
        """Returns once it says that it is serving."""
        with self.log_file.open("ab") as log:
            self.process = await asyncio.create_subprocess_exec(
                *self._command, env=self._environment, stdout=subprocess.PIPE, stderr=log
            )
        async for line in self.process.stdout:
            if line.startswith(b"First operator key"):
                self.operator_key = line.split()[-1].decode()
            if line.startswith(b"Serving"):
                return
        raise RuntimeError(f"trmarket serve ended early:\n{self.log_file.read_text()[-2000:]}")

    async def stop(self, with_signal=signal.SIGTERM):
        """Returns the exit code."""
        if self.process is None:
            return None
        if self.process.returncode is None:
            self.process.send_signal(with_signal)
        return await self.process.wait()


@asynccontextmanager
async def started(*servers):
    try:
        await asyncio.gather(*(server.start() for server in servers))
        yield
    finally:
        await asyncio.gather(*(server.stop() for server in servers))


def sandbox_environment(folder, **more):
    return {
        "sandbox": True,
        "clock_start": CLOCK_START,
        "signing_key_file": folder / "signing-key.pem",
        "requests_per_second": 100_000,
    } | more


@asynccontextmanager
async def served_market(*servers, operator_key=None):
    """One server with all four services, or one for each in the order of `SERVICES`."""
    async with started(*servers), httpx.AsyncClient(timeout=120, trust_env=False) as http:
        urls = {name: servers[index % len(servers)].url for index, name in enumerate(SERVICES)}
        issued = (server.operator_key for server in servers if server.operator_key)
        yield Market(http, urls, operator_key or next(issued))
