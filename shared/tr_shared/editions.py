"""Editions of the rules, which let a rule be corrected without failing the audit of the past.

Every event records the edition that decided it. The services always decide by `CURRENT`, and the
audit judges each event by the edition that the event records. CONTRIBUTING.md has the steps.
"""

FIRST = 1
"""The rules of release 0.1.0. An event that records no edition was decided by these."""

CURRENT = FIRST
