"""Editions of the rules, so that correcting a rule does not make earlier events fail the audit.

Every event records the edition of the rules under which it was decided. The services always use the
`CURRENT` edition. The audit judges each event by the edition that the event records.
CONTRIBUTING.md has the steps for correcting a rule.
"""

FIRST = 1
"""The rules of release 0.1.0. An event that records no edition belongs to this edition."""

SECOND = 2
"""Release 0.2.0: documents are dated when they appear, and the audit's invariants apply."""

CURRENT = SECOND
