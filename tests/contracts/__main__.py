"""Write the snapshots of the API, the events, the commands and the client afresh."""

import argparse
import asyncio
import sys

from tests.contracts import changes, every_event, stored, surface
from tests.support import commands, databases
from tr_shared import logs


def _store_log():
    logs.configure("error")
    folder = stored.next_log()
    with databases.new_cluster() as cluster:
        template = asyncio.run(databases.create_migrated_template(cluster))
        url = cluster.url(every_event.played(cluster, template).database)
        exported = commands.run_now("export", folder, database_url=url)
    print(exported.out + exported.err, end="")
    return exported.code


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.contracts", description=__doc__)
    parser.add_argument(
        "--new-log", action="store_true", help="also store a log of every event, beside the others"
    )
    options, current = parser.parse_args(), surface.current()
    broken = [
        f"{name}: {change}"
        for name, old in stored.snapshots().items()
        for change in changes.breaking(old, current.get(name, {}))
    ]
    for change in broken:
        print(change)
    if broken:
        print("Nothing was written. Undo these breaking changes.")
        return 1
    stored.save_snapshots(current)
    print(f"Wrote {len(current)} snapshots to {stored.SNAPSHOTS}.")
    return _store_log() if options.new_log else 0


if __name__ == "__main__":
    sys.exit(main())
