"""The routes of the bids service, named as in its OpenAPI document."""

from trmarket.client import models as m
from trmarket.client._routes import File, Json, listing, route


class BidsRoutes:
    @route("PUT", "bids/participants/{participant}/rounds/{round}/bids/{path}")
    def submit_bid(
        self,
        participant: str,
        round: str,
        path: str,
        body: m.NewBid | Json,
        *,
        reason: str | None = None,
    ) -> m.BidAnswer: ...

    @route("DELETE", "bids/participants/{participant}/rounds/{round}/bids/{path}")
    def delete_bid(
        self,
        participant: str,
        round: str,
        path: str,
        *,
        reason: str | None = None,
        time_of_use: str | None = None,
    ) -> m.BidAnswer: ...

    @route("POST", "bids/participants/{participant}/rounds/{round}/portfolio")
    def submit_portfolio(
        self,
        participant: str,
        round: str,
        body: m.Portfolio | Json,
        *,
        dry_run: bool = False,
        reason: str | None = None,
    ) -> m.BidAnswer: ...

    @route("POST", "bids/participants/{participant}/rounds/{round}/portfolio/file")
    def upload_portfolio(
        self,
        participant: str,
        round: str,
        file: File,
        *,
        dry_run: bool = False,
        reason: str | None = None,
    ) -> m.BidAnswer: ...

    @route("PUT", "bids/participants/{participant}/own-limit")
    def set_own_limit(self, participant: str, body: m.OwnLimit | Json) -> m.Exposure: ...

    @route("GET", "bids/participants/{participant}/exposure")
    def get_exposure(self, participant: str) -> m.Exposure: ...

    @route("GET", "bids/participants/{participant}/rounds/{round}/bids")
    def get_bids(self, participant: str, round: str) -> m.Receipts: ...

    @route("GET", "bids/participants/{participant}/rounds/{round}/template")
    def get_bid_template(self, participant: str, round: str) -> m.BidTemplate: ...

    @route("GET", "bids/rounds/{round}/book")
    def get_book(self, round: str) -> m.Receipts: ...

    @route("GET", "bids/participants/{participant}/rounds/{round}/bids/{path}/proof")
    def get_proof(
        self, participant: str, round: str, path: str, *, time_of_use: str | None = None
    ) -> m.Proof: ...

    @listing("bids/participants/{participant}/history")
    def list_bid_history(self, participant: str) -> m.HistoryRow: ...

    @listing("bids/signing-keys")
    def list_signing_keys(self) -> m.SigningKeyPublished: ...

    @listing("bids/rounds")
    def list_windows(self) -> m.BidWindow: ...

    @route("GET", "bids/rounds/{round}")
    def get_window(self, round: str) -> m.BidWindow: ...

    @route("POST", "bids/rounds/{round}/move")
    def move_window(self, round: str, body: m.WindowMove | Json) -> m.BidWindow: ...

    @route("POST", "bids/rounds/{round}/accept")
    def accept_round(self, round: str, body: m.Reason | Json) -> m.BidWindow: ...

    @route("POST", "bids/downtime")
    def record_downtime(self, body: m.NewDowntime | Json) -> m.DowntimeRecorded: ...

    @listing("bids/downtime")
    def list_downtime(self) -> m.DowntimeRecorded: ...
