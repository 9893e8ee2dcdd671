"""Embedded Postgres: a server with its data in one folder, and a private socket."""

import fcntl
import os
import pwd
import shutil
import socket
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import quote

from tr_shared.refusal import Invalid, Refusal
from trmarket._host import postgres_programs

NEW_MAJOR = "18"
_USER = "trmarket"
_SOCKET_PORT = 5432
"""Only a part of the private socket's name."""
_WHO_MAY_CONNECT = """local all all trust
local replication all trust
host all tr_dashboard 127.0.0.1/32 scram-sha-256
"""
_OPTIONS = "-c max_connections=300 -c max_wal_size=2GB -c timezone=UTC"


def default_data_dir() -> Path:
    if os.geteuid() == 0:
        return Path("/var/lib/trmarket")  # The user `nobody` cannot reach root's home.
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share") / "trmarket"


def make_reachable_folder(folder: Path) -> None:
    """Create what is missing of a path. Folders that were there keep their permissions."""
    if not folder.is_dir():
        make_reachable_folder(folder.parent)
        with suppress(FileExistsError):
            folder.mkdir()
            folder.chmod(0o711 if os.geteuid() == 0 else 0o700)


class Cluster:
    """`programs` is the folder of the Postgres programs to use instead of the wheel's."""

    def __init__(self, data_dir: Path, programs: Path | None = None) -> None:
        # `Path.expanduser` would raise for an unknown user, where a refusal should follow.
        self._programs = programs and Path(os.path.expanduser(programs)).resolve()  # noqa: PTH111
        self.data_dir = data_dir.resolve()
        self.pgdata = self.data_dir / "postgres"
        # Postgres refuses to run as root.
        self._owner = pwd.getpwnam("nobody") if os.geteuid() == 0 else None
        self._socket_dir: Path | None = None
        self._port = _SOCKET_PORT

    @property
    def dashboard_port(self) -> int | None:
        """The port on loopback at which dashboards can connect, from the next start on."""
        file = self.data_dir / "dashboard-port"
        return int(file.read_text()) if file.exists() else None

    @dashboard_port.setter
    def dashboard_port(self, port: int | None) -> None:
        file = self.data_dir / "dashboard-port"
        if port is None:
            file.unlink(missing_ok=True)
        else:
            file.write_text(str(port))

    def url(self, database: str = "postgres") -> str:
        """It names the port, or `PGPORT` in the environment would choose one."""
        folder = quote(str(self._socket_dir))
        return f"postgresql://{_USER}@/{database}?host={folder}&port={self._port}"

    def start(self) -> None:
        """Create the cluster if need be, and start it unless it is running."""
        if self._run("test", "-x", self.data_dir).returncode:
            raise Invalid(
                "data_dir_unreachable",
                f"As root, Postgres runs as the user nobody, who cannot reach {self.data_dir}. "
                "Choose a --data-dir whose folders all let others through, such as under /srv.",
            )
        self._programs = postgres_programs.chosen(
            self._programs, self.data_dir, self._data_major(), self._run
        )
        if not self.pgdata.exists():
            self._create()
        if self._pg_ctl("status").returncode == 0:
            port, folder = (self.pgdata / "postmaster.pid").read_text().splitlines()[3:5]
            self._port, self._socket_dir = int(port), Path(folder)
            if self._run(self._binary("pg_isready"), "-d", self.url()).returncode in (0, 1):
                return
        if self._socket_dir is None or not self._socket_dir.exists():
            # Not in the data folder: a socket's path can have only about 100 characters.
            self._socket_dir = self._hand_over(
                Path(tempfile.mkdtemp(prefix="trmarket-", dir="/tmp"))
            )
        log = self.pgdata / "server.log"
        options = f"{_OPTIONS} {self._listening()} -k {self._socket_dir}"
        if self._pg_ctl("start", "--log", log, "--options", options).returncode:
            tail = "\n".join(log.read_text(errors="replace").splitlines()[-5:])
            raise Refusal("postgres_failed", f"Postgres did not start. {log} ends:\n{tail}")

    def stop(self) -> None:
        self._pg_ctl("stop", "--mode", "fast")
        if self._socket_dir:
            shutil.rmtree(self._socket_dir, ignore_errors=True)

    def crash(self) -> None:
        """Stop with no checkpoint, as a power cut would. `start` then recovers from the WAL."""
        self._pg_ctl("stop", "--mode", "immediate")

    def _listening(self) -> str:
        """The options for a start. Over TCP only the dashboards' role gets in, by password."""
        self._port = self.dashboard_port or _SOCKET_PORT
        if self.dashboard_port is None:
            return "-c listen_addresses="
        try:
            socket.create_server(("127.0.0.1", self._port)).close()
        except OSError as error:
            raise Invalid(
                "cannot_listen",
                f"Cannot listen for dashboards on port {self._port}: {error.strerror}. Run "
                "`trmarket dashboard-access` with another --port, or with --off.",
            ) from None
        (self.pgdata / "pg_hba.conf").write_text(_WHO_MAY_CONNECT)
        return f"-c listen_addresses=127.0.0.1 -p {self._port}"

    def _create(self) -> None:
        draft = self.data_dir / "postgres.new"
        shutil.rmtree(draft, ignore_errors=True)
        draft.mkdir(mode=0o700)
        made = self._run(
            *(self._binary("initdb"), "--pgdata", self._hand_over(draft), "--username", _USER),
            *("--auth", "trust", "--encoding", "UTF8", "--locale", "C"),
        )
        if made.returncode:
            raise Refusal("postgres_failed", f"initdb failed: {made.stderr.strip()}")
        draft.rename(self.pgdata)

    def _data_major(self) -> str | None:
        recorded = self.pgdata / "PG_VERSION"
        return recorded.read_text().strip() if recorded.exists() else None

    def _binary(self, name: str) -> Path:
        """Of the major version that the data records."""
        folder = self._programs or postgres_programs.in_wheel(
            self._data_major() or NEW_MAJOR, copied_to=self.data_dir if self._owner else None
        )
        return folder / name

    def _pg_ctl(self, *arguments: str | Path) -> subprocess.CompletedProcess[str]:
        return self._run(self._binary("pg_ctl"), "--pgdata", self.pgdata, "--wait", *arguments)

    def _run(self, *command: str | Path) -> subprocess.CompletedProcess[str]:
        owner = self._owner
        return subprocess.run(
            command,
            capture_output=True,
            stdin=subprocess.DEVNULL,
            text=True,
            errors="replace",
            cwd="/",
            env={"PATH": os.defpath, "LC_ALL": "C", "TZ": "UTC"},
            user=owner.pw_uid if owner else None,
            group=owner.pw_gid if owner else None,
            extra_groups=[] if owner else None,
            start_new_session=True,  # Ctrl-C is for trmarket, which stops Postgres last.
        )

    def _hand_over(self, folder: Path) -> Path:
        if self._owner:
            os.chown(folder, self._owner.pw_uid, self._owner.pw_gid)
        return folder


@contextmanager
def running(data_dir: Path, programs: Path | None = None) -> Iterator[Cluster]:
    """Several processes can share a cluster. The first in starts it, and the last out stops it."""
    cluster = Cluster(data_dir, programs)
    try:
        make_reachable_folder(cluster.data_dir)
        users = (cluster.data_dir / "users.lock").open("a")
    except OSError as error:
        raise Invalid("bad_data_dir", f"Cannot use {data_dir}: {error.strerror}.") from None
    with users:
        with _turn(cluster.data_dir):
            fcntl.flock(users, fcntl.LOCK_SH)
            cluster.start()
        try:
            yield cluster
        finally:
            with _turn(cluster.data_dir), suppress(BlockingIOError):
                fcntl.flock(users, fcntl.LOCK_UN)
                fcntl.flock(users, fcntl.LOCK_EX | fcntl.LOCK_NB)
                cluster.stop()
                fcntl.flock(users, fcntl.LOCK_UN)


@contextmanager
def _turn(data_dir: Path) -> Iterator[None]:
    with (data_dir / "start.lock").open("a") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield
