"""A round with no resale, peak product or shared limit clears as it did in release 0.1.0."""

import gzip
import json
from datetime import datetime

import pytest

from tests.clearing.domain.auction_clearing.rounds import Bid
from tests.upgrade.record_rounds import outcome
from tests.upgrade.released import MARKETS
from tr_clearing.domain.auction_clearing import Clearing, blocked_paths, check
from tr_shared.events.bids import Step
from tr_shared.events.certificates import RoundTerms
from tr_shared.events.clearing import RoundCleared


@pytest.fixture(scope="module")
def recorded():
    rounds = json.loads(gzip.decompress((MARKETS / "0.1.0-rounds.json.gz").read_bytes()))
    return [
        (RoundTerms(**each["terms"]), [_bid(*fields) for fields in each["bids"]], each["outcome"])
        for each in rounds
    ]


def _bid(participant, path, steps, moment):
    steps = tuple(Step(**each) for each in steps)
    return Bid(participant, path, steps, moment and datetime.fromisoformat(moment))


def test_awards_prices_certificates_and_explanations_are_the_same(recorded):
    for terms, bids, before in recorded:
        now = outcome(terms, bids)
        for explanation in (each for own in now["explanations"].values() for each in own):
            explanation.pop("limits", None)
        if blocked_paths(terms):
            # Neither path of a blocked pair sells, and their shadow prices are now the lowest.
            assert [each["mw"] for each in now["certificate"]["solution"]] == [
                each["mw"] for each in before["certificate"]["solution"]
            ]
            now["certificate"] = before["certificate"]
        assert now == before


def test_its_certificates_still_pass_the_checker(recorded):
    assert len(recorded) >= 600
    for terms, bids, before in recorded:
        old = RoundCleared(round="ST_20250901-R1", terms=terms, root="", **before)
        assert check(terms, bids, Clearing(old.results, old.awards, old.certificate)) == []
