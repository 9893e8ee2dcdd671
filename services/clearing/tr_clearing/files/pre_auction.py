"""The pre-auction report as spreadsheet rows, and as XML with IESO's element names."""

from typing import Any

from tr_clearing.domain.calendar import is_long_term
from tr_clearing.schemas import OfferRow, PreAuctionReport
from tr_shared.auctions import round_id
from tr_shared.events.clearing import ReportedOffer
from tr_shared.files.exports import to_report_xml


def rows(report: PreAuctionReport) -> list[OfferRow]:
    return [
        OfferRow.of(
            offer,
            round=round_id(report.auction, number),
            version=report.version,
            start=report.start,
            end=report.end,
            offered_mw=mw,
            auction_mw=offer.mw,
            expected_atc_mw=_expected_atc_mw(offer),
            restriction_ids="; ".join(offer.restriction_ids),
        )
        for offer in report.offers
        for number, mw in enumerate(offer.round_mw, 1)
    ]


def xml(report: PreAuctionReport) -> bytes:
    long_term = is_long_term(report.auction)
    body = {
        "ValidityPeriodStart": report.start,
        "ValidityPeriodEnd": report.end,
        "Path": [_elements(offer, long_term) for offer in report.offers],
    }
    kind = f"TRAPreauctionTTC{report.auction[:2]}"
    title = f"Pre-auction report, {'long' if long_term else 'short'}-term transmission rights"
    return to_report_xml(kind, title, report.published_at, body, report.version)


def _elements(offer: ReportedOffer, long_term: bool) -> dict[str, Any]:
    expected = _expected_atc_mw(offer)
    offered = {f"TROfferedRound{number}": mw for number, mw in enumerate(offer.round_mw, 1)}
    if offer.override_mw is None:
        available = _lowest(expected, offer.limit_mw)
    else:
        available = _lowest(offer.seasonal_atc_mw, offer.sold_mw + offer.override_mw)
    notes = [f"Limited by {offer.limited_by.replace('_', ' ')}", offer.override_reason]
    return {
        "PathName": offer.path,
        "ExpectedATC": expected,
        "FinancialUpperLimit": offer.limit_mw,
        **({"BaseQuantity": offer.base_mw} if long_term else {}),
        "TotalTRAvailable": available,
        "TotalTRSold": offer.sold_mw,
        **(offered if long_term else {"TROffered": offer.round_mw[0]}),
        "OutageIds": "; ".join(offer.restriction_ids),
        "Notes": "; ".join(filter(None, notes)),
    }


def _expected_atc_mw(offer: ReportedOffer) -> int | None:
    return _lowest(offer.seasonal_atc_mw, offer.outage_atc_mw, offer.constraint_atc_mw)


def _lowest(*terms: int | None) -> int | None:
    return min((mw for mw in terms if mw is not None), default=None)
