"""The service's tables, and the events that each is folded from."""

from pathlib import Path

from tr_settlement.domain import (
    assignments,
    billing,
    day_terms,
    disagreements,
    frozen_rights,
    holdings,
    invoices,
    ledger,
    loads,
    outages,
    payouts,
    priced_months,
    purchases,
    rates,
    readings,
    resale,
    returns,
    statements,
)
from tr_shared.events import clearing, settlement as own
from tr_shared.store import bank_references
from tr_shared.store.schema import Schema
from tr_shared.store.tables import Events, Table

AWARDS = Table("awards", clearing.RightsAwarded)
AWARDS.keep(clearing.RightsAwarded, "{participant}/{round}")

SALES = Table("sales", returns.Sale)
SALES.update_many(clearing.RightsAwarded, returns.sale_keys, returns.evolve_sale)

COMPLETIONS = Table("completions", clearing.AuctionCompleted)
COMPLETIONS.keep(clearing.AuctionCompleted, "{auction}")

DEAD_BANDS = Table("dead_bands", clearing.DeadBandSet)
DEAD_BANDS.keep(clearing.DeadBandSet, "{path}")

PURCHASES = Table("purchases", purchases.Purchase, indexes=("auction",), timed=True)
PURCHASES.create(own.PurchaseOpened, "{participant}/{auction}", purchases.Purchase.of)
PURCHASES.update_many(purchases.PurchaseEvent, purchases.keys, purchases.evolve)

INVOICES = Table("invoices", invoices.Invoice, indexes=("status", "auction", "subject"), timed=True)
INVOICES.create(own.InvoiceIssued, "{participant}/{invoice}", invoices.issued)
INVOICES.update(invoices.InvoiceEvent, "{participant}/{invoice}", invoices.evolve)
INVOICES.upsert(own.DefaultDeclared, "{participant}/{auction}", invoices.defaulted)

HOLDINGS = Table("holdings", holdings.Holding, indexes=("participant",))
HOLDINGS.update_many(holdings.HoldingEvent, holdings.keys, holdings.evolve)

HELD_PERIODS = Table("held_periods", holdings.HeldPeriod)
HELD_PERIODS.update_many(own.RightsIssued, holdings.period_keys, holdings.evolve_period)

ASSIGNMENTS = Table(
    "assignments", assignments.Assignment, indexes=("assignment", "side", "status"), timed=True
)
ASSIGNMENTS.create(assignments.AssignmentEvent, "{participant}/{assignment}", assignments.evolve)
ASSIGNMENTS.update(own.AssignmentConsented, "{participant}/{assignment}", assignments.consented)

RESALE_AUCTIONS = Table("resale_auctions", resale.ResaleAuction, indexes=("is_under_way",))
RESALE_AUCTIONS.update_many(resale.ResaleEvent, resale.keys, resale.evolve)

SALEABLE_RIGHTS = Table("saleable_rights", own.SaleableRightsCounted)
SALEABLE_RIGHTS.keep(own.SaleableRightsCounted, "{participant}")

FILES = Table("files", own.FileLoaded)
FILES.keep(own.FileLoaded, "{kind}/{sha256}")
FILES.upsert(own.LoadWithdrawn, "{kind}/{sha256}", loads.file_after_withdrawal)


def _readings_table(name: str, events: Events) -> Table[readings.DayReadings]:
    def keys(event: readings.LoadReference) -> list[str]:
        return [str(event.day)] if event.readings == name else []

    table = Table(name, readings.DayReadings)
    table.upsert(events, "{day}", readings.evolve)
    table.update_many(
        readings.LoadReference, keys, lambda _, day, event: readings.evolve(day, event)
    )
    return table


PRICES = _readings_table("prices", own.PricesLoaded | readings.FailureEvent)
FLOWS = _readings_table("flows", own.FlowsLoaded)
CAPABILITY = _readings_table("capability", own.CapabilityLoaded)

OUTAGES = Table("outages", outages.Outage, indexes=("path", "last_day"))
OUTAGES.create(outages.OutageEvent, "{outage}", outages.evolve)

