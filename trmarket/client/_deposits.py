"""The routes of the deposits service, named as in its OpenAPI document."""

from trmarket.client import models as m
from trmarket.client._routes import Json, listing, route


class DepositsRoutes:
    @route("POST", "deposits/participants")
    def register_participant(self, body: m.NewParticipant | Json) -> m.Participant: ...

    @listing("deposits/participants")
    def list_participants(self) -> m.Participant: ...

    @route("GET", "deposits/participants/{participant}")
    def get_participant(self, participant: str) -> m.Participant: ...

    @route("POST", "deposits/participants/{participant}/suspend")
    def suspend_participant(self, participant: str, body: m.Reason | Json) -> m.Participant: ...

    @route("POST", "deposits/participants/{participant}/reinstate")
    def reinstate_participant(self, participant: str, body: m.Reason | Json) -> m.Participant: ...

    @route("GET", "deposits/identity")
    def get_identity(self) -> m.Identity: ...

    @route("POST", "deposits/keys")
    def issue_key(self, body: m.NewKey | Json) -> m.IssuedKey: ...

    @listing("deposits/keys")
    def list_keys(self, *, participant: str | None = None) -> m.Key: ...

    @route("DELETE", "deposits/keys/{key_id}")
    def revoke_key(self, key_id: str) -> m.Key: ...

    @listing("deposits/accounts")
    def list_accounts(self) -> m.DepositAccount: ...

    @route("GET", "deposits/participants/{participant}/account")
    def get_account(self, participant: str) -> m.DepositAccount: ...

    @route("POST", "deposits/participants/{participant}/deposits")
    def record_deposit(self, participant: str, body: m.NewDeposit | Json) -> m.DepositRecorded: ...

    @route("POST", "deposits/participants/{participant}/refunds")
    def request_refund(self, participant: str, body: m.NewRefund | Json) -> m.Refund: ...

    @listing("deposits/participants/{participant}/refunds")
    def list_refunds(self, participant: str) -> m.Refund: ...

    @route("POST", "deposits/participants/{participant}/forfeit-payments")
    def record_forfeit_payment(
        self, participant: str, body: m.NewForfeitPayment | Json
    ) -> m.DepositAccount: ...

    @route("POST", "deposits/participants/{participant}/waive-step")
    def waive_step(self, participant: str, body: m.Reason | Json) -> m.DepositAccount: ...

    @route("PUT", "deposits/participants/{participant}/cash-only")
    def set_cash_only(self, participant: str, body: m.CashOnly | Json) -> m.DepositAccount: ...
