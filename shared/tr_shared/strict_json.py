"""Parsing a JSON request body.

A number with a fraction becomes a `Decimal`, never a float. Text that Postgres could not store is
refused, and so is very deep nesting.
"""

import json
import re
from decimal import Decimal
from typing import Any

from tr_shared import bounds
from tr_shared.refusal import Invalid

_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


def _refuse_constant(name: str) -> None:
    raise ValueError(f"{name} is not a number")


_DECODER = json.JSONDecoder(parse_float=Decimal, parse_constant=_refuse_constant)


def parse(body: bytes) -> Any:
    try:
        document = _DECODER.decode(body.decode("utf-8-sig"))
    except RecursionError:
        raise _too_deep() from None
    except (ValueError, ArithmeticError) as error:
        raise Invalid("bad_json", f"The body is not valid JSON: {error}.") from None
    # Skip the walk where it could find nothing: bad text can only be written as a \u escape, and
    # deep nesting needs many brackets.
    if b"\\u" in body or body.count(b"[") + body.count(b"{") > bounds.JSON_DEPTH:
        _check_text_and_depth(document, depth=1)
    return document


def _check_text_and_depth(value: Any, depth: int) -> None:
    if isinstance(value, str) and _UNSTORABLE.search(value):
        raise Invalid("bad_text", "The body holds a NUL character or half a surrogate pair.")
    if isinstance(value, dict | list):
        if depth > bounds.JSON_DEPTH:
            raise _too_deep()
        for item in [*value, *value.values()] if isinstance(value, dict) else value:
            _check_text_and_depth(item, depth + 1)


def _too_deep() -> Invalid:
    return Invalid("too_deep", f"The body is nested more than {bounds.JSON_DEPTH} levels deep.")
