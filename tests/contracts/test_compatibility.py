import pytest

from tests.contracts import changes, stored, surface
from tests.support.commands import run_now
from tr_shared.events.base import EVENT_TYPES
from tr_shared.events.record import decode


def test_every_promise_in_the_snapshots_is_kept_and_every_new_one_is_recorded():
    before, now = stored.snapshots(), surface.current()
    broken = [each for name in before for each in changes.breaking(before[name], now.get(name, {}))]
    assert not broken, "These changes would break users' programs:\n" + "\n".join(broken)
    stale = [name for name in now if now[name] != before.get(name)]
    assert not stale, f"{stale} changed compatibly. Run `python -m tests.contracts` and commit."


@pytest.mark.parametrize("log", stored.logs(), ids=lambda log: log.name)
def test_a_log_from_an_earlier_release_decodes_replays_and_passes_the_audit(log):
    events = [decode(row["type"], row["schema_version"], row["data"]) for row in stored.rows(log)]
    report = run_now("audit", "--export", log, "--json").json()
    assert report["findings"] == []
    assert sum(report["events"].values()) == len(events)


def test_every_event_type_is_in_a_stored_log_in_its_present_version():
    kept = {
        (row["type"], row["schema_version"]) for log in stored.logs() for row in stored.rows(log)
    }
    missing = {(name, kind.schema_version) for name, kind in EVENT_TYPES.items()} - kept
    assert not missing, "Play these in every_event.py; run `python -m tests.contracts --new-log`."
