"""A day on which amended multipliers take effect."""

from datetime import date

from tr_shared.deadline import Deadline
from tr_shared.market_time import at
from tr_shared.models import Model


class LimitReview(Model):
    on: date

    @property
    def deadline(self) -> Deadline:
        return Deadline(at(self.on), "Apply the amended multipliers")
