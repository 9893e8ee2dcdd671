"""Saying in plain words why pydantic refused a value. No message repeats the value."""

from collections.abc import Mapping
from typing import Any

from tr_shared.paths import PATH_PATTERN

_DATE = "write a real date as year, month and day, such as 2026-03-31"
_TIME = "write a real date and time, such as 2026-03-31T09:00"
_WHOLE = "must be a whole number"
_IN_WORDS = {
    "missing": "is needed",
    "extra_forbidden": "is not a known field",
    "greater_than": "must be more than {gt}",
    "greater_than_equal": "must be at least {ge}",
    "less_than": "must be less than {lt}",
    "less_than_equal": "must be at most {le}",
    "string_too_short": "cannot be empty",
    "string_too_long": "can have at most {max_length} characters",
    "string_type": "must be text",
    "too_short": "needs {min_length} or more items",
    "too_long": "can have at most {max_length} items",
    "literal_error": "must be {expected}",
    "enum": "must be {expected}",
    "decimal_parsing": "write a plain number, with a point before any decimals, such as 1250.50",
    "decimal_max_places": "can have at most {decimal_places} decimals",
    "value_error": "{error}",
    **dict.fromkeys(("decimal_type", "finite_number"), "must be a number"),
    **dict.fromkeys(("int_type", "int_parsing", "int_from_float"), _WHOLE),
    **dict.fromkeys(("bool_type", "bool_parsing"), "must be true or false"),
    **dict.fromkeys(("list_type", "tuple_type"), "must be a list"),
    **dict.fromkeys(("model_type", "dict_type"), "must be a JSON object"),
    **dict.fromkeys(("date_type", "date_parsing", "date_from_datetime_parsing"), _DATE),
    **dict.fromkeys(("datetime_type", "datetime_parsing", "datetime_from_date_parsing"), _TIME),
}
_FORMS = {
    PATH_PATTERN: "name a whole path, such as ON-NY, with no time of use",
    r"^[0-9a-f]{64}$": "write an event's hash, which is 64 of the characters 0 to 9 and a to f",
    r"^[A-Za-z0-9]{2,12}$": "write 2 to 12 letters or digits, such as MICH",
    r"^20[0-9]{2}-(0[1-9]|1[0-2])$": "write a year and month, such as 2025-09",
    r"^(ST|LT)_[0-9]{8}$": "name an auction, such as ST_20250901",
    r"^(ST|LT)_[0-9]{8}-R[1-9]$": "name a round, such as ST_20250901-R1",
    r"^[A-Za-z0-9][A-Za-z0-9_.-]{0,63}$": (
        "write up to 64 letters, digits, dots, dashes or underscores, "
        "starting with a letter or digit"
    ),
}


def cause(fault: Mapping[str, Any]) -> str:
    """`fault` is an item of `ValidationError.errors()`. The words follow the field's name."""
    context = fault.get("ctx", {})
    if fault["type"] == "string_pattern_mismatch":
        return _FORMS.get(context["pattern"], "does not have the right form")
    words = _IN_WORDS.get(fault["type"])
    return words.format_map(context) if words else str(fault["msg"]).removeprefix("Input ")
