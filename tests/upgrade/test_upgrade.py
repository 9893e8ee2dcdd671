"""Today's code against a market that release 0.1.0 made. record.py says what the market holds."""

import dataclasses
import json
import shutil

import pytest
from standardwebhooks import Webhook

from tests.contracts import stored
from tests.support import databases
from tests.support.commands import trmarket
from tests.support.receiver import receiving
from tests.upgrade.record import OPEN_AUCTION, REPEATED, UNPAID_AUCTION
from tests.upgrade.released import ReleasedMarket
from tr_deposits.tables import ACCOUNTS, SCHEMA as DEPOSITS
from tr_shared.events.base import SERVICES
from tr_shared.events.deposits import DepositRecorded

RELEASE = ReleasedMarket("0.1.0")
OPEN_ROUND = f"{OPEN_AUCTION}-R1"


@pytest.fixture
async def url(cluster):
    async with RELEASE.database(cluster) as url:
        yield url


async def audit_findings(url):
    return (await trmarket("audit", "--json", database_url=url)).json()["findings"]


async def problems_after_upgrading(url, folder):
    """Open the market, compare its answers and audit it. Then rebuild it, and compare again."""
    async with RELEASE.served(url, folder) as market:
        problems = await RELEASE.changed_answers(market) + await audit_findings(url)
        assert (await trmarket("rebuild", database_url=url)).code == 0
        return problems + await RELEASE.changed_answers(market)


async def verified(folder, receipt, proof):
    files = [folder / "receipt.json", folder / "proof.json"]
    for file, document in zip(files, (receipt, proof), strict=True):
        file.write_text(json.dumps(document))
    key = RELEASE.facts["sealed_receipt"]["signature"]["public_key"]
    return (await trmarket("verify", *files, "--public-key", key, "--json")).json()["verified"]


async def test_the_market_opens_with_the_same_answers_and_passes_the_audit(url, tmp_path):
    assert await problems_after_upgrading(url, tmp_path) == []


async def test_the_market_has_every_type_of_event_that_the_release_had(url):
    query = " UNION ".join(f"SELECT type FROM {log}.events" for log in SERVICES)
    released_types = {row["type"] for row in stored.rows(stored.LOGS / "001")}
    assert {name for [name] in await databases.sql(url, query)} == released_types


async def test_its_backup_restores_with_the_same_answers(cluster, tmp_path):
    async with RELEASE.empty_database(cluster) as url:
        assert (await trmarket("restore", RELEASE.backup, database_url=url)).code == 0
        async with RELEASE.served(url, tmp_path) as market:
            assert await RELEASE.changed_answers(market) == []
        assert await audit_findings(url) == []


async def test_an_old_receipt_verifies_against_its_old_proof(tmp_path):
    assert await verified(tmp_path, RELEASE.facts["sealed_receipt"], RELEASE.facts["sealed_proof"])


async def test_the_market_carries_on_to_payout(url, tmp_path):
    facts, own = RELEASE.facts, "settlement/participants/SPRUCE"
    async with receiving() as receiver:
        await databases.sql(url, "UPDATE settlement.webhooks SET url = $1", receiver.url)
        async with RELEASE.served(url, tmp_path, webhook_hosts=receiver.host) as market:
            maple, spruce = (
                RELEASE.caller(market, f"{each} trader") for each in ("MAPLE", "SPRUCE")
            )
            repeat = await maple.bid("ON-NY", (4, 900), round_=OPEN_ROUND, **REPEATED)
            assert repeat == facts["open_bid"]
            await spruce.bid("ON-NY", (6, 850), round_=OPEN_ROUND)

            # SPRUCE won 40 MW. Nobody was outbid, so the price is the lowest bid, ASPEN's $200.
            payments = f"{own}/invoices/{UNPAID_AUCTION}/payments"
            assert (await market.operator.post(payments, {"amount": "8000.00"}))["status"] == "paid"
            headers, body = await receiver.requests.get()
            delivered = Webhook(facts["webhook"]["secret"]).verify(body, headers)
            assert delivered["data"]["amount"] == "8000.00"

            await market.move_clock("2025-10-28T17:00")
            proof = await maple.get(f"{maple.in_round(OPEN_ROUND)}/bids/ON-NY/proof")
            assert await verified(tmp_path, facts["open_bid"], proof)
            [result] = (await market.public.get(f"clearing/rounds/{OPEN_ROUND}"))["results"]
            assert (result["sold_mw"], result["price"]) == (10, "850.00")

            await market.operator.post("settlement/prices", content=november_prices())
            await market.move_clock("2025-12-15T10:00")
            invoice = await spruce.get(f"{own}/invoices/2025-11")
            assert invoice["amount"] == f"{40 * 30 * 24 * 3}.00"
            paid = await market.operator.post(
                f"{own}/invoices/2025-11/payments", {"amount": invoice["amount"]}
            )
            assert paid["status"] == "paid"
    assert await audit_findings(url) == []
    assert (await trmarket("rebuild", database_url=url)).code == 0
    assert await audit_findings(url) == []


def november_prices():
    """Exports to New York are congested by $3 in every hour."""
    hours = ",".join(f"HE{hour}" for hour in range(1, 25))
    row = "2025-11-{:02},NY.ROSETON_NYSI,External Congestion Price" + ",3.00" * 24
    heading = f"DeliveryDate,IntertiePLName,LMPComponent,{hours}"
    return "\n".join([heading, *map(row.format, range(1, 31))]).encode()


async def test_a_migration_that_loses_data_is_noticed(url, tmp_path, monkeypatch):
    broken = shutil.copytree(DEPOSITS.migrations, tmp_path / "migrations")
    latest = max(broken.glob("0*.py")).name[:4]
    (broken / "9000_broken.py").write_text(
        f"from alembic import op\nrevision, down_revision = '9000', '{latest}'\n"
        "def upgrade(): op.execute('DELETE FROM deposits.refunds')\n"
    )
    monkeypatch.setattr(DEPOSITS, "migrations", broken)
    problems = str(await problems_after_upgrading(url, tmp_path))
    assert "MAPLE/refunds.body.items was" in problems
    assert "Table refunds lacks the row" in problems


async def test_a_new_meaning_for_an_old_event_is_noticed(url, tmp_path, monkeypatch):
    def letters_as_cash(fold):
        def evolve(key, account, deposit):
            return fold.evolve(key, account, deposit.but(kind="cash"))

        return dataclasses.replace(fold, evolve=evolve) if fold.table is ACCOUNTS else fold

    folds = [letters_as_cash(fold) for fold in DEPOSITS.folds[DepositRecorded]]
    monkeypatch.setitem(DEPOSITS.folds, DepositRecorded, folds)
    problems = str(await problems_after_upgrading(url, tmp_path))
    assert "MAPLE/account.body.letters was 100.00, and is 0.00" in problems
    assert "'check': 'decision'" in problems
