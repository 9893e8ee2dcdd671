"""When a congestion management settlement credit can be recorded for a participant.

`cmsc.py` works out the amount. Credits are recorded outside the clearing account.
"""

from collections.abc import Collection
from datetime import date

from pydantic import Field

from tr_settlement.domain.cmsc import Transaction, credit_for
from tr_shared import bounds
from tr_shared.events.settlement import CreditRecorded
from tr_shared.market_time import Day
from tr_shared.models import Body
from tr_shared.refusal import Invalid, Refusal
from tr_shared.rulebook import Rulebook


class NewCredits(Body):
    trading_day: Day = Field(examples=["2025-04-15"])
    transactions: tuple[Transaction, ...] = Field(min_length=1, max_length=bounds.PAGE_ITEMS)


def check_day(day: date, today: date, rulebook: Rulebook) -> None:
    """Credits cannot be recorded for a future day, or for a day of the day-ahead market.

    The day-ahead market began on the rulebook's `day_ahead_from` (2025-05-01 unless amended).
    """
    if day > today:
        raise Invalid("future_date", f"{day} has not come yet: today is {today}.")
    if day >= (ended := rulebook.day_ahead_from):
        detail = (
            f"These credits ended when the day-ahead market began on {ended}, so {day} has none."
        )
        raise Refusal("credits_ended", detail, ended=ended)


def record(
    participant: str,
    name: str,
    day: date,
    transaction: Transaction,
    recorded: Collection[str],
    rulebook: Rulebook,
) -> CreditRecorded:
    """Credit a transaction, at most once for each participant and trading day.

    `name` is the new credit's id. `recorded` holds the ids of the participant's transactions that
    are already credited for the day.
    """
    if transaction.id in recorded:
        detail = f"A transaction is credited once, and {transaction.id} already is for {day}."
        raise Refusal("already_credited", detail)
    return CreditRecorded.of(
        credit_for(transaction, rulebook),
        participant=participant,
        credit=name,
        trading_day=day,
        transaction_id=transaction.id,
        transaction=transaction.model_dump(mode="json"),
    )
