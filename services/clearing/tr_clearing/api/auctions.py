"""Routes for auctions and what they offer."""

from tr_clearing.commands import auctions, corrections, offers
from tr_clearing.domain.announcements import NewAuction
from tr_clearing.domain.corrections import TermsCorrection
from tr_clearing.domain.offers import NewOverride
from tr_clearing.queries import auctions as queries
from tr_clearing.schemas import AuctionDetail, AuctionRound, AuctionSummary
from tr_shared.auctions import AuctionName, RoundId
from tr_shared.http.call import Call
from tr_shared.http.paging import Cursor, PageSize
from tr_shared.models import Page
from tr_shared.paths import PathName
from tr_shared.roles import OPERATOR, PUBLIC
from tr_shared.routes import Router

router = Router("Auctions")


@router.post("/auctions", allow=OPERATOR, status=201)
async def announce_auction(call: Call, body: NewAuction) -> AuctionDetail:
    """Announce an auction. Its other dates follow from the days on which its windows open.

    An auction whose rounds were all cancelled can be announced again, with new round numbers.
    """
    return await call.write(auctions.announce, body)


@router.get("/auctions", allow=PUBLIC)
async def list_auctions(
    call: Call, cursor: Cursor = None, limit: PageSize = 100
) -> Page[AuctionSummary]:
    """Every auction, in order of name, with its schedule and the state of each round."""
    return await call.read(queries.summaries, cursor, limit)


@router.get("/auctions/{auction}", allow=PUBLIC)
async def get_auction(call: Call, auction: AuctionName) -> AuctionDetail:
    """An auction's schedule, rounds and offers, with the term that limits each offer."""
    return await call.read(queries.detail, auction)


@router.put("/auctions/{auction}", allow=OPERATOR)
async def correct_auction(call: Call, auction: AuctionName, body: TermsCorrection) -> AuctionDetail:
    """Correct an auction's terms, for the rounds that have not opened. The reason is public."""
    return await call.write(corrections.correct, auction, body)


@router.put("/auctions/{auction}/offers/{path}", allow=OPERATOR)
async def override_offer(
    call: Call, auction: AuctionName, path: PathName, body: NewOverride
) -> AuctionDetail:
    """Set the MW offered on a path, for the rounds that have not opened. The reason is public."""
    return await call.write(offers.override, auction, path, body)


@router.get("/rounds/{round}", allow=PUBLIC)
async def get_round(call: Call, round: RoundId) -> AuctionRound:
    """A round's window, state and offers and, once it is cleared, each path's MW and price."""
    return await call.read(queries.one_round, round)
