from datetime import date, datetime

import pytest

from tr_bids.domain import validity, windows
from tr_shared.business_days import BusinessDays
from tr_shared.events.bids import Gap
from tr_shared.market_time import EST
from tr_shared.refusal import Refusal
from tr_shared.rulebook import Rulebook

RULES = Rulebook()


def august(text):
    return datetime.fromisoformat(f"2025-08-{text}").replace(tzinfo=EST)


def window(opens="08T09:00", closes="11T17:00", number=1, **more):
    """By default, from a Friday to a Monday."""
    return windows.Window(
        round=f"LT_20251001-R{number}",
        opens_at=august(opens),
        closes_at=august(closes),
        deposits_due=date(2025, 7, 31),
        rulebook=RULES,
        **more,
    )


@pytest.mark.parametrize(
    ("downtime", "fault"),
    [
        ([], None),
        ([("08T09:00", "11T09:00")], None),
        ([("08T09:00", "11T09:01")], "7 h 59 min"),
        ([("08T09:00", "08T15:00"), ("08T10:00", "08T17:00"), ("08T11:00", "08T12:00")], None),
        ([("11T14:00", "11T15:00")], None),
        ([("11T14:59", "11T15:01")], "last 2 hours"),
        ([("11T17:00", "11T18:00")], None),
    ],
)
def test_a_round_needs_eight_business_hours_and_all_of_the_last_two(downtime, fault):
    gaps = [Gap(start=august(start), end=august(end)) for start, end in downtime]
    found = validity.shortfall(window(), gaps, RULES, BusinessDays())
    assert fault in found if fault else found is None


def move(now, closes, opens=None, of=None, others=()):
    wanted = windows.WindowMove(
        opens_at=opens and august(opens), closes_at=august(closes), reason="Test"
    )
    return windows.move(of or window(), wanted, others, august(now), RULES, BusinessDays())


def test_the_deposit_date_follows_the_opening_but_makes_no_timely_deposit_late():
    postponed = windows.evolve(window(), move("01T09:00", "28T17:00", opens="27T09:00"))
    assert move("01T10:00", "20T17:00", opens="19T09:00", of=postponed).deposits_due == date(
        2025, 8, 12
    )
    assert move("01T09:00", "20T17:00", opens="19T09:00").deposits_due == date(2025, 8, 12)
    assert move("01T09:00", "07T17:00", opens="06T09:00").deposits_due == date(2025, 7, 31)


def test_the_time_that_a_round_was_suspended_counts_as_downtime():
    moved = move("12T16:00", "12T17:00", of=window(stopped="suspended"))
    extended = windows.evolve(window(stopped="suspended"), moved)
    assert "last 2 hours" in validity.shortfall(extended, [], RULES, BusinessDays())


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        ({"now": "12T09:00", "closes": "13T17:00", "of": window(stopped="sealed")}, "round_over"),
        ({"now": "11T17:00", "closes": "13T17:00"}, "round_over"),
        ({"now": "08T10:00", "closes": "11T16:00"}, "window_opened"),
        ({"now": "08T10:00", "closes": "13T17:00", "opens": "12T09:00"}, "window_opened"),
        ({"now": "07T10:00", "closes": "11T17:00", "opens": "07T09:00"}, "window_out_of_order"),
        (
            {
                "now": "08T10:00",
                "closes": "14T09:00",
                "others": [window("14T09:00", "15T17:00", 2)],
            },
            "rounds_overlap",
        ),
    ],
)
def test_a_move_that_would_be_unfair_is_refused(arguments, code):
    with pytest.raises(Refusal) as refused:
        move(**arguments)
    assert refused.value.code == code
