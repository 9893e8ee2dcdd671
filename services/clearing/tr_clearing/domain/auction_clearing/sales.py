"""How many whole MW holders sell of each product.

A product's sales are rounded up, so that they free at least the MW that the solution needs. Buyers'
MW are rounded down, so some of those sales may not be needed after all. They go back to their
holders, the highest asking price first, for as long as no limit is exceeded. Among equal asking
prices, products take their turn in order of product.

For example, a holder sells 12.5 MW in the solution, which is rounded up to 13 MW. If rounding then
leaves 2 MW of every limit that it loads unused, the holder sells 11 MW.
"""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from math import ceil, floor

from tr_clearing.domain.auction_clearing.book import ProductBook
from tr_clearing.domain.auction_clearing.limits import Limit
from tr_shared.events.certificates import PathSolution
from tr_shared.products import Product


def whole_sales(
    books: Mapping[Product, ProductBook],
    limits: Sequence[Limit],
    solution: Sequence[PathSolution],
    bought_mw: Mapping[Product, int],
) -> dict[Product, int]:
    resold = {each.product: ceil(each.resold_mw) for each in solution}
    waiting = [product for product, mw in resold.items() if mw]
    if not waiting:
        return resold
    net = {product: bought_mw[product] - mw for product, mw in resold.items()}
    spare = {limit: limit.mw - limit.used(net) for limit in limits}

    def last_ask(product: Product) -> tuple[Decimal, int]:
        """The highest asking price that is sold, and the MW sold at it."""
        level = books[product].selling.last_level(resold[product])
        assert level is not None
        return level.price, resold[product] - level.start

    while waiting:
        product = max(waiting, key=lambda each: last_ask(each)[0])
        loads = {limit: limit.loads[product] for limit in limits if product in limit.loads}
        _, at_that_price = last_ask(product)
        returned = min(at_that_price, *(floor(spare[each] / load) for each, load in loads.items()))
        resold[product] -= returned
        for limit, load in loads.items():
            spare[limit] -= returned * load
        if returned < at_that_price or not resold[product]:
            waiting.remove(product)
    return resold
