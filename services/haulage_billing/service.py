"""Wires the billing service together."""

from fastapi import APIRouter

from haulage_billing import routes
from haulage_billing.accrual import routes as accrual_routes
from haulage_billing.ledger.audit import Auditor, reconcile
from haulage_billing.ledger.projection import project
from haulage_billing.ledger.rebill import rebill_step
from haulage_billing.ledger.state import open_decider
from haulage_billing.statements.decisions import open_statement_decider, project_statements
from haulage_billing.statements.disputes import routes as dispute_routes
from haulage_billing.statements.invoices import deadlines
from haulage_billing.statements.invoices import export as invoice_export
from haulage_billing.statements.invoices import routes as invoice_routes
from haulage_billing.statements.manual import routes as manual_routes
from haulage_billing.statements.parties import routes as party_routes
from haulage_billing.statements.quantities import routes as quantity_routes
from haulage_billing.statements.receivables import routes as receivable_routes
from haulage_billing.tables import TABLES
from haulage_contracts import topics
from haulage_contracts.ledger import ScheduleNoted
from haulage_contracts.reassessment import REASSESSMENTS
from haulage_contracts.schedules import ScheduleDecided, SchedulePublished
from haulage_runtime.stream import Chore, Needs, Service, Stream

LEDGER = Stream(
    topics.BILLING_EVENTS,
    topics.METERING_EVENTS,
    open_decider,
    project,
    follows=(topics.TARIFFS_EVENTS, topics.BILLING_STATEMENTS),
    chore=Chore(after=(ScheduleNoted,), step=rebill_step),
    auditor=Auditor,
    needs=Needs(
        (SchedulePublished, ScheduleDecided, *REASSESSMENTS), fields=("added", "withdrawn")
    ),
)
STATEMENTS = Stream(
    topics.BILLING_STATEMENTS, topics.BILLING_INBOX, open_statement_decider, project_statements
)

ROUTES = APIRouter()
ROUTES.include_router(routes.router)
ROUTES.include_router(invoice_routes.router)
ROUTES.include_router(dispute_routes.router)
ROUTES.include_router(deadlines.router)
ROUTES.include_router(invoice_export.router)
ROUTES.include_router(quantity_routes.router)
ROUTES.include_router(receivable_routes.router)
ROUTES.include_router(accrual_routes.router)
ROUTES.include_router(party_routes.router)
ROUTES.include_router(manual_routes.router)

SERVICE = Service(
    name="billing",
    streams=(LEDGER, STATEMENTS),
    tables=TABLES,
    routes=ROUTES,
    reconcile=reconcile,
)
