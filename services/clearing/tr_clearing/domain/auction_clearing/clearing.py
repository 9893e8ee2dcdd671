"""Clearing one round, from its terms and bids to a checked result."""

from collections.abc import Sequence
from math import floor

from tr_clearing.domain.auction_clearing.awards import fill, price_of
from tr_clearing.domain.auction_clearing.book import BidLike, stack_bids
from tr_clearing.domain.auction_clearing.checker import check
from tr_clearing.domain.auction_clearing.limits import binding_limits, limits_of
from tr_clearing.domain.auction_clearing.optimum import exact_optimum
from tr_clearing.domain.auction_clearing.outcome import Clearing, ClearingFailed
from tr_clearing.domain.auction_clearing.sales import whole_sales
from tr_clearing.domain.auction_clearing.shadow_prices import certify
from tr_clearing.domain.auction_clearing.solver import solve
from tr_shared.events.certificates import PathResult, RoundTerms
from tr_shared.events.clearing import Award, Sale


def clear(terms: RoundTerms, bids: Sequence[BidLike]) -> Clearing:
    """Decide each bidder's awards and sales and each product's price, and check the result.

    The round makes the value of the accepted bids, less the asking price of the accepted offers to
    sell, as large as its limits allow. The order of `bids` cannot change the result.

    Raises `ClearingFailed` if a bid does not fit the terms, or the solver or the check fails.
    """
    books, limits = stack_bids(terms, bids), limits_of(terms)
    stacks = [stack for book in books.values() for stack in book if stack.total_mw]
    certificate = certify(books, limits, exact_optimum(solve(stacks, limits), limits))
    binding = dict(binding_limits(certificate))

    bought = {
        each.product: fill(books[each.product].buying, floor(each.mw), terms.tie_break)
        for each in certificate.solution
    }
    bought_mw = {product: each.total_mw for product, each in bought.items()}
    resold_mw = whole_sales(books, limits, certificate.solution, bought_mw)

    results = []
    awards: dict[str, list[Award]] = {name: [] for name in sorted({b.participant for b in bids})}
    sellers = {bid.participant for book in books.values() for bid in book.selling.bids}
    sales: dict[str, list[Sale]] = {name: [] for name in sorted(sellers)}
    for solution, (product, book) in zip(certificate.solution, books.items(), strict=True):
        full = [limit for limit in limits if product in limit.loads and limit.key in binding]
        traded = bought_mw[product] or resold_mw[product]
        price = price_of(book, solution, full, bought[product], terms) if traded else None
        path = solution.path
        results.append(
            PathResult(
                path=path,
                offered_mw=book.buying.offer.mw,
                sold_mw=bought_mw[product],
                resold_mw=resold_mw[product],
                price=price,
            )
        )
        if price is not None:
            for name, mw in bought[product].mw.items():
                awards[name].append(Award(path=path, mw=mw, price=price, amount=price * mw))
            for name, mw in fill(book.selling, resold_mw[product], "largest-remainder").mw.items():
                sales[name].append(Sale(path=path, mw=mw, price=price, amount=price * mw))

    clearing = Clearing(
        tuple(results),
        {name: tuple(each) for name, each in awards.items()},
        certificate,
        {name: tuple(each) for name, each in sales.items()},
    )
    if violations := check(terms, bids, clearing):
        raise ClearingFailed("check_failed", [violation.detail for violation in violations])
    return clearing
