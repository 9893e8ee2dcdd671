"""Whether a participant's deposits back its stakes in all rounds together.

A stake is the bids or the awards in one round. A deposit counts for a round if it came by the
round's deposit date and, if it is a letter of credit, lasts until the round's payment falls due.

The rule is that the stakes in any group of rounds must fit the limit given by the deposits that
count for at least one of those rounds. The order in which bids arrive makes no difference.

For example, the limit is $100,000 in one round, and a late deposit makes it $600,000 in a later
round. The first round can then hold $100,000, and the two rounds together can hold $600,000.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import date
from decimal import Decimal
from itertools import product
from typing import NamedTuple

from tr_shared.auctions import auction_of
from tr_shared.events.deposits import Limits
from tr_shared.money import ZERO, total


class Room(NamedTuple):
    """A limit, and the exposure that is held against it."""

    limit: Decimal
    exposure: Decimal

    @property
    def headroom(self) -> Decimal:
        return self.limit - self.exposure


def least_room(
    limits: Limits, stakes: Mapping[str, Decimal], deposits_due: Mapping[str, date], round_: str
) -> Room:
    """The tightest of the groups that include a round. `stakes` must have that round.

    Not every group needs testing. Among rounds for which the same letters of credit count, adding a
    round with an earlier deposit date adds a stake and no deposit, so it can only tighten a group.
    """
    alike: dict[date, list[str]] = defaultdict(list)
    for each in sorted(stakes, key=deposits_due.__getitem__):
        alike[_payment_due(limits, each)].append(each)
    choices = (
        [rounds[:count] for count in range(len(rounds) + 1)] for _, rounds in sorted(alike.items())
    )
    groups = ([each for rounds in choice for each in rounds] for choice in product(*choices))
    rooms = (
        Room(_joint_limit(limits, group, deposits_due), total(stakes[each] for each in group))
        for group in groups
        if round_ in group
    )
    return min(rooms, key=lambda room: room.headroom)


def is_backed(
    limits: Limits, stakes: Mapping[str, Decimal], deposits_due: Mapping[str, date]
) -> bool:
    return all(least_room(limits, stakes, deposits_due, each).headroom >= 0 for each in stakes)


def _payment_due(limits: Limits, round_: str) -> date:
    """When a round is paid for, or `date.max` if no letter with an expiry date lasts that long."""
    tier = limits.by_auction.get(auction_of(round_))
    return tier.payment_due if tier else date.max


def _joint_limit(limits: Limits, group: Iterable[str], deposits_due: Mapping[str, date]) -> Decimal:
    """The limit from the deposits that count for any round of a group, each counted once.

    The rounds come in order of payment. A round that is paid later counts no more letters of
    credit, so it adds only the deposits that came too late for the rounds before it.
    """
    limit, counted_through = ZERO, date.min
    for round_ in group:
        if (due := deposits_due[round_]) > counted_through:
            auction = auction_of(round_)
            limit += limits.for_round(due, auction) - limits.for_round(counted_through, auction)
            counted_through = due
    return limit
