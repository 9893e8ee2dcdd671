"""Postgres on loopback, with passwords, a standby, and PgBouncer."""

import os
import pwd
import shlex
import shutil
import signal
import subprocess
from contextlib import ExitStack, asynccontextmanager, contextmanager, suppress
from pathlib import Path

from tests.deploy.compose import spare_port
from tests.deploy.programs import program, succeed
from tests.support.databases import POSTGRES_BIN, reachable_folder, sql
from tests.support.replicas import until
from trmarket._host.postgres import Cluster


def embedded_binaries(folder):
    """The folder of the embedded Postgres's programs. Root copies the wheel's into `folder`."""
    return Cluster(folder, POSTGRES_BIN)._binary("postgres").parent


def _as_nobody(folder):
    """Makes a folder, and returns the options of a process there. Neither server runs as root."""
    folder.mkdir()
    if os.geteuid():
        return {"cwd": folder}
    nobody = pwd.getpwnam("nobody")
    os.chown(folder, nobody.pw_uid, nobody.pw_gid)
    return {"cwd": folder, "user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}


class Postgres:
    """`passwords` are named as in the compose file's `.env`. `options` are the server's.

    It runs the machine's own Postgres, unless `binaries` is the folder of another.
    """

    def __init__(self, folder, port, passwords=None, options=(), binaries=None):
        self.port, self.host = port, f"127.0.0.1:{port}"
        self.folder = folder / f"postgres-{port}"
        self._passwords = passwords or {"POSTGRES_PASSWORD": "sesame"}
        self._password = self._passwords["POSTGRES_PASSWORD"]
        self._server_options, self._binaries = list(options), binaries
        self._data = self.folder / "data"
        environment = {"PATH": os.defpath, "LC_ALL": "C", "PGPASSWORD": self._password}
        self._options = _as_nobody(self.folder) | {"env": environment}
        self._frozen = []

    @classmethod
    def of(cls, compose, port):
        """As the compose file would run it."""
        return cls(compose.folder, port, compose.variables, compose.command("postgres")[1:])

    def url(self, database="postgres", role=None, hosts=None):
        """For the superuser, or for one of the roles that the compose file has a password for."""
        user = f"tr_{role}" if role else "postgres"
        password = self._passwords[f"{(role or 'postgres').upper()}_PASSWORD"]
        return f"postgresql://{user}:{password}@{hosts or self.host}/{database}"

    def create(self):
        (password := self.folder / "password").write_text(self._password)
        password.chmod(0o644)
        self._run(
            *("initdb", "--no-sync", "--pgdata", self._data, "--username", "postgres"),
            *("--auth", "scram-sha-256", "--pwfile", password, "--encoding", "UTF8"),
        )
        self.start()

    def follow(self, primary):
        """Start as a standby. Any data from an earlier life is thrown away."""
        shutil.rmtree(self._data, ignore_errors=True)
        self._run(
            *("pg_basebackup", "--no-sync", "--pgdata", self._data, "--write-recovery-conf"),
            *("--checkpoint", "fast", "--dbname", primary.url()),
        )
        self.start()

    async def set(self, name, value):
        await sql(self.url(), f"ALTER SYSTEM SET {name} = '{value}'")
        await sql(self.url(), "SELECT pg_reload_conf()")
        await until(lambda: sql(self.url(), "SELECT WHERE current_setting($1) = $2", name, value))

    async def replicate_synchronously(self):
        await self.set("synchronous_standby_names", "*")
        await until(
            lambda: sql(self.url(), "SELECT FROM pg_stat_replication WHERE sync_state = 'sync'")
        )

    def promote(self):
        self._run("pg_ctl", "promote", "--pgdata", self._data)

    def freeze(self):
        """Every process stops, and every socket stays open, as when a machine hangs."""
        postmaster = int((self._data / "postmaster.pid").read_text().split()[0])
        os.kill(postmaster, signal.SIGSTOP)
        children = Path(f"/proc/{postmaster}/task/{postmaster}/children").read_text().split()
        self._frozen = [postmaster, *map(int, children)]
        self._signal_frozen(signal.SIGSTOP)

    def crash(self):
        """A frozen server is killed without waking."""
        if self._frozen:
            self._signal_frozen(signal.SIGKILL)
            self._frozen = []
            (self._data / "postmaster.pid").unlink()
        command = [self._program("pg_ctl"), "stop", "--mode", "immediate", "--pgdata", self._data]
        subprocess.run([*command, "--timeout", "5"], capture_output=True, **self._options)

    def start(self):
        options = [*self._server_options, "-p", str(self.port), "-h", "127.0.0.1", "-k", ""]
        self._run(
            *("pg_ctl", "start", "--pgdata", self._data, "--log", self.folder / "log"),
            *("--options", shlex.join(options)),
        )

    def _signal_frozen(self, number):
        for pid in self._frozen:
            with suppress(ProcessLookupError):
                os.kill(pid, number)

    def _run(self, name, *arguments):
        succeed(self._program(name), *arguments, **self._options)

    def _program(self, name):
        return self._binaries / name if self._binaries else program(name)


@asynccontextmanager
async def primary_and_standby():
    """The standby is synchronous."""
    with ExitStack() as stack:
        folder = stack.enter_context(reachable_folder())
        primary, standby = Postgres(folder, spare_port()), Postgres(folder, spare_port())
        stack.callback(standby.crash)
        stack.callback(primary.crash)
        primary.create()
        standby.follow(primary)
        await primary.replicate_synchronously()
        yield primary, standby


@contextmanager
def pgbouncer(postgres, port, databases):
    """In transaction mode, with so few sessions that clients keep getting each other's."""
    options = _as_nobody(folder := postgres.folder.with_name(f"pgbouncer-{port}"))
    (folder / "users").write_text('"postgres" "sesame"\n')
    lines = [
        "[databases]",
        *(f"{name} = host=127.0.0.1 port={postgres.port}" for name in databases),
        *("[pgbouncer]", "listen_addr = 127.0.0.1", f"listen_port = {port}", "unix_socket_dir ="),
        *("auth_type = scram-sha-256", "auth_file = users", "max_client_conn = 200"),
        *("pool_mode = transaction", "default_pool_size = 12", "server_round_robin = 1"),
    ]
    (folder / "pgbouncer.ini").write_text("\n".join(lines) + "\n")
    with subprocess.Popen([program("pgbouncer"), "--quiet", "pgbouncer.ini"], **options) as process:
        try:
            yield f"127.0.0.1:{port}"
        finally:
            process.kill()
