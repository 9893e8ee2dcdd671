"""Records how release 0.1.0 clears and explains seeded rounds.

Run it with that release's packages first on the path:

    python -m tests.upgrade.record_rounds tests/upgrade/markets/0.1.0-rounds.json.gz 600
"""

import gzip
import json
import random
import sys
from pathlib import Path

from pydantic_core import to_jsonable_python

from tests.clearing.domain.auction_clearing.rounds import random_round
from tr_clearing.domain.auction_clearing import clear, explain_all


def outcome(terms, bids):
    clearing = clear(terms, bids)
    return to_jsonable_python(
        {
            "results": clearing.results,
            "awards": clearing.awards,
            "certificate": clearing.certificate,
            "explanations": explain_all(terms, bids, clearing),
        }
    )


def record(seed):
    terms, bids = random_round(random.Random(seed))
    given = {"terms": terms, "bids": [each[:4] for each in bids]}
    return to_jsonable_python(given) | {"outcome": outcome(terms, bids)}


if __name__ == "__main__":
    rounds = [record(seed) for seed in range(int(sys.argv[2]))]
    Path(sys.argv[1]).write_bytes(gzip.compress(json.dumps(rounds).encode(), mtime=0))
