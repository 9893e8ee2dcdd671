"""The shadow prices that prove a solution is the best, and at which congested products trade.

A limit's shadow price is the value that the book puts on one MW of that limit. It is zero unless
the limit is full. A product's shadow price is the cost of the limits that one MW of it uses.

Shadow prices fit a solution if every accepted step would trade at its product's shadow price, and
no other step would gain by it. Many may fit, and a solver may return any of them. The rules take:

1. Those at which buyers pay the most in all.
2. Then the highest for each product, in order of product. A product that has no highest shadow
   price, because it loads a limit of 0 MW, takes its lowest.
3. Then the lowest for each limit, from the last shared limit back to the first offer limit. This
   changes no product's price. It only decides which limit an explanation names.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from tr_clearing.domain.auction_clearing.book import Level, ProductBook
from tr_clearing.domain.auction_clearing.limits import Limit
from tr_clearing.domain.auction_clearing.optimum import Optimum, net_mw
from tr_clearing.domain.auction_clearing.simplex import Programme
from tr_shared.events.certificates import (
    BindingLimit,
    BindingSharedLimit,
    Certificate,
    PathSolution,
)
from tr_shared.products import Product


def certify(
    books: Mapping[Product, ProductBook], limits: Sequence[Limit], optimum: Optimum
) -> Certificate:
    """The solution, with the shadow prices that the rules choose for it."""
    net, programme = net_mw(optimum.accepted), Programme()
    bought = {name: optimum.accepted.get(book.buying, Fraction()) for name, book in books.items()}
    resold = {name: optimum.accepted.get(book.selling, Fraction()) for name, book in books.items()}
    full = {
        limit: programme.variable(optimum.limit_prices.get(limit, 0), low=0)
        for limit in limits
        if limit.used(net) == limit.mw
    }
    prices = {
        name: programme.total(
            {price: limit.loads[name] for limit, price in full.items() if name in limit.loads},
            *_fitting_prices(book, bought[name], resold[name]),
        )
        for name, book in books.items()
    }

    programme.maximise({prices[name]: mw for name, mw in bought.items()})
    for price in prices.values():
        if programme.maximise({price: 1}) is None:
            programme.maximise({price: -1})
    for price in reversed(full.values()):
        programme.maximise({price: -1})

    worth = {limit.key: programme.values[price] for limit, price in full.items()}
    return Certificate(
        solution=tuple(
            PathSolution(
                path=name,
                mw=bought[name],
                resold_mw=resold[name],
                shadow_price=programme.values[price],
            )
            for name, price in prices.items()
        ),
        binding=tuple(
            BindingLimit(kind=kind, path=Product.of(name, hours), shadow_price=price)
            for (kind, name, hours), price in worth.items()
            if kind != "shared"
        ),
        binding_shared=tuple(
            BindingSharedLimit(limit=name, time_of_use=hours, shadow_price=price)
            for (kind, name, hours), price in worth.items()
            if kind == "shared"
        ),
    )


def _fitting_prices(
    book: ProductBook, bought: Fraction, resold: Fraction
) -> tuple[Fraction | None, Fraction | None]:
    """The lowest and the highest shadow price at which a product would trade these MW."""

    def prices(*levels: Level | None) -> list[Fraction]:
        return [Fraction(level.price) for level in levels if level]

    floors = prices(book.buying.next_level(bought), book.selling.last_level(resold))
    ceilings = prices(book.buying.last_level(bought), book.selling.next_level(resold))
    return max(floors, default=None), min(ceilings, default=None)
