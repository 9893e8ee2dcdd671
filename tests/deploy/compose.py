"""docker-compose.yml without Docker: its services as processes on loopback.

Commands, settings and mounted files are the real ones. Only what a container would keep to itself
is changed: each address becomes a port of 127.0.0.1, and each path a path in one folder.
"""

import asyncio
import itertools
import json
import os
import re
import shutil
import socket
import subprocess
import sys
from contextlib import suppress

import httpx
import yaml

from tests.deploy.programs import ROOT, program, succeed
from tests.support.processes import TRMARKET
from tr_shared.events.base import SERVICES

REPLICAS = [f"{service}-{number}" for number in (1, 2) for service in SERVICES]
_VARIABLE = re.compile(r"\$\{(\w+):([-?])([^}]*)\}")
_ADDRESS = re.compile(r"\b(?!127\.)\d+\.\d+\.\d+\.\d+:\d+")
_PORTS = itertools.count(20_000 + os.getpid() % 120 * 100)


def spare_port():
    """Below those that outgoing connections use, so that none takes it during a restart."""
    for port in _PORTS:
        with suppress(OSError), socket.create_server(("127.0.0.1", port)):
            return port
    raise AssertionError


def read_variables(folder):
    return dict(line.split("=", 1) for line in (folder / ".env").read_text().splitlines())


def _interpolated(text, variables):
    def value(match):
        name, kind, default = match.groups()
        return variables[name] if kind == "?" else variables.get(name, default)

    return _VARIABLE.sub(value, text)


class Compose:
    """A copy of deploy/ in `folder`, with secrets of its own. `variables` add to its .env."""

    def __init__(self, folder, database_ports=(), **variables):
        self.folder = folder
        shutil.copytree(
            ROOT / "deploy", folder / "deploy", ignore=shutil.ignore_patterns("secrets")
        )
        program("openssl")
        succeed(folder / "deploy/make-secrets")
        hosts = ",".join(f"127.0.0.1:{port}" for port in database_ports or [spare_port()])
        self.variables = read_variables(folder) | variables | {"DATABASE_HOSTS": hosts}
        text = json.dumps(yaml.safe_load((ROOT / "docker-compose.yml").read_text()))
        self.document = json.loads(_interpolated(text, self.variables))
        self.services = self.document["services"]
        self.ports = {name: spare_port() for name in (*REPLICAS, "nginx")}
        self._running = {}

    def url(self, name):
        return f"http://127.0.0.1:{self.ports[name]}"

    def log(self, name):
        return (self.folder / f"{name}.log").read_text()

    def run(self, name, *command, **environment):
        """As `docker compose run`. Returns the standard output."""
        environment = self.environment(name) | environment
        return succeed(*self.command(name, command), env=environment, cwd=self.folder)

    def start(self, name, **environment):
        command = self.command(name)
        if name in REPLICAS:
            command += ["--port", str(self.ports[name])]
        with (self.folder / f"{name}.log").open("ab") as log:
            self._running[name] = process = subprocess.Popen(
                command,
                env=self.environment(name) | environment,
                cwd=self.folder,
                stdout=log,
                stderr=log,
            )
        return process

    def process(self, name):
        return self._running[name]

    async def until_listening(self, name):
        while not await is_listening(self.ports[name]):
            await self._pause(name)

    async def until_ready(self, name):
        """Polls the health check's URL from here, which is cheaper than running the check."""
        async with httpx.AsyncClient(trust_env=False, verify=False, timeout=60) as http:
            await self.until_listening(name)
            while not (await http.get(self.health_check(name)[-1])).is_success:
                await self._pause(name)

    async def restart(self, name):
        self._running[name].terminate()
        assert await asyncio.to_thread(self._running[name].wait) == 0, self.log(name)
        self.start(name)
        await self.until_ready(name)

    def down(self):
        for process in self._running.values():
            process.terminate()
        for process in self._running.values():
            try:
                process.wait(30)
            except subprocess.TimeoutExpired:
                process.kill()

    def health_check(self, name):
        kind, python, *arguments = self.services[name]["healthcheck"]["test"]
        assert (kind, python) == ("CMD", "python")
        own = [each.replace("http://127.0.0.1:8000", self.url(name)) for each in arguments]
        return [sys.executable, *own]

    def command(self, name, instead=()):
        service = self.services[name]
        words = [*service.get("entrypoint", ()), *(instead or service.get("command", ()))]
        words = [self._local(name, str(word)) for word in words]
        if service["image"].startswith("trmarket:"):
            return [*TRMARKET, *words]
        return [program(words[0]), *words[1:]]

    def environment(self, name):
        given = self.services[name].get("environment", {})
        own = {variable: self._local(name, value) for variable, value in given.items()}
        return {"PATH": os.environ["PATH"], "HOME": str(self.folder)} | own

    def _local(self, name, word):
        if word == "0.0.0.0" or word == self._address("nginx"):
            return "127.0.0.1"
        if word.startswith(("/etc/", "/run/", "/sql/")):
            return str(self._mounted(name) / word.lstrip("/"))
        return word

    def _address(self, name):
        return self.services[name]["networks"]["default"]["ipv4_address"]

    def _mounted(self, name):
        """A folder that stands for the container's root, with its volumes and secrets."""
        root, service = self.folder / name, self.services[name]
        if root.exists():
            return root
        (root / "tmp").mkdir(parents=True)
        mounts = [volume.split(":")[:2] for volume in service.get("volumes", ())]
        for secret in service.get("secrets", ()):
            mounts.append((self.document["secrets"][secret]["file"], f"/run/secrets/{secret}"))
        for source, target in mounts:
            source, target = self.folder / source, root / target.lstrip("/")
            target.parent.mkdir(parents=True, exist_ok=True)
            (shutil.copytree if source.is_dir() else shutil.copy)(source, target)
        for path in root.glob("etc/nginx/*.conf"):
            path.write_text(self._local_nginx(path.read_text(), root))
        return root

    def _local_nginx(self, text, root):
        """An address that is no replica's is a KeyError, so nginx is never given one."""
        ports = {f"{self._address(name)}:8000": self.ports[name] for name in REPLICAS}
        text = _ADDRESS.sub(lambda match: f"127.0.0.1:{ports[match[0]]}", text)
        published = self.services["nginx"]["ports"][0].rpartition(":")[2]
        text = text.replace(f"listen {published}", f"listen 127.0.0.1:{self.ports['nginx']}")
        assert not re.search(r"^\s*listen (?!127\.0\.0\.1:)", text, re.MULTILINE)
        return text.replace(" /tmp/", f" {root}/tmp/")

    async def _pause(self, name):
        assert self._running[name].poll() is None, self.log(name)[-3000:]
        await asyncio.sleep(0.1)


async def is_listening(port):
    try:
        _, writer = await asyncio.open_connection("127.0.0.1", port)
    except ConnectionError:
        return False
    writer.close()
    return True
