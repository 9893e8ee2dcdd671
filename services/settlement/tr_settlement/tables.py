"""The service's tables, and the events that each is folded from."""

from pathlib import Path

from tr_settlement.domain import (
    assignments,
    billing,
    disagreements,
    holdings,
    invoices,
    ledger,
    outages,
    payouts,
    purchases,
    rates,
    readings,
    returns,
    statements,
)
from tr_shared.events import clearing, settlement as own
from tr_shared.store import bank_references
from tr_shared.store.schema import Schema
from tr_shared.store.tables import Table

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

FILES = Table("files", own.FileLoaded)
FILES.keep(own.FileLoaded, "{kind}/{sha256}")

PRICES = Table("prices", readings.DayReadings)
PRICES.upsert(own.PricesLoaded | readings.FailureEvent, "{day}", readings.evolve)

FLOWS = Table("flows", readings.DayReadings)
FLOWS.upsert(own.FlowsLoaded, "{day}", readings.evolve)

CAPABILITY = Table("capability", readings.DayReadings)
CAPABILITY.upsert(own.CapabilityLoaded, "{day}", readings.evolve)

OUTAGES = Table("outages", outages.Outage, indexes=("path",))
OUTAGES.create(outages.OutageEvent, "{outage}", outages.evolve)

HOURLY_RATES = Table("hourly_rates", own.DaySettled)
HOURLY_RATES.keep(own.DaySettled, "{day}")

DAILY_RATES = Table("daily_rates", rates.DayRates)
DAILY_RATES.create(own.DaySettled, "{day}", rates.day_totals)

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

LEDGER = Table("ledger", ledger.MonthLedger)
LEDGER.upsert(ledger.MoneyEvent, "{month}", ledger.evolve)

RESETS = Table("resets", own.PathSumsReset)
RESETS.keep(own.PathSumsReset, "{month}/{path}")

MONTHS = Table("months", own.MonthBalanced)
MONTHS.keep(own.MonthBalanced, "{month}")

CREDITS = Table("credits", own.CreditRecorded)
CREDITS.keep(own.CreditRecorded, "{participant}/{trading_day}/{credit}")

WITHDRAWN_LOADS = Table("withdrawn_loads", own.LoadWithdrawn)
WITHDRAWN_LOADS.keep(own.LoadWithdrawn, "{load_id}")

REVENUES = Table("revenues", own.RightsIssued)
REVENUES.keep(own.RightsIssued, "{participant}/{auction}")

BANK_REFERENCES = bank_references.tables("settlement")

SCHEMA = Schema(
    "settlement",
    (
        *(AWARDS, SALES, COMPLETIONS, DEAD_BANDS),
        *(PURCHASES, INVOICES, HOLDINGS, HELD_PERIODS, ASSIGNMENTS),
        *(FILES, PRICES, FLOWS, CAPABILITY, OUTAGES, HOURLY_RATES, DAILY_RATES, RENTS, ACCRUALS),
        *(BILLING, STATEMENTS, STATED_DAYS, UNBILLED, DISAGREEMENTS),
        *(LEDGER, RESETS, MONTHS, CREDITS, WITHDRAWN_LOADS, REVENUES, *BANK_REFERENCES),
    ),
    Path(__file__).with_name("migrations"),
)
