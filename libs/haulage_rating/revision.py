"""The revision of the rules that turn usage and a schedule into a charge."""

RULES_REVISION = 1
"""Raise it with any change that gives other lines for the same usage and schedule.

`verify` rates again only the charges of this revision, and `reassess` brings the rest into line.
"""
