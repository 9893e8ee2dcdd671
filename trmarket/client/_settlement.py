"""The routes of the settlement service, named as in its OpenAPI document."""

from datetime import date

from trmarket.client import models as m
from trmarket.client._routes import File, Json, listing, route


class SettlementRoutes:
    @listing("settlement/purchases")
    def list_all_purchases(self, *, auction: str | None = None) -> m.Purchase: ...

    @listing("settlement/participants/{participant}/purchases")
    def list_purchases(self, participant: str) -> m.Purchase: ...

    @route("GET", "settlement/participants/{participant}/purchases/{auction}")
    def get_purchase(self, participant: str, auction: str) -> m.Purchase: ...

    @listing("settlement/invoices")
    def list_all_invoices(
        self, *, status: str | None = None, auction: str | None = None, subject: str | None = None
    ) -> m.Invoice: ...

    @listing("settlement/participants/{participant}/invoices")
    def list_invoices(
        self, participant: str, *, status: str | None = None, subject: str | None = None
    ) -> m.Invoice: ...

    @route("GET", "settlement/participants/{participant}/invoices/{invoice}")
    def get_invoice(self, participant: str, invoice: str) -> m.Invoice: ...

    @route("POST", "settlement/participants/{participant}/invoices/{invoice}/payments")
    def record_payment(
        self, participant: str, invoice: str, body: m.NewPayment | Json
    ) -> m.Invoice: ...

    @route(
        "POST", "settlement/participants/{participant}/invoices/{invoice}/payments/{number}/reverse"
    )
    def reverse_payment(
        self, participant: str, invoice: str, number: int, body: m.Reason | Json
    ) -> m.Invoice: ...

    @route("POST", "settlement/participants/{participant}/invoices/{invoice}/waive-delay")
    def waive_delay(self, participant: str, invoice: str, body: m.Reason | Json) -> m.Invoice: ...

    @route("POST", "settlement/participants/{participant}/invoices/{invoice}/declare-default")
    def declare_default(
        self, participant: str, invoice: str, body: m.Reason | Json
    ) -> m.Invoice: ...

    @listing("settlement/holdings")
    def list_all_holdings(self) -> m.HoldingSummary: ...

    @listing("settlement/participants/{participant}/holdings")
    def list_holdings(self, participant: str) -> m.HoldingSummary: ...

    @listing("settlement/assignments")
    def list_all_assignments(self, *, status: str | None = None) -> m.Assignment: ...

    @listing("settlement/participants/{participant}/assignments")
    def list_assignments(self, participant: str, *, status: str | None = None) -> m.Assignment: ...

    @route("POST", "settlement/participants/{participant}/assignments")
    def propose_assignment(
        self, participant: str, body: m.NewAssignment | Json
    ) -> m.Assignment: ...

    @route("POST", "settlement/participants/{participant}/assignments/{assignment}/accept")
    def accept_assignment(self, participant: str, assignment: str) -> m.Assignment: ...

    @route("POST", "settlement/participants/{participant}/assignments/{assignment}/decline")
    def decline_assignment(self, participant: str, assignment: str) -> m.Assignment: ...

    @route("POST", "settlement/participants/{participant}/assignments/{assignment}/withdraw")
    def withdraw_assignment(self, participant: str, assignment: str) -> m.Assignment: ...

    @route("POST", "settlement/assignments/{assignment}/approve")
    def approve_assignment(self, assignment: str) -> m.Assignment: ...

    @route("POST", "settlement/assignments/{assignment}/reject")
    def reject_assignment(self, assignment: str, body: m.Reason | Json) -> m.Assignment: ...

    @route("POST", "settlement/prices")
    def load_prices(
        self, file: File, *, administered: bool = False, again: bool = False
    ) -> m.LoadResult: ...

    @route("POST", "settlement/flows")
    def load_flows(self, file: File, *, again: bool = False) -> m.LoadResult: ...

    @route("POST", "settlement/capability")
    def load_capability(self, file: File, *, again: bool = False) -> m.LoadResult: ...

    @listing("settlement/loads")
    def list_loads(self) -> m.LoadRecord: ...

    @route("POST", "settlement/loads/{load_id}/withdraw")
    def withdraw_load(self, load_id: str, body: m.Reason | Json) -> m.WithdrawnLoad: ...

    @route("GET", "settlement/days/{day}")
    def get_trading_day(self, day: date) -> m.TradingDay: ...

    @route("POST", "settlement/days/{day}/correct-terms")
    def correct_day_terms(self, day: date, body: m.TrueTerms | Json) -> m.CorrectedDays: ...

    @route("POST", "settlement/days/{day}/declare-failure")
    def declare_day_ahead_failure(self, day: date, body: m.Reason | Json) -> m.TradingDay: ...

    @route("POST", "settlement/days/{day}/withdraw-failure")
    def withdraw_day_ahead_failure(self, day: date, body: m.Reason | Json) -> m.TradingDay: ...

    @listing("settlement/unsettled-hours")
    def list_unsettled_hours(self) -> m.UnsettledDay: ...

    @listing("settlement/outages")
    def list_outages(self, *, path: str | None = None) -> m.Outage: ...

    @route("POST", "settlement/outages")
    def record_outage(self, body: m.NewOutage | Json) -> m.Outage: ...

    @route("POST", "settlement/outages/file")
    def load_outages(self, file: File, *, again: bool = False) -> m.OutagesLoaded: ...

    @route("PUT", "settlement/outages/{outage}")
    def correct_outage(self, outage: str, body: m.OutageTimes | Json) -> m.Outage: ...

    @route("POST", "settlement/outages/{outage}/end")
    def end_outage(self, outage: str, body: m.OutageEnd | Json) -> m.Outage: ...

    @route("POST", "settlement/outages/{outage}/withdraw")
    def withdraw_outage(self, outage: str, body: m.Reason | Json) -> m.Outage: ...

    @listing("settlement/participants/{participant}/statements")
    def list_statements(
        self,
        participant: str,
        *,
        subject: str | None = None,
        stage: str | None = None,
        month: str | None = None,
    ) -> m.StatementSummary: ...

    @route("GET", "settlement/participants/{participant}/statements/{statement}")
    def get_statement(self, participant: str, statement: str) -> m.StatementIssued: ...

    @route("GET", "settlement/participants/{participant}/statements/{statement}/lines/{line}")
    def get_statement_line(self, participant: str, statement: str, line: int) -> m.LineDetail: ...

    @listing("settlement/disagreements")
    def list_all_disagreements(self, *, status: str | None = None) -> m.Disagreement: ...

    @listing("settlement/participants/{participant}/disagreements")
    def list_disagreements(self, participant: str) -> m.Disagreement: ...

    @route("POST", "settlement/participants/{participant}/disagreements")
    def file_disagreement(
        self, participant: str, body: m.NewDisagreement | Json
    ) -> m.Disagreement: ...

    @route("POST", "settlement/participants/{participant}/disagreements/{disagreement}/resolve")
    def resolve_disagreement(
        self, participant: str, disagreement: str, body: m.Resolution | Json
    ) -> m.Disagreement: ...

    @route(
        "POST", "settlement/participants/{participant}/disagreements/{disagreement}/withdraw-ruling"
    )
    def withdraw_ruling(
        self, participant: str, disagreement: str, body: m.Reason | Json
    ) -> m.Disagreement: ...

    @route("GET", "settlement/clearing-account")
    def get_clearing_account(self) -> m.ClearingAccount: ...

    @route("GET", "settlement/clearing-account/trial-balance")
    def get_trial_balance(self, *, through: str | None = None) -> m.TrialBalance: ...

    @listing("settlement/clearing-account/journal")
    def list_journal_entries(self, *, participant: str | None = None) -> m.JournalEntry: ...

    @route("PUT", "settlement/clearing-account/opening-balance")
    def set_opening_balance(self, body: m.OpeningBalance | Json) -> m.ClearingAccount: ...

    @route("POST", "settlement/clearing-account/adjustments")
    def adjust_clearing_account(self, body: m.NewAdjustment | Json) -> m.AccountAdjusted: ...

    @route("POST", "settlement/clearing-account/disbursements")
    def disburse_surplus(self, body: m.NewDisbursement | Json) -> m.SurplusDisbursed: ...

    @route("POST", "settlement/clearing-account/paths/{path}/reset")
    def reset_path_sums(self, path: str, body: m.NewReset | Json) -> m.PathSumsReset: ...

    @listing("settlement/reports/monthly-financial")
    def list_financial_reports(self) -> m.MonthBalanced: ...

    @route("GET", "settlement/reports/monthly-financial/{month}")
    def get_financial_report(
        self, month: str, *, version: int | None = None
    ) -> m.FinancialReport: ...

    @route("GET", "settlement/reports/hourly")
    def get_hourly_report(
        self, *, start: date, end: date, zone: str | None = None
    ) -> m.HourlyReport: ...

    @route("GET", "settlement/reports/paths/{path}")
    def get_path_history(self, path: str) -> m.PathHistory: ...

    @route("GET", "settlement/reports/outages")
    def get_outages_report(
        self, *, start: date | None = None, end: date | None = None
    ) -> m.OutagesReport: ...

    @route("GET", "settlement/reports/holdings")
    def get_all_holdings_report(
        self, *, start: date | None = None, end: date | None = None, basis: str = "payouts"
    ) -> m.HoldingsReport: ...

    @route("GET", "settlement/participants/{participant}/reports/holdings")
    def get_holdings_report(
        self,
        participant: str,
        *,
        start: date | None = None,
        end: date | None = None,
        basis: str = "payouts",
    ) -> m.HoldingsReport: ...

    @route("GET", "settlement/reports/payouts")
    def get_all_payouts_report(
        self, *, start: date | None = None, end: date | None = None
    ) -> m.Payouts: ...

    @route("GET", "settlement/participants/{participant}/reports/payouts")
    def get_payouts_report(
        self, participant: str, *, start: date | None = None, end: date | None = None
    ) -> m.Payouts: ...

    @route("GET", "settlement/participants/{participant}/reports/hourly-payouts")
    def get_hourly_payouts(
        self, participant: str, *, path: str, start: date, end: date
    ) -> m.HourlyPayouts: ...

    @route("GET", "settlement/participants/{participant}/reports/returns")
    def get_returns(self, participant: str) -> m.Returns: ...

    @route("POST", "settlement/participants/{participant}/cmsc")
    def record_credits(self, participant: str, body: m.NewCredits | Json) -> m.RecordedCredits: ...

    @route("POST", "settlement/participants/{participant}/cmsc/file")
    def load_credits(
        self, participant: str, file: File, *, trading_day: date
    ) -> m.RecordedCredits: ...

    @route("POST", "settlement/participants/{participant}/cmsc/{credit}/withdraw")
    def withdraw_credit(
        self, participant: str, credit: str, body: m.Reason | Json
    ) -> m.CreditWithdrawn: ...

    @listing("settlement/participants/{participant}/cmsc")
    def list_credits(self, participant: str) -> m.CreditRecorded: ...
