"""The transactions table: one row for each step of an offer or bid."""

from collections.abc import Sequence
from typing import Any, get_args

from pydantic import ValidationError

from tr_settlement.domain.cmsc import MAX_STEPS, CurveStep, Kind, Transaction
from tr_shared.files import Layout, Row, Source, meanings, read_table

_SHARED_BY_STEPS = ("kind", "market_price", "schedule_mw", "dispatch_mw", "actual_mw")

TRANSACTIONS = Layout(
    "a CMSC transactions table",
    required=("id", *_SHARED_BY_STEPS, "price", "mw"),
    optional=("minutes", "replacement"),
    aliases={
        "id": ("transaction", "transaction_id"),
        "schedule_mw": ("scheduled_mw",),
        "dispatch_mw": ("dispatched_mw",),
        "minutes": ("mins", "interval_minutes"),
        "replacement": ("replace", "replace_bid", "replace_bids", "apply_replacement"),
    },
    meanings=(meanings.OTHER_UNITS, meanings.FURTHER_STEPS, *meanings.NOT_COUNTING),
    has_steps=True,
    has_status=True,
    per_hour=True,
)


def read_transactions(source: Source) -> list[Transaction]:
    """Rows with the same id are the steps of one transaction.

    A value that applies to the whole transaction, such as the market price, is needed in only one
    of its rows.
    """
    sheet = read_table(source, TRANSACTIONS)
    rows_by_id: dict[str, list[Row]] = {}
    for row in sheet.until_too_faulty(sheet.rows):
        rows_by_id.setdefault(row.text("id"), []).append(row)
    # Rows that lack an id have nothing to do with each other, so they are not compared.
    curves = {row: ("", [row]) for row in rows_by_id.pop("", [])}
    curves |= {rows[0]: (name, rows) for name, rows in rows_by_id.items()}
    transactions = [_transaction(*curves[first]) for first in sheet.until_too_faulty(curves)]
    sheet.check()
    return [each for each in transactions if each]


def _transaction(name: str, rows: Sequence[Row]) -> Transaction | None:
    if len(rows) > MAX_STEPS:
        rows[MAX_STEPS].fault("id", f"{name} can have at most {MAX_STEPS} steps")
        return None
    terms = _shared_terms(name, rows)
    steps = [_step(row) for row in rows]
    if all(row.ok for row in rows):
        try:
            return Transaction.model_validate({"id": name, "steps": steps, **terms})
        except ValidationError as error:
            rows[0].refused(error)
    return None


def _step(row: Row) -> CurveStep | None:
    try:
        return CurveStep(price=row.money("price"), mw=row.decimal("mw"))
    except ValidationError as error:
        row.refused(error)
        return None


def _shared_terms(name: str, rows: Sequence[Row]) -> dict[str, Any]:
    terms: dict[str, Any] = {}
    given_in: dict[str, Row] = {}
    for row in rows:
        for column, value in _terms(row).items():
            if value is None:
                continue
            first = given_in.setdefault(column, row)
            if terms.setdefault(column, value) != value and first.sound(column):
                cause = f"{value} differs from {terms[column]} in row {first.number}"
                row.fault(column, f"{cause}; the steps of {name} must agree")
    for column in _SHARED_BY_STEPS:
        if column not in terms:
            rows[0].fault(column, "a value is needed, but the cell is empty")
    return terms


def _terms(row: Row) -> dict[str, Any]:
    return {
        "kind": row.choice("kind", get_args(Kind), None),
        "market_price": row.money("market_price", None),
        "schedule_mw": row.decimal("schedule_mw", None),
        "dispatch_mw": row.decimal("dispatch_mw", None),
        "actual_mw": row.decimal("actual_mw", None),
        "minutes": row.whole("minutes", None),
        "replacement": row.flag("replacement", None),
    }
