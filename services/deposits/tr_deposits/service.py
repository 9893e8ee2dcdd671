"""The deposits service, put together."""

from tr_deposits.api import accounts, keys, participants, refunds
from tr_deposits.checks import CHECKS
from tr_deposits.commands.accounts import review_limits
from tr_deposits.reactions import REACTIONS
from tr_deposits.tables import LIMIT_REVIEWS, SCHEMA
from tr_shared.service import Service, Timer

SERVICE = Service(
    summary="Participants, API keys, deposits and bidding limits.",
    schema=SCHEMA,
    routers=(participants.router, keys.router, accounts.router, refunds.router),
    reactions=REACTIONS,
    timers=(Timer.of(LIMIT_REVIEWS, review_limits),),
    checks=CHECKS,
)
