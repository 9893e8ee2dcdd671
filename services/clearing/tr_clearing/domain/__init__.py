"""The rules of the clearing service. They use no database, HTTP or clock.

`calendar` decides when an auction may be held. `quantities` decides how many MW it offers, and
`offers` divides those MW among its rounds. `auction_clearing` decides who wins, and at what price.

Figures in these docstrings, such as 25% or 30 days, are the rulebook's defaults.
"""
