"""The clearing rules with no database. Each event is audited as it is applied."""

from datetime import UTC, date, datetime

from tr_clearing.checks import CHECKS
from tr_clearing.domain import announcements, offers, path_limits, paths, results
from tr_clearing.domain.auction_clearing import clear
from tr_clearing.domain.quantities import Supply
from tr_clearing.domain.restrictions import NewRestriction
from tr_clearing.domain.settings import NewAmendment, amend
from tr_clearing.tables import AUCTIONS, BALANCES, PATHS, RESTRICTIONS, SCHEMA
from tr_shared import editions
from tr_shared.events import clearing as events
from tr_shared.events.bids import Bid, BookSealed, Signature, Step
from tr_shared.events.settlement import DefaultDeclared, MonthBalanced, PathBalance
from tr_shared.market_time import at
from tr_shared.paths import DEFAULT_ZONES
from tr_shared.rulebook import Rulebook
from tr_shared.store.replay import Replay

PATH = "MICH-ON"
RICH, POOR = 25_000_000, 15_000_000
"""Balances of the clearing account, on either side of its threshold."""


class Desk:
    def __init__(self, today=date(2024, 7, 2)):
        self.state = Replay(SCHEMA)
        self.state.now, self.state.edition = at(today), editions.CURRENT
        self.apply(
            events.MarketOpened(
                sandbox=True, clock_offset_microseconds=0, rulebook=Rulebook(), zones=DEFAULT_ZONES
            )
        )

    @property
    def supply(self):
        state = self.state
        auctions, restrictions = state.under(AUCTIONS, ""), state.under(RESTRICTIONS, "")
        return Supply(state.now, state.market, auctions, state.rows(PATHS), restrictions)

    def faults(self, event):
        check = CHECKS.get(type(event))
        return list(check(self.state, event)) if check else []

    def apply(self, *happened):
        for event in happened:
            assert self.faults(event) == []
            self.state.apply(event)

    def auction(self, name):
        return self.state.rows(AUCTIONS)[name]

    def amend(self, effective_on=None, **changes):
        today = self.state.now.date()
        wanted = NewAmendment(effective_on=effective_on or today, changes=changes, reason="Review")
        self.apply(amend(self.state.market, wanted, self.state.now))

    def define(self, atc, path=PATH, **more):
        wanted = paths.Capability(**{"summer_atc_mw": atc, "winter_atc_mw": atc} | more)
        supply = self.supply
        self.apply(*paths.define(path, supply.paths.get(path), wanted, supply.committed_mw()[path]))

    def reset(self, month, mw, path=PATH):
        wanted = paths.LimitReset(month=month, limit_mw=mw, reason="Review")
        self.apply(paths.reset_limit(self.supply.paths[path], wanted))

    def restrict(self, kind, atc, start, end=None, path=PATH, name=None):
        wanted = NewRestriction(kind=kind, atc_mw=atc, start=start, end=end)
        name = name or f"X{len(self.supply.restrictions)}"
        self.apply(events.RestrictionRecorded.of(wanted, path=path, restriction_id=name))

    def balance(self, month, net=0, account=RICH, revenue=0, version=1, dead_band=0, path=PATH):
        amounts = {
            name: 0 for name, field in PathBalance.model_fields.items() if field.is_required()
        }
        amounts |= {"path": path, "net_balance": net, "dead_band": dead_band}
        self.state.cause = MonthBalanced(
            month=month,
            version=version,
            account_balance=account,
            net_revenue=revenue,
            paths=[PathBalance(**amounts)],
        )
        self.apply(self.state.cause)
        known = self.state.rows(BALANCES), self.state.under(PATHS, "")
        self.apply(*path_limits.moves_after_balance(month, *known, self.state.rulebook))

    def limit(self, month, path=PATH):
        return path_limits.limit_mw(self.supply.paths[path], month, self.state.rulebook)

    def announce(self, name, *opens, **more):
        wanted = announcements.NewAuction(auction=name, opens=opens, **more)
        self.apply(announcements.announce(self.supply, wanted))

    def override(self, name, mw, path=PATH):
        wanted = offers.NewOverride(mw=mw, reason="Study")
        self.apply(offers.override(self.supply, self.auction(name), path, wanted))

    def outlook(self, name):
        return offers.outlook(self.supply, self.auction(name))[0]

    def open(self, name):
        """Fix the offers of the auction's next round. Returns the MW on its first path."""
        auction = self.auction(name)
        self.state.now = auction.current.opens_at
        offered = offers.offer(self.supply, auction, auction.current)
        self.apply(offered)
        return offered.offers[0].mw

    def seal(self, name, bids, path=PATH):
        """`bids` has (MW, price) by participant. Returns the result, not yet applied."""
        auction = self.auction(name)
        round_ = auction.current
        self.state.now = max(self.state.now, round_.closes_at)
        stamp = {"submitted_at": datetime(2024, 1, 1, tzinfo=UTC), "sequence": 1, "salt": ""}
        book = BookSealed(
            round=round_.round,
            closed_at=round_.closes_at,
            bids=[
                Bid(participant=who, path=path, steps=[Step(mw=mw, price=price)], **stamp)
                for who, (mw, price) in bids.items()
            ],
            size=len(bids),
            root="ab",
            signature=Signature(public_key="", value=""),
        )
        self.apply(book, events.RoundClosed.of(book, accepted_at=None))
        terms = results.terms_of(auction, round_.offered)
        return results.cleared(book.round, book.root, terms, clear(terms, book.bids))

    def sell(self, name, mw, path=PATH):
        cleared = self.seal(name, {"MAPLE": (mw, 10)} if mw else {}, path)
        self.apply(cleared, *(results.awarded(cleared, who) for who in cleared.awards))
        if completed := self.completion(name):
            self.apply(completed)

    def sell_out(self, name, path=PATH):
        offered = []
        while self.auction(name).current:
            offered.append(self.open(name))
            self.sell(name, offered[-1], path)
        return offered

    def completion(self, name):
        return results.completion(self.auction(name), self.state.market)

    def default(self, name, mw):
        self.state.cause = DefaultDeclared(
            participant="MAPLE", auction=name, paid=0, revoked_mw={PATH: mw}, reason="Unpaid"
        )
        self.apply(events.RightsReturned.of(self.state.cause))
