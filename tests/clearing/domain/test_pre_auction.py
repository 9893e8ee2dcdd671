from tests.clearing.desk import PATH
from tr_clearing.domain.pre_auction import report


def test_a_report_lists_eighteen_months_of_clearing_prices(desk):
    desk.announce("ST_20240901", "2024-08-12", offers={PATH: 100})
    desk.sell_out("ST_20240901")
    desk.announce("ST_20260401", "2026-03-10", offers={PATH: 100})  # Reported on February 6.
    desk.announce("ST_20260501", "2026-04-07", offers={PATH: 100})  # And on March 6.
    assert report(desk.supply, desk.auction("ST_20260401")).priced_rounds == ("ST_20240901-R1",)
    assert report(desk.supply, desk.auction("ST_20260501")).priced_rounds == ()
