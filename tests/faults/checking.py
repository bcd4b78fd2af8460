"""Compares what a deployment has billed with what its load says is due."""

import csv
from collections import Counter, defaultdict
from fractions import Fraction

from haulage_contracts.topics import SERVICES
from tests.faults.load import half_up

_issued = defaultdict(dict)
"""Each deployment's invoices, with their rows, as they were first seen."""


def cents(dollars):
    return int(Fraction(dollars) * 100)


def complaints(deployment, load):
    deployment.settle()
    load.run_invoices()
    deployment.settle()
    due = load.due()
    return [*_of_ledger(deployment, due), *_of_invoices(deployment, due), *_of_verify(deployment)]


def _of_ledger(deployment, due):
    billed = defaultdict(list)
    for bill in deployment.items("/billing/bills"):
        billed[bill["account"], bill["first_day"], bill["last_day"]].append(cents(bill["amount"]))
    for read in sorted(due.keys() | billed.keys()):
        if len(billed[read]) != (read in due):
            yield f"{' '.join(read)} is billed {len(billed[read])} times"
        elif billed[read] != [due[read]]:
            yield f"{' '.join(read)} is billed {billed[read][0]} cents, and not {due[read]}"
    net = cents(deployment.ask("GET", "/billing/summary").json()["amount"])
    if net != sum(due.values()):
        yield f"the net ledger is {net} cents, and not {sum(due.values())}"


def _of_invoices(deployment, due):
    issued = _issued[deployment.folder]
    invoices = list(deployment.items("/billing/invoices"))
    numbers = [invoice["number"] for invoice in invoices]
    if numbers != [f"JGN-{n + 1:06d}" for n in range(max(len(numbers), len(issued)))]:
        yield f"the invoices are numbered {numbers}"
    invoiced, transactions = Counter(), Counter()
    for invoice in invoices:
        number = invoice["number"]
        if number not in issued:
            export = deployment.ask("GET", f"/billing/invoices/{number}/export").content
            issued[number] = invoice, list(csv.DictReader(export.decode("utf-8-sig").splitlines()))
        first_seen, rows = issued[number]
        if invoice != first_seen:
            yield f"invoice {number} has changed"
        total = sum(cents(row["amount"]) for row in rows)
        taxes = [_gst_on(cents(row["amount"])) for row in rows]
        gst = sum(taxes)
        stated = [cents(invoice[name]) for name in ("total", "gst", "total_with_gst")]
        if stated != [total, gst, total + gst] or [cents(row["gst"]) for row in rows] != taxes:
            yield f"invoice {number} does not add up"
        for row in rows:
            invoiced[row["account"], row["from"], row["to"]] += cents(row["amount"])
            transactions[row["transaction_id"]] += 1
    for read in sorted(due.keys() | invoiced.keys()):
        if invoiced[read] != due.get(read):
            yield f"{' '.join(read)} is invoiced {invoiced[read]} cents, and not {due.get(read)}"
    yield from (f"{id} is invoiced {n} times" for id, n in transactions.items() if n > 1)


def _gst_on(amount):
    return half_up(Fraction(abs(amount), 10)) * (1 if amount >= 0 else -1)


def _of_verify(deployment):
    for service in SERVICES:
        if difference := deployment.ask("POST", f"/{service}/verify").json()["difference"]:
            yield f"verify {service}: {difference}"
        if rejected := deployment.ask("GET", f"/{service}/outcomes/counts").json()["rejected"]:
            yield f"{service} rejected {rejected} good messages"
