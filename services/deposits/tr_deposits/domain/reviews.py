"""When amended multipliers reach the bidding limits.

A participant's limits are normally worked out only when its account changes. So an amendment to the
multipliers schedules a review, which works out every participant's limits again at the start of the
day on which the amendment takes effect.
"""

from datetime import date

from tr_shared.deadline import Deadline
from tr_shared.market_time import at
from tr_shared.models import Model


class LimitReview(Model):
    on: date

    @property
    def deadline(self) -> Deadline:
        return Deadline(at(self.on), "Apply the amended multipliers")
