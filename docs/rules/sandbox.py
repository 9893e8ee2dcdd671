"""The set-up that the worked examples share: the operator's client, with four shortcuts."""

import os

from trmarket.client import Client


class Sandbox(Client):
    def __init__(self):
        super().__init__(os.environ["TRMARKET_URL"], os.environ["TRMARKET_KEY"])
        if not self.get_clock().sandbox:
            raise SystemExit("The examples need a market that was started with --sandbox.")
        self.traders = {}

    def join(self, participant, cash=0, letter=0, return_excess=False):
        """Register a participant, and record its deposits."""
        self.register_participant({"participant": participant, "name": participant})
        key = self.issue_key({"role": "trader", "participant": participant, "label": "Example"})
        self.traders[participant] = self.with_key(key.secret)
        if cash:
            deposit = {"kind": "cash", "amount": cash, "return_excess": return_excess}
            self.record_deposit(participant, deposit)
        if letter:
            deposit = {"kind": "letter", "amount": letter, "bank": "Harbour Bank"}
            self.record_deposit(participant, deposit)

    def announce(self, auction, *opens, offers=None):
        """Give one opening day for each round. Without `offers`, the rules set the MW."""
        return self.announce_auction({"auction": auction, "opens": opens, "offers": offers})

    def bid(self, participant, round_, path, *steps):
        """Bid under the participant's own key. Each step is (MW, price)."""
        body = {"steps": [{"mw": mw, "price": price} for mw, price in steps]}
        return self.traders[participant].submit_bid(participant, round_, path, body)

    def move_to(self, time):
        """Move the clock, and wait for all that falls due on the way."""
        self.move_clock({"to": time})
        self.wait_until_idle()
