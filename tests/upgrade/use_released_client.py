"""A participant's and an operator's program, as written against the client of release 0.1.0.

test_released_client.py runs it with that release's source on the path. It calls every method that
reads, makes some writes, and prints what came of them as JSON.
"""

import inspect
import json
import sys
from collections.abc import Iterator

import trmarket
from trmarket.client import ApiError, Client

SERVICES = ("bids", "clearing", "deposits", "settlement")
given = json.load(sys.stdin)
ids, open_round = given["ids"], given["open_round"]
arguments = ids | {"start": "2025-09-01", "end": "2025-09-02", "year": 2026, "line": 1}
arguments |= {"opens": ["2025-08-12"]}


def read(name, service, clients):
    """As the first of the callers whose role is allowed to."""
    for client in clients:
        method = getattr(client, name)
        parameters = inspect.signature(method).parameters.values()
        needed = [each.name for each in parameters if each.default is each.empty]
        try:
            answer = method(**{each: (arguments | {"service": service})[each] for each in needed})
            return list(answer) if isinstance(answer, Iterator) else answer
        except ApiError as error:
            if error.code != "role_not_allowed":
                raise
    raise AssertionError(f"nobody may call {name}")


with Client(given["url"], given["keys"]["operator"]) as operator:
    maple = operator.with_key(given["keys"]["MAPLE trader"])
    deposit = operator.record_deposit("MAPLE", {"kind": "cash", "amount": "1.25"})
    bid = maple.submit_bid("MAPLE", open_round, "ON-NY", {"steps": [{"mw": 2, "price": "150"}]})
    upload = maple.upload_portfolio("MAPLE", open_round, b"path,price,mw\nON-NY,160,3\n")
    rejection = None
    try:
        maple.submit_bid("MAPLE", open_round, "ON-NY", {"steps": [{"mw": 2, "price": "0"}]})
    except ApiError as error:
        rejection = error.code
    operator.load_flows(b"date,hour,zone,imports,exports\n2025-09-02,1,NY,0,10")
    operator.adjust_clearing_account({"amount": "1.00", "reason": "Bank interest"})

    reads = [name for name in dir(Client) if getattr(getattr(Client, name), "method", "") == "GET"]
    for name in reads:
        for service in SERVICES if "{service}" in getattr(Client, name).path else [None]:
            read(name, service, (operator, maple))

outcome = {
    "source": trmarket.__file__,
    "reads": len(reads),
    "deposit": str(deposit.amount),
    "bid_mw": [each.receipts[0].bid.steps[0].mw for each in (bid, upload)],
    "rejection": rejection,
}
print(json.dumps(outcome))
