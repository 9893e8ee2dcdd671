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
    assert processes.run("audit", *at, postgres_bin=installed).returncode == 0
    assert list(data_dir.glob("binaries-*")) == []


def test_a_data_folder_of_another_version_is_refused_and_left_whole(data_dir, installed, stand_in):
    major = re.search(r"\d+", succeed(installed / "postgres", "--version"))[0]
    assert processes.run("migrate", "--data-dir", data_dir, postgres_bin=installed).returncode == 0
    line = refusal(data_dir, postgres_bin=stand_in("echo 'postgres (PostgreSQL) 99.1'"))
    assert f"has Postgres 99, but the data folder is from Postgres {major}." in line
    assert processes.run("migrate", "--data-dir", data_dir, postgres_bin=installed).returncode == 0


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


def test_missing_programs_are_named(data_dir, stand_in):
    (folder := stand_in("true")).joinpath("pg_ctl").unlink()
    assert f"cannot find pg_ctl in {folder}." in refusal(data_dir, postgres_bin=folder)


@pytest.mark.skipif(os.geteuid() != 0, reason="Only root runs Postgres as another user")
def test_programs_that_only_root_can_reach_are_refused(data_dir, stand_in):
    (folder := stand_in("true")).chmod(0o700)
    assert "the user nobody, who must reach it." in refusal(data_dir, postgres_bin=folder)