HOURLY_RATES = Table("hourly_rates", own.DaySettled)
HOURLY_RATES.keep(own.DaySettled, "{day}")
HOURLY_RATES.update(own.DayTermsCorrected, "{day}", day_terms.corrected)

DAILY_RATES = Table("daily_rates", rates.DayRates)
DAILY_RATES.create(own.DaySettled, "{day}", rates.day_totals)

PRICED_MONTHS = Table("priced_months", priced_months.PricedMonth)
PRICED_MONTHS.update_many(own.DaySettled, priced_months.keys, priced_months.evolve)

RENTS = Table("rents", own.RentsBooked)
RENTS.keep(own.RentsBooked, "{day}")

ACCRUALS = Table("accruals", payouts.Accrual)
ACCRUALS.upsert(own.PayoutsAccrued, "{month}/{participant}", payouts.evolve)

BILLING_KEY = "billing"
BILLING = Table("billing", billing.PayoutCalendar, timed=True)
BILLING.create(own.BillingScheduled, BILLING_KEY, billing.PayoutCalendar.of)

STATEMENTS = Table("statements", statements.StatementSummary, indexes=("subject", "stage"))
STATEMENTS.create(own.StatementIssued, "{participant}/{statement}", statements.summary)

STATED_DAYS = Table("stated_days", statements.StatedDay)
STATED_DAYS.update_many(own.StatementIssued, statements.stated_keys, statements.evolve)

UNBILLED = Table("unbilled", billing.Unbilled)
UNBILLED.update_many(billing.UnbilledEvent, billing.unbilled_keys, billing.evolve)

_NOTICE = "{participant}/{disagreement}"
DISAGREEMENTS = Table("disagreements", disagreements.Disagreement, indexes=("status",))
DISAGREEMENTS.create(own.DisagreementFiled, _NOTICE, disagreements.Disagreement.of)
DISAGREEMENTS.update(own.DisagreementResolved, _NOTICE, disagreements.resolved)
DISAGREEMENTS.update(own.RulingWithdrawn, _NOTICE, disagreements.reopened)

LEDGER = Table("ledger", ledger.MonthLedger)
LEDGER.upsert(ledger.MoneyEvent, "{month}", ledger.evolve)

RESETS = Table("resets", own.PathSumsReset)
RESETS.keep(own.PathSumsReset, "{month}/{path}")

MONTHS = Table("months", own.MonthBalanced)
MONTHS.keep(own.MonthBalanced, "{month}")

CREDITS = Table("credits", own.CreditRecorded)
CREDITS.keep(own.CreditRecorded, "{participant}/{trading_day}/{credit}")
CREDITS.delete(own.CreditWithdrawn, "{participant}/{trading_day}/{credit}")

WITHDRAWN_LOADS = Table("withdrawn_loads", own.LoadWithdrawn)
WITHDRAWN_LOADS.keep(own.LoadWithdrawn, "{load_id}")

REVENUES = Table("revenues", frozen_rights.Revenue, indexes=("status", "withholds"))
REVENUES.update_many(frozen_rights.RevenueEvent, frozen_rights.keys, frozen_rights.evolve)

PAYOUT_DEBTS = Table("payout_debts", own.PayoutDebtChanged)
PAYOUT_DEBTS.keep(own.PayoutDebtChanged, "{participant}")

BANK_REFERENCES = bank_references.tables("settlement")

SCHEMA = Schema(
    "settlement",
    (
        *(AWARDS, SALES, COMPLETIONS, DEAD_BANDS),
        *(PURCHASES, INVOICES, HOLDINGS, HELD_PERIODS, ASSIGNMENTS),
        *(RESALE_AUCTIONS, SALEABLE_RIGHTS),
        *(FILES, PRICES, FLOWS, CAPABILITY, OUTAGES),
        *(HOURLY_RATES, DAILY_RATES, PRICED_MONTHS, RENTS, ACCRUALS),
        *(BILLING, STATEMENTS, STATED_DAYS, UNBILLED, DISAGREEMENTS),
        *(LEDGER, RESETS, MONTHS, CREDITS, WITHDRAWN_LOADS, REVENUES, PAYOUT_DEBTS),
        *BANK_REFERENCES,
    ),
    Path(__file__).with_name("migrations"),
)
