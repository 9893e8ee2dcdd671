"""A round's offers and shared limits, as the clearing calculator reads them."""

import unicodedata
from collections.abc import Collection, Sequence
from decimal import Decimal

from tr_clearing.files.layouts import BIDS, LIMITS, OFFERS, check_price
from tr_shared import bounds
from tr_shared.events.certificates import FreeLimit
from tr_shared.events.clearing import RoundOffer
from tr_shared.files import BadFile, Row, Source, read_table
from tr_shared.files.faults import listed
from tr_shared.files.product_columns import product_in, time_of_use_in
from tr_shared.products import PEAK_PERIODS, Product, TimeOfUse
from tr_shared.rulebook import Rulebook


def read_offers(source: Source, zones: Collection[str], rulebook: Rulebook) -> list[RoundOffer]:
    """The rows as they are given. `on_sale` works out every product's offer from them."""
    first_rows: dict[str, int] = {}

    def offer(row: Row) -> RoundOffer:
        path = product_in(row, zones)
        if row.ok and first_rows.setdefault(path, row.number) != row.number:
            row.fault("path", f"{path} is offered in row {first_rows[path]} already")
        mw = row.whole("mw", least=0, most=bounds.MEGAWATTS)
        reserve = row.money("reserve_price", default=rulebook.reserve_price)
        check_price(row, "reserve_price", reserve)
        return RoundOffer(path=path, mw=mw, reserve_price=reserve)

    # The other tables have a path and MW too, which would pass for offers.
    sheet = read_table(source, OFFERS, BIDS, LIMITS)
    if sheet.layout is not OFFERS:
        cause = f"this looks like {sheet.layout.name}, not {OFFERS.name}"
        raise BadFile.because(source.name, cause, code="wrong_kind_of_file")
    if not (offers := sheet.map(offer)):
        raise BadFile.because(source.name, "no path is offered: no row under the header counts")
    mw = {each.path: each.mw for each in offers}
    for path in dict.fromkeys(each.product.path for each in offers):
        peak_mw = [mw[part] for part in Product(path).parts if part in mw]
        if path in mw and len(peak_mw) == len(PEAK_PERIODS) and mw[path] != min(peak_mw):
            cause = f"{path} for all hours must be the lower of its peak offers, {min(peak_mw)} MW"
            raise BadFile.because(source.name, cause, first_rows[path])
        if path not in mw and len(peak_mw) < len(PEAK_PERIODS):
            source.warn(f"{path} has a row for only some hours, so it offers 0 MW in the others.")
    return offers


def on_sale(rows: Sequence[RoundOffer], times_of_use: Sequence[TimeOfUse]) -> list[RoundOffer]:
    """A row for all hours stands for any peak product that has no row of its own."""
    given, offers = {each.path: each for each in rows}, []
    for path in dict.fromkeys(each.product.path for each in rows):
        highest_reserve = max(each.reserve_price for each in rows if each.product.path == path)
        usual = given.get(path) or RoundOffer(path=path, mw=0, reserve_price=highest_reserve)
        for product in (Product.of(path, each) for each in times_of_use):
            mw = min(given.get(part, usual).mw for part in product.parts)
            offers.append(RoundOffer.of(given.get(product, usual), path=product, mw=mw))
    return offers


def read_limits(
    source: Source, offered: Collection[str], zones: Collection[str]
) -> list[FreeLimit]:
    """Read a row for each limit and path. `offered` are the paths that the round offers."""
    free: dict[tuple[str, TimeOfUse], tuple[Decimal, int]] = {}
    shares: dict[tuple[str, TimeOfUse], dict[str, Decimal]] = {}
    spellings: dict[str, str] = {}
    for row in read_table(source, LIMITS):
        name, hours = row.text("limit"), time_of_use_in(row) or "all"
        path, share, mw = row.path("path", zones), row.decimal("share"), row.decimal("mw")
        _check_limit_row(row, name, path, share, mw)
        if not row.ok:
            continue
        first_mw, first_row = free.setdefault((name, hours), (mw, row.number))
        simplified = unicodedata.normalize("NFKC", name).casefold().strip(".,;:")
        if (spelt := spellings.setdefault(simplified, name)) != name:
            row.fault("limit", f"{name} is spelt {spelt} in an earlier row")
        elif mw != first_mw:
            row.fault("mw", f"{name} is {first_mw} MW in row {first_row}, and a limit has one MW")
        elif (name, "all") in free and any((name, each) in free for each in PEAK_PERIODS):
            row.fault("time_of_use", f"{name} has rows for all hours, and also for only some")
        elif path in shares.setdefault((name, hours), {}):
            row.fault("path", f"{name} has a share for {path} already")
        else:
            shares[name, hours][path] = share
    limits = [
        FreeLimit(limit=name, time_of_use=hours, mw=free[name, hours][0], shares=own)
        for (name, hours), own in shares.items()
    ]
    _warn_of_unused(source, limits, offered)
    return limits


def _check_limit_row(row: Row, name: str, path: str, share: Decimal, mw: Decimal) -> None:
    if Product(path).time_of_use != "all":
        row.fault("path", f"a share of {name} is for a whole path, so give {Product(path).path}")
    if not 0 <= share <= 1:
        row.fault("share", f"a share is from 0 to 1, but that of {path} in {name} is {share}")
    if not 0 <= mw <= bounds.MEGAWATTS:
        row.fault("mw", f"a limit is from 0 to {bounds.MEGAWATTS:,} MW, but {name} is {mw}")


def _warn_of_unused(source: Source, limits: Sequence[FreeLimit], offered: Collection[str]) -> None:
    if not limits:
        source.warn("There is no row under the header, so no shared limit applies.")
    if unoffered := sorted({path for each in limits for path in each.shares} - set(offered)):
        source.warn(f"These paths are not offered, so they use no limit: {listed(unoffered)}.")
    if idle := [each.limit for each in limits if not any(each.shares.values())]:
        source.warn(f"These limits hold nothing back, because every share is 0: {listed(idle)}.")
