"""Parsing a JSON request body.

A number with a fraction becomes a `Decimal`, never a float. Text that Postgres could not store is
refused, and so is a document that is nested too deeply, or whose parts are too many or too long.
"""

import json
import re
from decimal import Decimal
from typing import Any

from tr_shared import bounds
from tr_shared.refusal import Invalid

MOST_ITEMS = 5_000
"""The most items in one list, or fields in one object."""
MOST_LISTS_AND_OBJECTS = 120_000
"""The largest portfolio has 101,002."""
MOST_CHARACTERS = 5_000
"""The longest text or number. Exact arithmetic on a share with a million zeros takes a minute."""
_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


def _refuse_constant(name: str) -> None:
    raise ValueError(f"{name} is not a number")


def _decimal(text: str) -> Decimal:
    if len(text) > MOST_CHARACTERS:
        raise _too_long()
    return Decimal(text)


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A field that is given twice would otherwise lose its first value in silence."""
    fields = dict(pairs)
    for name, value in pairs if len(fields) < len(pairs) else ():
        if value != fields[name]:
            raise ValueError(f"{name[:100]!a} is given twice, with different values")
    return fields


_DECODER = json.JSONDecoder(
    parse_float=_decimal, parse_constant=_refuse_constant, object_pairs_hook=_object
)


def parse(body: bytes) -> Any:
    brackets = _brackets(body)
    if brackets > MOST_LISTS_AND_OBJECTS and _brackets(_unquoted(body)) > MOST_LISTS_AND_OBJECTS:
        detail = f"The body has more than {MOST_LISTS_AND_OBJECTS:,} lists and objects."
        raise Invalid("too_many_items", detail)
    try:
        document = _DECODER.decode(body.decode("utf-8-sig"))
    except RecursionError:
        raise _too_deep() from None
    except UnicodeDecodeError:
        raise Invalid("bad_json", "The body is not valid JSON: it is not text in UTF-8.") from None
    except (ValueError, ArithmeticError) as error:
        if "int_max_str_digits" in str(error):  # Python reads no integer of over 4,300 digits.
            raise Invalid("bad_json", "A whole number in the body has too many digits.") from None
        raise Invalid("bad_json", f"The body is not valid JSON: {error}.") from None
    # Skip the walk where it could find nothing: bad text can only be written as a \u escape, deep
    # nesting needs many brackets, and many items or characters need many bytes.
    has_escapes = b"\\u" in body
    if has_escapes or brackets > bounds.JSON_DEPTH or len(body) > min(MOST_ITEMS, MOST_CHARACTERS):
        _check_each_level(document, has_escapes)
    return document


def _brackets(body: bytes) -> int:
    return body.count(b"[") + body.count(b"{")


def _unquoted(body: bytes) -> bytes:
    """The body without its strings, in which a bracket is only text."""
    unescaped = body.replace(b"\\\\", b"").replace(b'\\"', b"")
    return b"".join(unescaped.split(b'"')[::2])


def _check_each_level(document: Any, has_escapes: bool) -> None:
    level = [document]
    for _ in range(bounds.JSON_DEPTH + 1):
        texts = [value for value in level if type(value) is str]
        if max(map(len, texts), default=0) > MOST_CHARACTERS:
            raise _too_long()
        if has_escapes and _UNSTORABLE.search("".join(texts)):
            raise Invalid("bad_text", "The body holds a NUL character or half a surrogate pair.")
        lists = [value for value in level if type(value) is list]
        objects = [value for value in level if type(value) is dict]
        if not (lists or objects):
            return
        if max(map(len, lists + objects)) > MOST_ITEMS:
            detail = f"A list or object in the body has more than {MOST_ITEMS:,} items."
            raise Invalid("too_many_items", detail)
        level = [item for each in lists for item in each]
        level += [value for each in objects for value in each.values()]
        level += [key for each in objects for key in each] if has_escapes else ()
    raise _too_deep()


def _too_deep() -> Invalid:
    return Invalid("too_deep", f"The body is nested more than {bounds.JSON_DEPTH} levels deep.")


def _too_long() -> Invalid:
    detail = f"A text or number in the body has more than {MOST_CHARACTERS:,} characters."
    return Invalid("too_long", detail)
