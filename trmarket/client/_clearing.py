"""The routes of the clearing service, named as in its OpenAPI document."""

from datetime import date

from trmarket.client import models as m
from trmarket.client._routes import Json, listing, route


class ClearingRoutes:
    @route("POST", "clearing/auctions")
    def announce_auction(self, body: m.NewAuction | Json) -> m.AuctionDetail: ...

    @listing("clearing/auctions")
    def list_auctions(self) -> m.AuctionSummary: ...

    @route("GET", "clearing/auctions/{auction}")
    def get_auction(self, auction: str) -> m.AuctionDetail: ...

    @route("PUT", "clearing/auctions/{auction}")
    def correct_auction(self, auction: str, body: m.TermsCorrection | Json) -> m.AuctionDetail: ...

    @route("PUT", "clearing/auctions/{auction}/offers/{path}")
    def override_offer(
        self, auction: str, path: str, body: m.NewOverride | Json
    ) -> m.AuctionDetail: ...

    @route("GET", "clearing/rounds/{round}")
    def get_round(self, round: str) -> m.AuctionRound: ...

    @listing("clearing/participants/{participant}/results")
    def list_results(self, participant: str) -> m.Result: ...

    @route("GET", "clearing/participants/{participant}/results/{round}")
    def get_result(self, participant: str, round: str) -> m.ExplainedResult: ...

    @route("GET", "clearing/rounds/{round}/certificate")
    def get_certificate(self, round: str) -> m.RoundCleared: ...

    @route("GET", "clearing/rounds/{round}/stacks")
    def get_bid_stacks(self, round: str) -> m.BidStacks: ...

    @route("POST", "clearing/capacity-ties/break")
    def break_capacity_tie(self, body: m.CapacityTie | Json) -> m.CapacityAllotments: ...

    @route("GET", "clearing/reports/pre-auction/{auction}")
    def get_pre_auction_report(
        self, auction: str, *, version: int | None = None
    ) -> m.PreAuctionReport: ...

    @listing("clearing/reports/pre-auction/{auction}/versions")
    def list_pre_auction_versions(self, auction: str) -> m.ReportVersion: ...

    @route("GET", "clearing/reports/post-auction/{auction}")
    def get_post_auction_report(self, auction: str) -> m.PostAuctionReport: ...

    @route("GET", "clearing/reports/clearing-prices")
    def get_price_history(
        self, *, path: str | None = None, since: date | None = None
    ) -> m.PriceHistory: ...

    @route("GET", "clearing/holidays")
    def list_holidays(self, *, year: int | None = None) -> m.Holidays: ...

    @route("PUT", "clearing/holidays/{day}")
    def add_holiday(self, day: date, body: m.NewHoliday | Json) -> m.Holidays: ...

    @route("DELETE", "clearing/holidays/{day}")
    def remove_holiday(self, day: date) -> m.Holidays: ...

    @route("GET", "clearing/calendar/schedule")
    def get_schedule(self, *, auction: str, opens: list[date]) -> m.Schedule: ...

    @route("GET", "clearing/calendar/proposal")
    def get_proposal(self, *, year: int) -> m.Proposal: ...

    @route("POST", "clearing/calendar/publish")
    def publish_calendar(self, body: m.NewAuctions | Json) -> m.AnnouncedAuctions: ...

    @listing("clearing/paths")
    def list_paths(self) -> m.PathCapability: ...

    @route("GET", "clearing/paths/{path}")
    def get_path(self, path: str) -> m.PathCapability: ...

    @route("PUT", "clearing/paths/{path}")
    def define_path(self, path: str, body: m.Capability | Json) -> m.PathCapability: ...

    @route("POST", "clearing/paths/{path}/reset-limit")
    def reset_path_limit(self, path: str, body: m.LimitReset | Json) -> m.PathCapability: ...

    @listing("clearing/paths/{path}/restrictions")
    def list_restrictions(self, path: str) -> m.RestrictionRecorded: ...

    @route("PUT", "clearing/paths/{path}/restrictions/{restriction_id}")
    def record_restriction(
        self, path: str, restriction_id: str, body: m.NewRestriction | Json
    ) -> m.RestrictionRecorded: ...

    @route("DELETE", "clearing/paths/{path}/restrictions/{restriction_id}")
    def withdraw_restriction(self, path: str, restriction_id: str) -> m.RestrictionWithdrawn: ...

    @listing("clearing/limits")
    def list_shared_limits(self) -> m.SharedLimitDefined: ...

    @route("PUT", "clearing/limits/{name}")
    def define_shared_limit(
        self, name: str, body: m.NewSharedLimit | Json
    ) -> m.SharedLimitDefined: ...

    @route("DELETE", "clearing/limits/{name}")
    def withdraw_shared_limit(self, name: str) -> m.SharedLimitWithdrawn: ...

    @route("POST", "clearing/advisories")
    def post_advisory(self, body: m.NewAdvisory | Json) -> m.AdvisoryPosted: ...

    @listing("clearing/advisories")
    def list_advisories(self, *, auction: str | None = None) -> m.AdvisoryPosted: ...

    @route("POST", "clearing/rounds/{round}/hold")
    def hold_clearing(self, round: str, body: m.Reason | Json) -> m.AuctionRound: ...

    @route("POST", "clearing/rounds/{round}/release")
    def release_clearing(self, round: str, body: m.Reason | Json) -> m.AuctionRound: ...

    @route("POST", "clearing/rounds/{round}/retry")
    def retry_clearing(self, round: str, body: m.Reason | Json) -> m.AuctionRound: ...

    @route("POST", "clearing/rounds/{round}/cancel")
    def cancel_round(self, round: str, body: m.Reason | Json) -> m.AuctionRound: ...

    @route("POST", "clearing/auctions/{auction}/cancel")
    def cancel_auction(self, auction: str, body: m.Reason | Json) -> m.AuctionDetail: ...

    @route("GET", "clearing/rulebook")
    def get_rulebook(self, *, on: date | None = None) -> m.Rulebook: ...

    @route("POST", "clearing/rulebook/amendments")
    def amend_rulebook(self, body: m.NewAmendment | Json) -> m.RulebookAmended: ...

    @listing("clearing/rulebook/amendments")
    def list_amendments(self) -> m.RulebookAmended: ...

    @listing("clearing/zones")
    def list_zones(self) -> m.Zone: ...

    @route("PUT", "clearing/zones/{zone}")
    def define_zone(self, zone: str, body: m.NewZone | Json) -> m.Zone: ...

    @route("GET", "clearing/clock")
    def get_clock(self) -> m.Clock: ...

    @route("POST", "clearing/clock/move")
    def move_clock(self, body: m.ClockMove | Json) -> m.Clock: ...
