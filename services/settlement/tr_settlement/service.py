"""The settlement service, put together."""

from tr_settlement.tables import SCHEMA
from tr_shared.service import Service

SERVICE = Service(
    summary="Invoices, holdings, prices, payouts, statements and the clearing account.",
    schema=SCHEMA,
    routers=(),
)
