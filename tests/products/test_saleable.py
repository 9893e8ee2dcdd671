"""Rounds whose periods overlap draw on the same rights."""

from datetime import date

from tr_bids.domain.resale import HolderRights, answer
from tr_settlement.domain import frozen_rights, resale
from tr_settlement.domain.holdings import Holding, SoldPart
from tr_settlement.domain.purchases import Purchase
from tr_shared.events.clearing import RightsAwarded, Sale
from tr_shared.events.resale import ConsentRequest
from tr_shared.events.settlement import PurchaseLine

YEAR, MARCH = "LT_20260101", "ST_20260301"
AUCTIONS = [resale.ResaleAuction(auction=each, rounds=[f"{each}-R1"]) for each in (YEAR, MARCH)]


def holding(auction, mw, start, end, **more):
    name = {"holding": f"{auction}-ON-NY", "auction": auction, "kind": "rights"}
    return Holding(participant="H", path="ON-NY", mw=mw, start=start, end=end, **name, **more)


HELD = [
    holding("LT_20250701", 30, date(2025, 7, 1), date(2026, 6, 30)),
    holding("LT_20260401", 20, date(2026, 4, 1), date(2027, 3, 31)),
]


def test_mw_offered_in_one_round_cannot_be_offered_in_another_that_shares_a_month():
    counted = resale.count("H", HELD, AUCTIONS)
    rights = HolderRights(counted, {(f"{MARCH}-R1", "ON-NY"): 25})
    assert rights.saleable_mw("ON-NY", f"{YEAR}-R1") == 20
    assert rights.free_mw("ON-NY", f"{YEAR}-R1") == 30 - 25
    assert rights.free_mw("ON-NY", f"{MARCH}-R1") == 30


def test_an_assignment_must_leave_enough_for_all_rounds_together():
    asked = resale.count("H", HELD, AUCTIONS).but(
        request=ConsentRequest(assignment="A", path="ON-NY")
    )
    for in_march, consented in ((20, True), (21, False)):
        offers = {(f"{YEAR}-R1", "ON-NY"): 10, (f"{MARCH}-R1", "ON-NY"): in_march}
        assert answer(asked, HolderRights(asked, offers)).consented == consented


def test_a_sale_is_cut_from_the_holdings_that_end_first_and_never_from_more_than_is_held():
    def sold(mw):
        sales = [Sale(path="ON-NY", mw=mw, price=1, amount=mw)]
        result = RightsAwarded(
            round=f"{YEAR}-R1", participant="H", awards=(), amount=0, sales=sales
        )
        return resale.sold("H", YEAR, [result], HELD, date(2025, 11, 20))

    cuts = [(each.start.month, each.holding[:11], each.mw) for each in sold(20).cuts]
    assert cuts == [(m, "LT_20250701" if m <= 6 else "LT_20260401", 20) for m in range(1, 13)]
    assert sold(21) is None


def test_resold_mw_are_revoked_in_every_month_but_their_own():
    sold = [SoldPart(auction=MARCH, mw=12, start=date(2026, 3, 1), end=date(2026, 3, 31))]
    lines = [PurchaseLine(round="LT_20250701-R1", path="ON-NY", mw=30, price=1, amount=30)]
    purchase = Purchase.model_construct(auction="LT_20250701", lines=lines)
    revoked = frozen_rights.mw_to_revoke(purchase, [HELD[0].but(sold=sold)])
    assert revoked.throughout == {"ON-NY": 18}
    assert list(revoked.further_by_month.values()) == [{"ON-NY": 12}] * 11
    assert "2026-03" not in revoked.further_by_month
