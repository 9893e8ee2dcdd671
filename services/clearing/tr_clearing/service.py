"""The clearing service, put together."""

from tr_clearing.api import clock
from tr_clearing.commands.clock import open_market
from tr_clearing.tables import SCHEMA
from tr_shared.service import Service

SERVICE = Service(
    summary="The rulebook, the calendar, quantities, clearing and auction reports.",
    schema=SCHEMA,
    routers=(clock.router,),
    on_start=open_market,
)
