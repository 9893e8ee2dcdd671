"""The machine's own Postgres on loopback, with passwords, as the compose file would run it."""

import os
import pwd
import shlex
import subprocess

from tests.deploy.programs import program, succeed


class Postgres:
    def __init__(self, compose, port):
        self.port = port
        self._compose = compose
        self._password = compose.environment("postgres")["POSTGRES_PASSWORD"]
        self._folder = compose.folder / f"postgres-{port}"
        self._data = self._folder / "data"
        self._folder.mkdir()
        self._options = {
            "cwd": self._folder,
            "env": {"PATH": os.defpath, "LC_ALL": "C", "PGPASSWORD": self._password},
        }
        if os.geteuid() == 0:  # Postgres refuses to run as root.
            nobody = pwd.getpwnam("nobody")
            os.chown(self._folder, nobody.pw_uid, nobody.pw_gid)
            self._options |= {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}

    def url(self, database="postgres", role=None):
        """For the superuser, or for one of the roles that the compose file has a password for."""
        user = f"tr_{role}" if role else "postgres"
        password = self._compose.variables[f"{(role or 'postgres').upper()}_PASSWORD"]
        return f"postgresql://{user}:{password}@127.0.0.1:{self.port}/{database}"

    def create(self):
        (password := self._folder / "password").write_text(self._password)
        password.chmod(0o644)
        self._run(
            *("initdb", "--no-sync", "--pgdata", self._data, "--username", "postgres"),
            *("--auth", "scram-sha-256", "--pwfile", password),
        )
        self._start()

    def follow(self, primary):
        self._run(
            *("pg_basebackup", "--no-sync", "--pgdata", self._data, "--write-recovery-conf"),
            *("--checkpoint", "fast", "--dbname", primary.url()),
        )
        self._start()

    def promote(self):
        self._run("pg_ctl", "promote", "--pgdata", self._data)

    def crash(self):
        command = [program("pg_ctl"), "stop", "--mode", "immediate", "--pgdata", self._data]
        subprocess.run(command, capture_output=True, **self._options)

    def _start(self):
        options = self._compose.command("postgres")[1:]
        options += ["-p", str(self.port), "-h", "127.0.0.1", "-k", ""]
        self._run(
            *("pg_ctl", "start", "--pgdata", self._data, "--log", self._folder / "log"),
            *("--options", shlex.join(options)),
        )

    def _run(self, name, *arguments):
        succeed(program(name), *arguments, **self._options)
