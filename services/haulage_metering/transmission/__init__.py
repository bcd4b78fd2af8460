"""Shippers' flows on the transmission system, and the usage that they make.

`decisions` records each submission, and `amending` withdraws or restores one. `verdicts` says which
records stand. `chore` then works in steps: `totals` adds up each day, `usages` says what each month
and year should be charged for, and `revisions` publishes the change.
"""
