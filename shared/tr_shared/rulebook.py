"""Every number in the market rules, with its default. The operator amends them by date."""

from datetime import date
from decimal import Decimal
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from tr_shared.market_time import Day
from tr_shared.models import Model, Text
from tr_shared.money import Amount, SignedAmount

Share = Annotated[Decimal, Field(gt=0, le=1, decimal_places=4)]
Count = Annotated[int, Field(ge=1, le=400)]
ClockHour = Annotated[int, Field(ge=0, le=24)]
TieBreak = Literal["pro-rata", "largest-remainder", "equal-share"]


class Rulebook(Model):
    """Names that end in `_days` count business days, unless they say `calendar`."""

    # The calendar
    window_opens_hour: ClockHour = 9
    window_closes_hour: ClockHour = 17
    window_days: Count = 1
    deposit_lead_days: Count = 5
    report_lead_calendar_days: Count = 30
    short_term_last_day_of_month: Annotated[int, Field(ge=2, le=28)] = 15
    long_term_min_lead_calendar_days: Count = 30
    long_term_max_lead_calendar_days: Count = 90
    first_round_share: Share = Decimal("0.25")
    last_to_first_round_ratio: Count = 3

    # Whether a round is valid
    business_opens_hour: ClockHour = 9
    business_closes_hour: ClockHour = 17
    valid_business_hours: Count = 8
    valid_final_hours: Count = 2
    heartbeat_gap_seconds: Annotated[int, Field(ge=15, le=3600)] = 60

    # How many rights to offer
    quantity_method: Literal["financial-limit", "quarterly"] = "financial-limit"
    base_divisor: Count = 4
    base_multiple_mw: Count = 4
    limit_step: Share = Decimal("0.04")
    limit_lag_months: Annotated[int, Field(ge=1, le=12)] = 3
    account_threshold: Amount = Decimal("20000000.00")
    long_term_share_of_base: Share = Decimal("0.25")
    long_term_outage_hours: Annotated[int, Field(ge=0, le=8784)] = 720
    short_term_outage_hours: Annotated[int, Field(ge=0, le=8784)] = 60

    # Deposits
    minimum_deposit: Amount = Decimal("1.00")
    approved_banks: tuple[Text, ...] = Field(default=(), max_length=200)
    """Empty accepts a letter of credit from any bank."""
    multipliers: tuple[Count, ...] = Field(default=(10, 8, 5, 1), min_length=1, max_length=10)
    """In good standing, then after each default."""
    letter_hold_share: Share = Decimal("0.10")
    forfeit_share: Share = Decimal("0.10")

    # Bids and clearing
    max_bid_steps: Annotated[int, Field(ge=1, le=100)] = 20
    reserve_price: Annotated[Amount, Field(gt=0)] = Decimal("0.01")
    coupling_own_share: Annotated[Share, Field(gt=Decimal("0.5"), lt=1)] = Decimal("0.75")
    tie_break: TieBreak = "pro-rata"

    # Payouts
    day_ahead_from: Day = date(2025, 5, 1)
    real_time_price_cap: Amount = Decimal("2000.00")

    # Statements and invoices
    purchase_preliminary_days: Count = 2
    purchase_disagreement_days: Count = 2
    purchase_final_days: Count = 6
    purchase_invoice_days: Count = 6
    purchase_payment_days: Count = 2
    payout_preliminary_days: Count = 10
    payout_disagreement_days: Count = 4
    payout_final_days: Count = 20
    payout_invoice_days: Count = 10
    payout_payment_in_days: Count = 2
    payout_payment_out_days: Count = 4

    # Congestion management settlement credits
    exporter_replacement_price: SignedAmount = Decimal("-125.00")
    load_replacement_price: SignedAmount = Decimal("-50.00")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        for earlier, later in (
            ("business_opens_hour", "business_closes_hour"),
            ("long_term_min_lead_calendar_days", "long_term_max_lead_calendar_days"),
            ("purchase_preliminary_days", "purchase_final_days"),
            ("payout_preliminary_days", "payout_final_days"),
        ):
            if getattr(self, earlier) >= getattr(self, later):
                raise ValueError(f"{earlier} must be less than {later}")
        if list(self.multipliers) != sorted(self.multipliers, reverse=True):
            raise ValueError("multipliers must not rise from one default to the next")
        return self
