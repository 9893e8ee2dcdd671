"""The embedded Postgres, run from the programs that `TRMARKET_POSTGRES_BIN` names."""

import os
import re
from pathlib import Path

import pytest

from tests.deploy.programs import program, succeed
from tests.support import databases, processes


@pytest.fixture
def installed():
    """The folder of the machine's own Postgres programs."""
    return Path(program("initdb")).resolve().parent


@pytest.fixture
def stand_in():
    """Makes a folder whose four programs all run one line of shell."""
    with databases.reachable_folder() as folder:

        def make(line):
            for name in ("initdb", "pg_ctl", "pg_isready", "postgres"):
                (folder / name).write_text(f"#!/bin/sh\n{line}\n")
                (folder / name).chmod(0o755)
            return folder

        yield make


def refusal(data_dir, **settings):
    done = processes.run("migrate", "--data-dir", data_dir, **settings)
    assert done.returncode != 0
    (line,) = done.stderr.splitlines()
    return line


async def test_a_market_runs_on_the_chosen_programs(data_dir, tmp_path, installed):
    at = ("--data-dir", data_dir)
    server = processes.Server(tmp_path / "serve.log", *at, "--sandbox", postgres_bin=installed)
    async with processes.served_market(server) as market:
        await market.join("A", cash=100)
    started = (data_dir / "postgres" / "postmaster.opts").read_text()
    assert started.startswith(f"{installed / 'postgres'} ")
    assert processes.run("audit", *at).returncode == 0
    assert (data_dir / "postgres" / "postmaster.opts").read_text().split()[0] == started.split()[0]
    assert list(data_dir.glob("binaries-*")) == []


def test_remembered_programs_that_are_gone_are_not_replaced_by_the_wheels(data_dir, installed):
    with databases.reachable_folder() as links:
        for each in installed.iterdir():
            (links / each.name).symlink_to(each)
        assert processes.run("migrate", "--data-dir", data_dir, postgres_bin=links).returncode == 0
    assert f"{data_dir / 'postgres-bin'}: cannot find postgres, " in refusal(data_dir)
    assert processes.run("migrate", "--data-dir", data_dir, postgres_bin=installed).returncode == 0
    assert processes.run("migrate", "--data-dir", data_dir).returncode == 0


def test_a_tilde_means_the_home_folder(data_dir):
    line = refusal(data_dir, postgres_bin="~/no-such-programs")
    assert f" in {Path.home().resolve() / 'no-such-programs'}." in line


def test_a_database_url_outranks_the_programs_with_a_warning():
    done = processes.run("migrate", database_url="mysql://127.0.0.1/market", postgres_bin="/none")
    assert "TRMARKET_POSTGRES_BIN is not used, because a database URL is set." in done.stderr


def test_a_data_folder_of_another_version_is_refused_and_left_whole(data_dir, installed, stand_in):
    major = re.search(r"\d+", succeed(installed / "postgres", "--version"))[0]
    assert processes.run("migrate", "--data-dir", data_dir, postgres_bin=installed).returncode == 0
    line = refusal(data_dir, postgres_bin=stand_in("echo 'postgres (PostgreSQL) 99.1'"))
    assert f"has Postgres 99, but the data folder is from Postgres {major}." in line
    assert processes.run("migrate", "--data-dir", data_dir).returncode == 0


def test_a_data_folder_that_the_wheel_cannot_open_names_the_setting(data_dir):
    (data_dir / "postgres").mkdir(parents=True)
    (data_dir / "postgres" / "PG_VERSION").write_text("17\n")
    assert "Set TRMARKET_POSTGRES_BIN to the programs of Postgres 17." in refusal(data_dir)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("echo 'postgres (PostgreSQL) 14.12'", "has Postgres 14. Use 15 or later."),
        ("echo 'libicu is missing' >&2; exit 127", "postgres: libicu is missing."),
        ("true", "postgres: It gave no version."),
    ],
)
def test_programs_that_cannot_serve_make_no_database(data_dir, stand_in, line, cause):
    assert refusal(data_dir, postgres_bin=stand_in(line)).endswith(cause)
    assert not (data_dir / "postgres").exists()


@pytest.mark.parametrize(
    ("text", "mode", "cause"),
    [
        ("", 0o755, "initdb: Exec format error."),
        ("#!/bin/sh\n", 0o644, "initdb: Permission denied."),
        ("#!/bin/sh\necho '(PostgreSQL) 18.1'\n", 0o755, "postgres 15, initdb 18, pg_ctl 15"),
    ],
)
def test_one_faulty_program_is_enough_for_a_refusal(data_dir, stand_in, text, mode, cause):
    folder = stand_in("echo '(PostgreSQL) 15.4'")
    (folder / "initdb").write_text(text)
    (folder / "initdb").chmod(mode)
    line = refusal(data_dir, postgres_bin=folder)
    assert cause in line
    assert "nobody" not in line
    assert list(data_dir.glob("postgres*")) == []


def test_missing_programs_are_named(data_dir, stand_in):
    (folder := stand_in("true")).joinpath("pg_ctl").unlink()
    assert f"cannot find pg_ctl in {folder}." in refusal(data_dir, postgres_bin=folder)


@pytest.mark.skipif(os.geteuid() != 0, reason="Only root runs Postgres as another user")
def test_programs_that_only_root_can_reach_are_refused(data_dir, stand_in):
    (folder := stand_in("true")).chmod(0o700)
    assert "the user nobody, who must reach it." in refusal(data_dir, postgres_bin=folder)
