info:
  title: Haulage
  version: 0.1.0
  description: Every message is a CloudEvent 1.0 in structured JSON. Publish only
    to an inbox.
asyncapi: 3.0.0
defaultContentType: application/cloudevents+json
servers:
  development:
    host: localhost:9092
    pathname: ''
    protocol: kafka
    protocolVersion: auto
channels:
  passthrough.inbox:
    address: passthrough.inbox
    description: Pass-through claims, decisions on them, and index values.
    servers:
    - $ref: '#/servers/development'
    messages:
      haulage.claim.notify.v1:
        $ref: '#/components/messages/haulage.claim.notify.v1'
      haulage.claim.extend.v1:
        $ref: '#/components/messages/haulage.claim.extend.v1'
      haulage.claim.determine.v1:
        $ref: '#/components/messages/haulage.claim.determine.v1'
      haulage.claim.reject.v1:
        $ref: '#/components/messages/haulage.claim.reject.v1'
      haulage.claim.deem.v1:
        $ref: '#/components/messages/haulage.claim.deem.v1'
      haulage.claim.true-up.v1:
        $ref: '#/components/messages/haulage.claim.true-up.v1'
      haulage.claim.recover.v1:
        $ref: '#/components/messages/haulage.claim.recover.v1'
      haulage.claim.advance-clock.v1:
        $ref: '#/components/messages/haulage.claim.advance-clock.v1'
      haulage.indices.record.v1:
        $ref: '#/components/messages/haulage.indices.record.v1'
      haulage.arrangement.add.v1:
        $ref: '#/components/messages/haulage.arrangement.add.v1'
      haulage.adjustment.fix.v1:
        $ref: '#/components/messages/haulage.adjustment.fix.v1'
    bindings:
      kafka:
        topic: passthrough.inbox
        bindingVersion: 0.4.0
  passthrough.events:
    address: passthrough.events
    description: Claims, indices and the annual adjustments.
    servers:
    - $ref: '#/servers/development'
    messages:
      haulage.claim.notified.v1:
        $ref: '#/components/messages/haulage.claim.notified.v1'
      haulage.claim.extended.v1:
        $ref: '#/components/messages/haulage.claim.extended.v1'
      haulage.claim.determined.v1:
        $ref: '#/components/messages/haulage.claim.determined.v1'
      haulage.claim.rejected.v1:
        $ref: '#/components/messages/haulage.claim.rejected.v1'
      haulage.claim.trued-up.v1:
        $ref: '#/components/messages/haulage.claim.trued-up.v1'
      haulage.claim.recovered.v1:
        $ref: '#/components/messages/haulage.claim.recovered.v1'
      haulage.claim.released.v1:
        $ref: '#/components/messages/haulage.claim.released.v1'
      haulage.indices.recorded.v1:
        $ref: '#/components/messages/haulage.indices.recorded.v1'
      haulage.arrangement.added.v1:
        $ref: '#/components/messages/haulage.arrangement.added.v1'
      haulage.adjustment.fixed.v1:
        $ref: '#/components/messages/haulage.adjustment.fixed.v1'
      haulage.pricing.noted.v1:
        $ref: '#/components/messages/haulage.pricing.noted.v1'
      haulage.input.rejected.v1:
        $ref: '#/components/messages/haulage.input.rejected.v1'
      haulage.input.repeated.v1:
        $ref: '#/components/messages/haulage.input.repeated.v1'
      haulage.input.forwarded.v1:
        $ref: '#/components/messages/haulage.input.forwarded.v1'
    bindings:
      kafka:
        topic: passthrough.events
        bindingVersion: 0.4.0
  tariffs.inbox:
    address: tariffs.inbox
    description: Commands about schedule versions and variation notices.
    servers:
    - $ref: '#/servers/development'
    messages:
      haulage.schedule.publish.v1:
        $ref: '#/components/messages/haulage.schedule.publish.v1'
      haulage.schedule.install.v1:
        $ref: '#/components/messages/haulage.schedule.install.v1'
      haulage.schedule.decide.v1:
        $ref: '#/components/messages/haulage.schedule.decide.v1'
      haulage.heating-value.record.v1:
        $ref: '#/components/messages/haulage.heating-value.record.v1'
      haulage.heating-values.undo.v1:
        $ref: '#/components/messages/haulage.heating-values.undo.v1'
      haulage.notice.submit.v1:
        $ref: '#/components/messages/haulage.notice.submit.v1'
      haulage.notice.approve.v1:
        $ref: '#/components/messages/haulage.notice.approve.v1'
      haulage.notice.reject.v1:
        $ref: '#/components/messages/haulage.notice.reject.v1'
      haulage.notice.extend.v1:
        $ref: '#/components/messages/haulage.notice.extend.v1'
      haulage.prices.default.v1:
        $ref: '#/components/messages/haulage.prices.default.v1'
      haulage.prices.undertake.v1:
        $ref: '#/components/messages/haulage.prices.undertake.v1'
      haulage.notice.advance-clock.v1:
        $ref: '#/components/messages/haulage.notice.advance-clock.v1'
    bindings:
      kafka:
        topic: tariffs.inbox
        bindingVersion: 0.4.0
  tariffs.events:
    address: tariffs.events
    description: Schedule versions, their standing, and the variations that lead to
      them.
    servers:
    - $ref: '#/servers/development'
    messages:
      haulage.schedule.published.v1:
        $ref: '#/components/messages/haulage.schedule.published.v1'
      haulage.schedule.decided.v1:
        $ref: '#/components/messages/haulage.schedule.decided.v1'
      haulage.heating-values.changed.v1:
        $ref: '#/components/messages/haulage.heating-values.changed.v1'
      haulage.notice.submitted.v1:
        $ref: '#/components/messages/haulage.notice.submitted.v1'
      haulage.notice.extended.v1:
        $ref: '#/components/messages/haulage.notice.extended.v1'
      haulage.notice.approved.v1:
        $ref: '#/components/messages/haulage.notice.approved.v1'
      haulage.notice.rejected.v1:
        $ref: '#/components/messages/haulage.notice.rejected.v1'
      haulage.prices.set.v1:
        $ref: '#/components/messages/haulage.prices.set.v1'
      haulage.year.priced.v1:
        $ref: '#/components/messages/haulage.year.priced.v1'
      haulage.quantities.noted.v1:
        $ref: '#/components/messages/haulage.quantities.noted.v1'
      haulage.adjustment.noted.v1:
        $ref: '#/components/messages/haulage.adjustment.noted.v1'
      haulage.arrangement.noted.v1:
        $ref: '#/components/messages/haulage.arrangement.noted.v1'
      haulage.input.rejected.v1:
        $ref: '#/components/messages/haulage.input.rejected.v1'
      haulage.input.repeated.v1:
        $ref: '#/components/messages/haulage.input.repeated.v1'
      haulage.input.forwarded.v1:
        $ref: '#/components/messages/haulage.input.forwarded.v1'
    bindings:
      kafka:
        topic: tariffs.events
        bindingVersion: 0.4.0
  metering.inbox:
    address: metering.inbox
    description: Delivery points, reads and service orders, keyed by the ten characters
      of the MIRN.
    servers:
    - $ref: '#/servers/development'
    messages:
      haulage.point.submitted.v1:
        $ref: '#/components/messages/haulage.point.submitted.v1'
      haulage.read.submitted.v1:
        $ref: '#/components/messages/haulage.read.submitted.v1'
      haulage.reading.submitted.v1:
        $ref: '#/components/messages/haulage.reading.submitted.v1'
      haulage.order.submitted.v1:
        $ref: '#/components/messages/haulage.order.submitted.v1'
      haulage.order.cancel.v1:
        $ref: '#/components/messages/haulage.order.cancel.v1'
      haulage.read.review.v1:
        $ref: '#/components/messages/haulage.read.review.v1'
      haulage.flow.submitted.v1:
        $ref: '#/components/messages/haulage.flow.submitted.v1'
      haulage.assignment.submitted.v1:
        $ref: '#/components/messages/haulage.assignment.submitted.v1'
      haulage.injection-volume.submitted.v1:
        $ref: '#/components/messages/haulage.injection-volume.submitted.v1'
      haulage.interest.submitted.v1:
        $ref: '#/components/messages/haulage.interest.submitted.v1'
      haulage.shipper-records.withdraw.v1:
        $ref: '#/components/messages/haulage.shipper-records.withdraw.v1'
      haulage.shipper-record.restore.v1:
        $ref: '#/components/messages/haulage.shipper-record.restore.v1'
      haulage.point.reassess.v1:
        $ref: '#/components/messages/haulage.point.reassess.v1'
      haulage.shipper.reassess.v1:
        $ref: '#/components/messages/haulage.shipper.reassess.v1'
      haulage.records.withdraw.v1:
        $ref: '#/components/messages/haulage.records.withdraw.v1'
      haulage.record.restore.v1:
        $ref: '#/components/messages/haulage.record.restore.v1'
      haulage.import.describe.v1:
        $ref: '#/components/messages/haulage.import.describe.v1'
      haulage.import.report-rows.v1:
        $ref: '#/components/messages/haulage.import.report-rows.v1'
    bindings:
      kafka:
        topic: metering.inbox
        bindingVersion: 0.4.0
  metering.events:
    address: metering.events
    description: Each record, with the usage that it adds and withdraws.
    servers:
    - $ref: '#/servers/development'
    messages:
      haulage.point.recorded.v1:
        $ref: '#/components/messages/haulage.point.recorded.v1'
      haulage.read.recorded.v1:
        $ref: '#/components/messages/haulage.read.recorded.v1'
      haulage.reading.recorded.v1:
        $ref: '#/components/messages/haulage.reading.recorded.v1'
      haulage.order.recorded.v1:
        $ref: '#/components/messages/haulage.order.recorded.v1'
      haulage.order.cancelled.v1:
        $ref: '#/components/messages/haulage.order.cancelled.v1'
      haulage.read.reviewed.v1:
        $ref: '#/components/messages/haulage.read.reviewed.v1'
      haulage.zones.noted.v1:
        $ref: '#/components/messages/haulage.zones.noted.v1'
      haulage.flow.recorded.v1:
        $ref: '#/components/messages/haulage.flow.recorded.v1'
      haulage.assignment.recorded.v1:
        $ref: '#/components/messages/haulage.assignment.recorded.v1'
      haulage.injection-volume.recorded.v1:
        $ref: '#/components/messages/haulage.injection-volume.recorded.v1'
      haulage.interest.recorded.v1:
        $ref: '#/components/messages/haulage.interest.recorded.v1'
      haulage.flows.totalled.v1:
        $ref: '#/components/messages/haulage.flows.totalled.v1'
      haulage.shipper.revised.v1:
        $ref: '#/components/messages/haulage.shipper.revised.v1'
      haulage.period.revised.v1:
        $ref: '#/components/messages/haulage.period.revised.v1'
      haulage.shipper-records.withdrawn.v1:
        $ref: '#/components/messages/haulage.shipper-records.withdrawn.v1'
      haulage.shipper-record.restored.v1:
        $ref: '#/components/messages/haulage.shipper-record.restored.v1'
      haulage.point.reassessed.v1:
        $ref: '#/components/messages/haulage.point.reassessed.v1'
      haulage.shipper.reassessed.v1:
        $ref: '#/components/messages/haulage.shipper.reassessed.v1'
      haulage.records.withdrawn.v1:
        $ref: '#/components/messages/haulage.records.withdrawn.v1'
      haulage.record.restored.v1:
        $ref: '#/components/messages/haulage.record.restored.v1'
      haulage.heating-values.noted.v1:
        $ref: '#/components/messages/haulage.heating-values.noted.v1'
      haulage.heating-values.applied.v1:
        $ref: '#/components/messages/haulage.heating-values.applied.v1'
      haulage.conversion.advanced.v1:
        $ref: '#/components/messages/haulage.conversion.advanced.v1'
      haulage.import.described.v1:
        $ref: '#/components/messages/haulage.import.described.v1'
      haulage.import.rows-reported.v1:
        $ref: '#/components/messages/haulage.import.rows-reported.v1'
      haulage.input.rejected.v1:
        $ref: '#/components/messages/haulage.input.rejected.v1'
      haulage.input.repeated.v1:
        $ref: '#/components/messages/haulage.input.repeated.v1'
      haulage.input.forwarded.v1:
        $ref: '#/components/messages/haulage.input.forwarded.v1'
    bindings:
      kafka:
        topic: metering.events
        bindingVersion: 0.4.0
  billing.events:
    address: billing.events
    description: The ledger.
    servers:
    - $ref: '#/servers/development'
    messages:
      haulage.ledger.posted.v1:
        $ref: '#/components/messages/haulage.ledger.posted.v1'
      haulage.schedule.noted.v1:
        $ref: '#/components/messages/haulage.schedule.noted.v1'
      haulage.rebill.advanced.v1:
        $ref: '#/components/messages/haulage.rebill.advanced.v1'
    bindings:
      kafka:
        topic: billing.events
        bindingVersion: 0.4.0
  billing.inbox:
    address: billing.inbox
    description: Requests for statements, and what is recorded of accounts.
    servers:
    - $ref: '#/servers/development'
    messages:
      haulage.invoices.run.v1:
        $ref: '#/components/messages/haulage.invoices.run.v1'
      haulage.quantities.state.v1:
        $ref: '#/components/messages/haulage.quantities.state.v1'
      haulage.dispute.raise.v1:
        $ref: '#/components/messages/haulage.dispute.raise.v1'
      haulage.dispute.withdraw.v1:
        $ref: '#/components/messages/haulage.dispute.withdraw.v1'
      haulage.dispute.resolve.v1:
        $ref: '#/components/messages/haulage.dispute.resolve.v1'
      haulage.dispute.reopen.v1:
        $ref: '#/components/messages/haulage.dispute.reopen.v1'
      haulage.party.record.v1:
        $ref: '#/components/messages/haulage.party.record.v1'
      haulage.market-code.record.v1:
        $ref: '#/components/messages/haulage.market-code.record.v1'
      haulage.party.withdraw.v1:
        $ref: '#/components/messages/haulage.party.withdraw.v1'
      haulage.manual-charge.record.v1:
        $ref: '#/components/messages/haulage.manual-charge.record.v1'
      haulage.manual-charge.withdraw.v1:
        $ref: '#/components/messages/haulage.manual-charge.withdraw.v1'
      haulage.payment.record.v1:
        $ref: '#/components/messages/haulage.payment.record.v1'
      haulage.payment.withdraw.v1:
        $ref: '#/components/messages/haulage.payment.withdraw.v1'
      haulage.payment.restore.v1:
        $ref: '#/components/messages/haulage.payment.restore.v1'
      haulage.reference-rate.record.v1:
        $ref: '#/components/messages/haulage.reference-rate.record.v1'
      haulage.reference-rate.withdraw.v1:
        $ref: '#/components/messages/haulage.reference-rate.withdraw.v1'
      haulage.late-interest.bill.v1:
        $ref: '#/components/messages/haulage.late-interest.bill.v1'
      haulage.journal-account.name.v1:
        $ref: '#/components/messages/haulage.journal-account.name.v1'
      haulage.account-import.undo.v1:
        $ref: '#/components/messages/haulage.account-import.undo.v1'
    bindings:
      kafka:
        topic: billing.inbox
        bindingVersion: 0.4.0
  billing.statements:
    address: billing.statements
    description: Statements about a cut of the ledger.
    servers:
    - $ref: '#/servers/development'
    messages:
      haulage.invoices.issued.v1:
        $ref: '#/components/messages/haulage.invoices.issued.v1'
      haulage.invoice-rows.recorded.v1:
        $ref: '#/components/messages/haulage.invoice-rows.recorded.v1'
      haulage.quantities.stated.v1:
        $ref: '#/components/messages/haulage.quantities.stated.v1'
      haulage.dispute.raised.v1:
        $ref: '#/components/messages/haulage.dispute.raised.v1'
      haulage.dispute.resolved.v1:
        $ref: '#/components/messages/haulage.dispute.resolved.v1'
      haulage.dispute.reopened.v1:
        $ref: '#/components/messages/haulage.dispute.reopened.v1'
      haulage.dispute.withdrawn.v1:
        $ref: '#/components/messages/haulage.dispute.withdrawn.v1'
      haulage.dispute.line-cancelled.v1:
        $ref: '#/components/messages/haulage.dispute.line-cancelled.v1'
      haulage.party.recorded.v1:
        $ref: '#/components/messages/haulage.party.recorded.v1'
      haulage.market-code.recorded.v1:
        $ref: '#/components/messages/haulage.market-code.recorded.v1'
      haulage.party-records.withdrawn.v1:
        $ref: '#/components/messages/haulage.party-records.withdrawn.v1'
      haulage.manual-charge.recorded.v1:
        $ref: '#/components/messages/haulage.manual-charge.recorded.v1'
      haulage.manual-charge.withdrawn.v1:
        $ref: '#/components/messages/haulage.manual-charge.withdrawn.v1'
      haulage.payment.recorded.v1:
        $ref: '#/components/messages/haulage.payment.recorded.v1'
      haulage.payment.withdrawn.v1:
        $ref: '#/components/messages/haulage.payment.withdrawn.v1'
      haulage.reference-rate.recorded.v1:
        $ref: '#/components/messages/haulage.reference-rate.recorded.v1'
      haulage.payments.undone.v1:
        $ref: '#/components/messages/haulage.payments.undone.v1'
      haulage.journal-account.named.v1:
        $ref: '#/components/messages/haulage.journal-account.named.v1'
      haulage.input.rejected.v1:
        $ref: '#/components/messages/haulage.input.rejected.v1'
      haulage.input.repeated.v1:
        $ref: '#/components/messages/haulage.input.repeated.v1'
      haulage.input.forwarded.v1:
        $ref: '#/components/messages/haulage.input.forwarded.v1'
    bindings:
      kafka:
        topic: billing.statements
        bindingVersion: 0.4.0
  console.inbox:
    address: console.inbox
    description: Requests to make and revoke tokens, from the console alone.
    servers:
    - $ref: '#/servers/development'
    messages:
      haulage.token.create.v1:
        $ref: '#/components/messages/haulage.token.create.v1'
      haulage.token.revoke.v1:
        $ref: '#/components/messages/haulage.token.revoke.v1'
    bindings:
      kafka:
        topic: console.inbox
        bindingVersion: 0.4.0
  console.events:
    address: console.events
    description: Tokens, as hashes.
    servers:
    - $ref: '#/servers/development'
    messages:
      haulage.token.created.v1:
        $ref: '#/components/messages/haulage.token.created.v1'
      haulage.token.revoked.v1:
        $ref: '#/components/messages/haulage.token.revoked.v1'
      haulage.input.rejected.v1:
        $ref: '#/components/messages/haulage.input.rejected.v1'
      haulage.input.repeated.v1:
        $ref: '#/components/messages/haulage.input.repeated.v1'
      haulage.input.forwarded.v1:
        $ref: '#/components/messages/haulage.input.forwarded.v1'
    bindings:
      kafka:
        topic: console.events
        bindingVersion: 0.4.0
operations:
  passthrough.inbox:
    action: receive
    channel:
      $ref: '#/channels/passthrough.inbox'
    messages:
    - $ref: '#/channels/passthrough.inbox/messages/haulage.claim.notify.v1'
    - $ref: '#/channels/passthrough.inbox/messages/haulage.claim.extend.v1'
    - $ref: '#/channels/passthrough.inbox/messages/haulage.claim.determine.v1'
    - $ref: '#/channels/passthrough.inbox/messages/haulage.claim.reject.v1'
    - $ref: '#/channels/passthrough.inbox/messages/haulage.claim.deem.v1'
    - $ref: '#/channels/passthrough.inbox/messages/haulage.claim.true-up.v1'
    - $ref: '#/channels/passthrough.inbox/messages/haulage.claim.recover.v1'
    - $ref: '#/channels/passthrough.inbox/messages/haulage.claim.advance-clock.v1'
    - $ref: '#/channels/passthrough.inbox/messages/haulage.indices.record.v1'
    - $ref: '#/channels/passthrough.inbox/messages/haulage.arrangement.add.v1'
    - $ref: '#/channels/passthrough.inbox/messages/haulage.adjustment.fix.v1'
  passthrough.events:
    action: send
    channel:
      $ref: '#/channels/passthrough.events'
    messages:
    - $ref: '#/channels/passthrough.events/messages/haulage.claim.notified.v1'
    - $ref: '#/channels/passthrough.events/messages/haulage.claim.extended.v1'
    - $ref: '#/channels/passthrough.events/messages/haulage.claim.determined.v1'
    - $ref: '#/channels/passthrough.events/messages/haulage.claim.rejected.v1'
    - $ref: '#/channels/passthrough.events/messages/haulage.claim.trued-up.v1'
    - $ref: '#/channels/passthrough.events/messages/haulage.claim.recovered.v1'
    - $ref: '#/channels/passthrough.events/messages/haulage.claim.released.v1'
    - $ref: '#/channels/passthrough.events/messages/haulage.indices.recorded.v1'
    - $ref: '#/channels/passthrough.events/messages/haulage.arrangement.added.v1'
    - $ref: '#/channels/passthrough.events/messages/haulage.adjustment.fixed.v1'
    - $ref: '#/channels/passthrough.events/messages/haulage.pricing.noted.v1'
    - $ref: '#/channels/passthrough.events/messages/haulage.input.rejected.v1'
    - $ref: '#/channels/passthrough.events/messages/haulage.input.repeated.v1'
    - $ref: '#/channels/passthrough.events/messages/haulage.input.forwarded.v1'
  tariffs.inbox:
    action: receive
    channel:
      $ref: '#/channels/tariffs.inbox'
    messages:
    - $ref: '#/channels/tariffs.inbox/messages/haulage.schedule.publish.v1'
    - $ref: '#/channels/tariffs.inbox/messages/haulage.schedule.install.v1'
    - $ref: '#/channels/tariffs.inbox/messages/haulage.schedule.decide.v1'
    - $ref: '#/channels/tariffs.inbox/messages/haulage.heating-value.record.v1'
    - $ref: '#/channels/tariffs.inbox/messages/haulage.heating-values.undo.v1'
    - $ref: '#/channels/tariffs.inbox/messages/haulage.notice.submit.v1'
    - $ref: '#/channels/tariffs.inbox/messages/haulage.notice.approve.v1'
    - $ref: '#/channels/tariffs.inbox/messages/haulage.notice.reject.v1'
    - $ref: '#/channels/tariffs.inbox/messages/haulage.notice.extend.v1'
    - $ref: '#/channels/tariffs.inbox/messages/haulage.prices.default.v1'
    - $ref: '#/channels/tariffs.inbox/messages/haulage.prices.undertake.v1'
    - $ref: '#/channels/tariffs.inbox/messages/haulage.notice.advance-clock.v1'
  tariffs.events:
    action: send
    channel:
      $ref: '#/channels/tariffs.events'
    messages:
    - $ref: '#/channels/tariffs.events/messages/haulage.schedule.published.v1'
    - $ref: '#/channels/tariffs.events/messages/haulage.schedule.decided.v1'
    - $ref: '#/channels/tariffs.events/messages/haulage.heating-values.changed.v1'
    - $ref: '#/channels/tariffs.events/messages/haulage.notice.submitted.v1'
    - $ref: '#/channels/tariffs.events/messages/haulage.notice.extended.v1'
    - $ref: '#/channels/tariffs.events/messages/haulage.notice.approved.v1'
    - $ref: '#/channels/tariffs.events/messages/haulage.notice.rejected.v1'
    - $ref: '#/channels/tariffs.events/messages/haulage.prices.set.v1'
    - $ref: '#/channels/tariffs.events/messages/haulage.year.priced.v1'
    - $ref: '#/channels/tariffs.events/messages/haulage.quantities.noted.v1'
    - $ref: '#/channels/tariffs.events/messages/haulage.adjustment.noted.v1'
    - $ref: '#/channels/tariffs.events/messages/haulage.arrangement.noted.v1'
    - $ref: '#/channels/tariffs.events/messages/haulage.input.rejected.v1'
    - $ref: '#/channels/tariffs.events/messages/haulage.input.repeated.v1'
    - $ref: '#/channels/tariffs.events/messages/haulage.input.forwarded.v1'
  metering.inbox:
    action: receive
    channel:
      $ref: '#/channels/metering.inbox'
    messages:
    - $ref: '#/channels/metering.inbox/messages/haulage.point.submitted.v1'
    - $ref: '#/channels/metering.inbox/messages/haulage.read.submitted.v1'
    - $ref: '#/channels/metering.inbox/messages/haulage.reading.submitted.v1'
    - $ref: '#/channels/metering.inbox/messages/haulage.order.submitted.v1'
    - $ref: '#/channels/metering.inbox/messages/haulage.order.cancel.v1'
    - $ref: '#/channels/metering.inbox/messages/haulage.read.review.v1'
    - $ref: '#/channels/metering.inbox/messages/haulage.flow.submitted.v1'
    - $ref: '#/channels/metering.inbox/messages/haulage.assignment.submitted.v1'
    - $ref: '#/channels/metering.inbox/messages/haulage.injection-volume.submitted.v1'
    - $ref: '#/channels/metering.inbox/messages/haulage.interest.submitted.v1'
    - $ref: '#/channels/metering.inbox/messages/haulage.shipper-records.withdraw.v1'
    - $ref: '#/channels/metering.inbox/messages/haulage.shipper-record.restore.v1'
    - $ref: '#/channels/metering.inbox/messages/haulage.point.reassess.v1'
    - $ref: '#/channels/metering.inbox/messages/haulage.shipper.reassess.v1'
    - $ref: '#/channels/metering.inbox/messages/haulage.records.withdraw.v1'
    - $ref: '#/channels/metering.inbox/messages/haulage.record.restore.v1'
    - $ref: '#/channels/metering.inbox/messages/haulage.import.describe.v1'
    - $ref: '#/channels/metering.inbox/messages/haulage.import.report-rows.v1'
  metering.events:
    action: send
    channel:
      $ref: '#/channels/metering.events'
    messages:
    - $ref: '#/channels/metering.events/messages/haulage.point.recorded.v1'
    - $ref: '#/channels/metering.events/messages/haulage.read.recorded.v1'
    - $ref: '#/channels/metering.events/messages/haulage.reading.recorded.v1'
    - $ref: '#/channels/metering.events/messages/haulage.order.recorded.v1'
    - $ref: '#/channels/metering.events/messages/haulage.order.cancelled.v1'
    - $ref: '#/channels/metering.events/messages/haulage.read.reviewed.v1'
    - $ref: '#/channels/metering.events/messages/haulage.zones.noted.v1'
    - $ref: '#/channels/metering.events/messages/haulage.flow.recorded.v1'
    - $ref: '#/channels/metering.events/messages/haulage.assignment.recorded.v1'
    - $ref: '#/channels/metering.events/messages/haulage.injection-volume.recorded.v1'
    - $ref: '#/channels/metering.events/messages/haulage.interest.recorded.v1'
    - $ref: '#/channels/metering.events/messages/haulage.flows.totalled.v1'
    - $ref: '#/channels/metering.events/messages/haulage.shipper.revised.v1'
    - $ref: '#/channels/metering.events/messages/haulage.period.revised.v1'
    - $ref: '#/channels/metering.events/messages/haulage.shipper-records.withdrawn.v1'
    - $ref: '#/channels/metering.events/messages/haulage.shipper-record.restored.v1'
    - $ref: '#/channels/metering.events/messages/haulage.point.reassessed.v1'
    - $ref: '#/channels/metering.events/messages/haulage.shipper.reassessed.v1'
    - $ref: '#/channels/metering.events/messages/haulage.records.withdrawn.v1'
    - $ref: '#/channels/metering.events/messages/haulage.record.restored.v1'
    - $ref: '#/channels/metering.events/messages/haulage.heating-values.noted.v1'
    - $ref: '#/channels/metering.events/messages/haulage.heating-values.applied.v1'
    - $ref: '#/channels/metering.events/messages/haulage.conversion.advanced.v1'
    - $ref: '#/channels/metering.events/messages/haulage.import.described.v1'
    - $ref: '#/channels/metering.events/messages/haulage.import.rows-reported.v1'
    - $ref: '#/channels/metering.events/messages/haulage.input.rejected.v1'
    - $ref: '#/channels/metering.events/messages/haulage.input.repeated.v1'
    - $ref: '#/channels/metering.events/messages/haulage.input.forwarded.v1'
  billing.events:
    action: send
    channel:
      $ref: '#/channels/billing.events'
    messages:
    - $ref: '#/channels/billing.events/messages/haulage.ledger.posted.v1'
    - $ref: '#/channels/billing.events/messages/haulage.schedule.noted.v1'
    - $ref: '#/channels/billing.events/messages/haulage.rebill.advanced.v1'
  billing.inbox:
    action: receive
    channel:
      $ref: '#/channels/billing.inbox'
    messages:
    - $ref: '#/channels/billing.inbox/messages/haulage.invoices.run.v1'
    - $ref: '#/channels/billing.inbox/messages/haulage.quantities.state.v1'
    - $ref: '#/channels/billing.inbox/messages/haulage.dispute.raise.v1'
    - $ref: '#/channels/billing.inbox/messages/haulage.dispute.withdraw.v1'
    - $ref: '#/channels/billing.inbox/messages/haulage.dispute.resolve.v1'
    - $ref: '#/channels/billing.inbox/messages/haulage.dispute.reopen.v1'
    - $ref: '#/channels/billing.inbox/messages/haulage.party.record.v1'
    - $ref: '#/channels/billing.inbox/messages/haulage.market-code.record.v1'
    - $ref: '#/channels/billing.inbox/messages/haulage.party.withdraw.v1'
    - $ref: '#/channels/billing.inbox/messages/haulage.manual-charge.record.v1'
    - $ref: '#/channels/billing.inbox/messages/haulage.manual-charge.withdraw.v1'
    - $ref: '#/channels/billing.inbox/messages/haulage.payment.record.v1'
    - $ref: '#/channels/billing.inbox/messages/haulage.payment.withdraw.v1'
    - $ref: '#/channels/billing.inbox/messages/haulage.payment.restore.v1'
    - $ref: '#/channels/billing.inbox/messages/haulage.reference-rate.record.v1'
    - $ref: '#/channels/billing.inbox/messages/haulage.reference-rate.withdraw.v1'
    - $ref: '#/channels/billing.inbox/messages/haulage.late-interest.bill.v1'
    - $ref: '#/channels/billing.inbox/messages/haulage.journal-account.name.v1'
    - $ref: '#/channels/billing.inbox/messages/haulage.account-import.undo.v1'
  billing.statements:
    action: send
    channel:
      $ref: '#/channels/billing.statements'
    messages:
    - $ref: '#/channels/billing.statements/messages/haulage.invoices.issued.v1'
    - $ref: '#/channels/billing.statements/messages/haulage.invoice-rows.recorded.v1'
    - $ref: '#/channels/billing.statements/messages/haulage.quantities.stated.v1'
    - $ref: '#/channels/billing.statements/messages/haulage.dispute.raised.v1'
    - $ref: '#/channels/billing.statements/messages/haulage.dispute.resolved.v1'
    - $ref: '#/channels/billing.statements/messages/haulage.dispute.reopened.v1'
    - $ref: '#/channels/billing.statements/messages/haulage.dispute.withdrawn.v1'
    - $ref: '#/channels/billing.statements/messages/haulage.dispute.line-cancelled.v1'
    - $ref: '#/channels/billing.statements/messages/haulage.party.recorded.v1'
    - $ref: '#/channels/billing.statements/messages/haulage.market-code.recorded.v1'
    - $ref: '#/channels/billing.statements/messages/haulage.party-records.withdrawn.v1'
    - $ref: '#/channels/billing.statements/messages/haulage.manual-charge.recorded.v1'
    - $ref: '#/channels/billing.statements/messages/haulage.manual-charge.withdrawn.v1'
    - $ref: '#/channels/billing.statements/messages/haulage.payment.recorded.v1'
    - $ref: '#/channels/billing.statements/messages/haulage.payment.withdrawn.v1'
    - $ref: '#/channels/billing.statements/messages/haulage.reference-rate.recorded.v1'
    - $ref: '#/channels/billing.statements/messages/haulage.payments.undone.v1'
    - $ref: '#/channels/billing.statements/messages/haulage.journal-account.named.v1'
    - $ref: '#/channels/billing.statements/messages/haulage.input.rejected.v1'
    - $ref: '#/channels/billing.statements/messages/haulage.input.repeated.v1'
    - $ref: '#/channels/billing.statements/messages/haulage.input.forwarded.v1'
  console.inbox:
    action: receive
    channel:
      $ref: '#/channels/console.inbox'
    messages:
    - $ref: '#/channels/console.inbox/messages/haulage.token.create.v1'
    - $ref: '#/channels/console.inbox/messages/haulage.token.revoke.v1'
  console.events:
    action: send
    channel:
      $ref: '#/channels/console.events'
    messages:
    - $ref: '#/channels/console.events/messages/haulage.token.created.v1'
    - $ref: '#/channels/console.events/messages/haulage.token.revoked.v1'
    - $ref: '#/channels/console.events/messages/haulage.input.rejected.v1'
    - $ref: '#/channels/console.events/messages/haulage.input.repeated.v1'
    - $ref: '#/channels/console.events/messages/haulage.input.forwarded.v1'
components:
  messages:
    haulage.claim.notify.v1:
      name: haulage.claim.notify.v1
      summary: Lodges a claim. With a later `final_notice`, it amends one that is
        undecided.
      payload:
        $ref: ./schemas/haulage.claim.notify.v1.json
    haulage.claim.extend.v1:
      name: haulage.claim.extend.v1
      payload:
        $ref: ./schemas/haulage.claim.extend.v1.json
    haulage.claim.determine.v1:
      name: haulage.claim.determine.v1
      summary: 'Approves a claim: in whole, or for a total that is spread over its
        years, or by year.'
      payload:
        $ref: ./schemas/haulage.claim.determine.v1.json
    haulage.claim.reject.v1:
      name: haulage.claim.reject.v1
      payload:
        $ref: ./schemas/haulage.claim.reject.v1.json
    haulage.claim.deem.v1:
      name: haulage.claim.deem.v1
      summary: Confirms that the regulator let the deadline pass, for a claim entered
        after it.
      payload:
        $ref: ./schemas/haulage.claim.deem.v1.json
    haulage.claim.true-up.v1:
      name: haulage.claim.true-up.v1
      payload:
        $ref: ./schemas/haulage.claim.true-up.v1.json
    haulage.claim.recover.v1:
      name: haulage.claim.recover.v1
      summary: Records that prices passed a claim through, other than by an annual
        adjustment.
      payload:
        $ref: ./schemas/haulage.claim.recover.v1.json
    haulage.claim.advance-clock.v1:
      name: haulage.claim.advance-clock.v1
      summary: Says that a day has begun, which deems the claims whose deadlines have
        passed.
      payload:
        $ref: ./schemas/haulage.claim.advance-clock.v1.json
    haulage.indices.record.v1:
      name: haulage.indices.record.v1
      summary: 'Records or revises some values: all of them, or none.'
      payload:
        $ref: ./schemas/haulage.indices.record.v1.json
    haulage.arrangement.add.v1:
      name: haulage.arrangement.add.v1
      payload:
        $ref: ./schemas/haulage.arrangement.add.v1.json
    haulage.adjustment.fix.v1:
      name: haulage.adjustment.fix.v1
      summary: Settles a tariff year's inputs from the indices, and recovers the claims
        that are due.
      payload:
        $ref: ./schemas/haulage.adjustment.fix.v1.json
    haulage.claim.notified.v1:
      name: haulage.claim.notified.v1
      payload:
        $ref: ./schemas/haulage.claim.notified.v1.json
    haulage.claim.extended.v1:
      name: haulage.claim.extended.v1
      payload:
        $ref: ./schemas/haulage.claim.extended.v1.json
    haulage.claim.determined.v1:
      name: haulage.claim.determined.v1
      payload:
        $ref: ./schemas/haulage.claim.determined.v1.json
    haulage.claim.rejected.v1:
      name: haulage.claim.rejected.v1
      payload:
        $ref: ./schemas/haulage.claim.rejected.v1.json
    haulage.claim.trued-up.v1:
      name: haulage.claim.trued-up.v1
      payload:
        $ref: ./schemas/haulage.claim.trued-up.v1.json
    haulage.claim.recovered.v1:
      name: haulage.claim.recovered.v1
      summary: It replaces any earlier recovery of the claim by the same annual adjustment.
      payload:
        $ref: ./schemas/haulage.claim.recovered.v1.json
    haulage.claim.released.v1:
      name: haulage.claim.released.v1
      summary: What an annual adjustment took in, but its year's prices do not carry,
        is outstanding again.
      payload:
        $ref: ./schemas/haulage.claim.released.v1.json
    haulage.indices.recorded.v1:
      name: haulage.indices.recorded.v1
      payload:
        $ref: ./schemas/haulage.indices.recorded.v1.json
    haulage.arrangement.added.v1:
      name: haulage.arrangement.added.v1
      summary: It replaces any earlier arrangement of that name.
      payload:
        $ref: ./schemas/haulage.arrangement.added.v1.json
    haulage.adjustment.fixed.v1:
      name: haulage.adjustment.fixed.v1
      summary: All that a year's cap needs but for `awaiting`. It replaces any earlier
        one for the year.
      payload:
        $ref: ./schemas/haulage.adjustment.fixed.v1.json
    haulage.pricing.noted.v1:
      name: haulage.pricing.noted.v1
      payload:
        $ref: ./schemas/haulage.pricing.noted.v1.json
    haulage.input.rejected.v1:
      name: haulage.input.rejected.v1
      summary: A bad message. It stays in its topic, at the place given here.
      payload:
        $ref: ./schemas/haulage.input.rejected.v1.json
    haulage.input.repeated.v1:
      name: haulage.input.repeated.v1
      summary: A message that says only what is already known.
      payload:
        $ref: ./schemas/haulage.input.repeated.v1.json
    haulage.input.forwarded.v1:
      name: haulage.input.forwarded.v1
      summary: A message that arrived on the wrong partition, and was copied to the
        right one.
      payload:
        $ref: ./schemas/haulage.input.forwarded.v1.json
    haulage.schedule.publish.v1:
      name: haulage.schedule.publish.v1
      summary: Adds a version. It prices nothing until it is approved.
      payload:
        $ref: ./schemas/haulage.schedule.publish.v1.json
    haulage.schedule.install.v1:
      name: haulage.schedule.install.v1
      summary: Adds a schedule that ships with Haulage, at its real standing, unless
        it is there.
      payload:
        $ref: ./schemas/haulage.schedule.install.v1.json
    haulage.schedule.decide.v1:
      name: haulage.schedule.decide.v1
      payload:
        $ref: ./schemas/haulage.schedule.decide.v1.json
    haulage.heating-value.record.v1:
      name: haulage.heating-value.record.v1
      summary: One zone's value for one gas day. A revised one rebills the reads that
        used the old.
      payload:
        $ref: ./schemas/haulage.heating-value.record.v1.json
    haulage.heating-values.undo.v1:
      name: haulage.heating-values.undo.v1
      summary: Takes back the values that one import recorded.
      payload:
        $ref: ./schemas/haulage.heating-values.undo.v1.json
    haulage.notice.submit.v1:
      name: haulage.notice.submit.v1
      summary: Proposes a version. The same name again revises a notice that has not
        been approved.
      payload:
        $ref: ./schemas/haulage.notice.submit.v1.json
    haulage.notice.approve.v1:
      name: haulage.notice.approve.v1
      payload:
        $ref: ./schemas/haulage.notice.approve.v1.json
    haulage.notice.reject.v1:
      name: haulage.notice.reject.v1
      payload:
        $ref: ./schemas/haulage.notice.reject.v1.json
    haulage.notice.extend.v1:
      name: haulage.notice.extend.v1
      payload:
        $ref: ./schemas/haulage.notice.extend.v1.json
    haulage.prices.default.v1:
      name: haulage.prices.default.v1
      summary: Puts in force what the arrangement provides for a year that has no
        approved notice.
      payload:
        $ref: ./schemas/haulage.prices.default.v1.json
    haulage.prices.undertake.v1:
      name: haulage.prices.undertake.v1
      summary: Puts a version in force with no test.
      payload:
        $ref: ./schemas/haulage.prices.undertake.v1.json
    haulage.notice.advance-clock.v1:
      name: haulage.notice.advance-clock.v1
      summary: Says that a day has begun, which deems notices and starts default prices.
      payload:
        $ref: ./schemas/haulage.notice.advance-clock.v1.json
    haulage.schedule.published.v1:
      name: haulage.schedule.published.v1
      payload:
        $ref: ./schemas/haulage.schedule.published.v1.json
    haulage.schedule.decided.v1:
      name: haulage.schedule.decided.v1
      summary: A version's standing changed. It holds the schedule, so a follower
        needs no other event.
      payload:
        $ref: ./schemas/haulage.schedule.decided.v1.json
    haulage.heating-values.changed.v1:
      name: haulage.heating-values.changed.v1
      summary: What tariffs recorded, and the values that prevail because of it. Metering
        reads `values`.
      payload:
        $ref: ./schemas/haulage.heating-values.changed.v1.json
    haulage.notice.submitted.v1:
      name: haulage.notice.submitted.v1
      payload:
        $ref: ./schemas/haulage.notice.submitted.v1.json
    haulage.notice.extended.v1:
      name: haulage.notice.extended.v1
      payload:
        $ref: ./schemas/haulage.notice.extended.v1.json
    haulage.notice.approved.v1:
      name: haulage.notice.approved.v1
      payload:
        $ref: ./schemas/haulage.notice.approved.v1.json
    haulage.notice.rejected.v1:
      name: haulage.notice.rejected.v1
      payload:
        $ref: ./schemas/haulage.notice.rejected.v1.json
    haulage.prices.set.v1:
      name: haulage.prices.set.v1
      summary: Why a version that no notice proposed was put in force.
      payload:
        $ref: ./schemas/haulage.prices.set.v1.json
    haulage.year.priced.v1:
      name: haulage.year.priced.v1
      summary: It replaces any earlier one for the year.
      payload:
        $ref: ./schemas/haulage.year.priced.v1.json
    haulage.quantities.noted.v1:
      name: haulage.quantities.noted.v1
      summary: From here on, notices are tested knowing this statement.
      payload:
        $ref: ./schemas/haulage.quantities.noted.v1.json
    haulage.adjustment.noted.v1:
      name: haulage.adjustment.noted.v1
      payload:
        $ref: ./schemas/haulage.adjustment.noted.v1.json
    haulage.arrangement.noted.v1:
      name: haulage.arrangement.noted.v1
      payload:
        $ref: ./schemas/haulage.arrangement.noted.v1.json
    haulage.point.submitted.v1:
      name: haulage.point.submitted.v1
      summary: A delivery point's standing data from a day on. What it leaves out
        stays as it was.
      payload:
        $ref: ./schemas/haulage.point.submitted.v1.json
    haulage.read.submitted.v1:
      name: haulage.read.submitted.v1
      summary: 'The gas used over some days: as energy, as a pair of indexes, or as
        both.'
      payload:
        $ref: ./schemas/haulage.read.submitted.v1.json
    haulage.reading.submitted.v1:
      name: haulage.reading.submitted.v1
      summary: One index reading. With the one before it on the same meter, it makes
        a read.
      payload:
        $ref: ./schemas/haulage.reading.submitted.v1.json
    haulage.order.submitted.v1:
      name: haulage.order.submitted.v1
      summary: An ancillary service that was done. Sending its `order` again changes
        it.
      payload:
        $ref: ./schemas/haulage.order.submitted.v1.json
    haulage.order.cancel.v1:
      name: haulage.order.cancel.v1
      payload:
        $ref: ./schemas/haulage.order.cancel.v1.json
    haulage.read.review.v1:
      name: haulage.read.review.v1
      summary: An operator's decision on a held read.
      payload:
        $ref: ./schemas/haulage.read.review.v1.json
    haulage.flow.submitted.v1:
      name: haulage.flow.submitted.v1
      summary: A shipper's gas through one meter, or one zone, on one gas day.
      payload:
        $ref: ./schemas/haulage.flow.submitted.v1.json
    haulage.assignment.submitted.v1:
      name: haulage.assignment.submitted.v1
      summary: Notice that a shipper's injection is to be matched to another's withdrawals.
      payload:
        $ref: ./schemas/haulage.assignment.submitted.v1.json
    haulage.injection-volume.submitted.v1:
      name: haulage.injection-volume.submitted.v1
      summary: A volume to pay a year's instalments on.
      payload:
        $ref: ./schemas/haulage.injection-volume.submitted.v1.json
    haulage.interest.submitted.v1:
      name: haulage.interest.submitted.v1
      summary: Interest on a late payment or a corrected error, for the shipper's
        next invoice (F.2).
      payload:
        $ref: ./schemas/haulage.interest.submitted.v1.json
    haulage.shipper-records.withdraw.v1:
      name: haulage.shipper-records.withdraw.v1
      summary: Takes out some of a shipper's flows, notices, volumes or interest.
      payload:
        $ref: ./schemas/haulage.shipper-records.withdraw.v1.json
    haulage.shipper-record.restore.v1:
      name: haulage.shipper-record.restore.v1
      summary: Makes one of a shipper's records stand again, at the present time.
      payload:
        $ref: ./schemas/haulage.shipper-record.restore.v1.json
    haulage.point.reassess.v1:
      name: haulage.point.reassess.v1
      summary: Works a point's usage and charges out again, and posts whatever differs.
      payload:
        $ref: ./schemas/haulage.point.reassess.v1.json
    haulage.shipper.reassess.v1:
      name: haulage.shipper.reassess.v1
      summary: Rates a shipper's charges again, and posts whatever differs.
      payload:
        $ref: ./schemas/haulage.shipper.reassess.v1.json
    haulage.records.withdraw.v1:
      name: haulage.records.withdraw.v1
      summary: Takes some of a point's records out, as if they had never been sent.
      payload:
        $ref: ./schemas/haulage.records.withdraw.v1.json
    haulage.record.restore.v1:
      name: haulage.record.restore.v1
      summary: Makes a record that was replaced, refused or withdrawn stand again,
        at the present time.
      payload:
        $ref: ./schemas/haulage.record.restore.v1.json
    haulage.import.describe.v1:
      name: haulage.import.describe.v1
      summary: Sent before an import's first row, and again after its last. The latest
        stands.
      payload:
        $ref: ./schemas/haulage.import.describe.v1.json
    haulage.import.report-rows.v1:
      name: haulage.import.report-rows.v1
      summary: Rows that could not be read or were rejected, as the file had them.
      payload:
        $ref: ./schemas/haulage.import.report-rows.v1.json
    haulage.point.recorded.v1:
      name: haulage.point.recorded.v1
      payload:
        $ref: ./schemas/haulage.point.recorded.v1.json
    haulage.read.recorded.v1:
      name: haulage.read.recorded.v1
      payload:
        $ref: ./schemas/haulage.read.recorded.v1.json
    haulage.reading.recorded.v1:
      name: haulage.reading.recorded.v1
      payload:
        $ref: ./schemas/haulage.reading.recorded.v1.json
    haulage.order.recorded.v1:
      name: haulage.order.recorded.v1
      payload:
        $ref: ./schemas/haulage.order.recorded.v1.json
    haulage.order.cancelled.v1:
      name: haulage.order.cancelled.v1
      payload:
        $ref: ./schemas/haulage.order.cancelled.v1.json
    haulage.read.reviewed.v1:
      name: haulage.read.reviewed.v1
      payload:
        $ref: ./schemas/haulage.read.reviewed.v1.json
    haulage.zones.noted.v1:
      name: haulage.zones.noted.v1
      summary: From here on, this partition places flows knowing that the version
        has this standing.
      payload:
        $ref: ./schemas/haulage.zones.noted.v1.json
    haulage.flow.recorded.v1:
      name: haulage.flow.recorded.v1
      payload:
        $ref: ./schemas/haulage.flow.recorded.v1.json
    haulage.assignment.recorded.v1:
      name: haulage.assignment.recorded.v1
      payload:
        $ref: ./schemas/haulage.assignment.recorded.v1.json
    haulage.injection-volume.recorded.v1:
      name: haulage.injection-volume.recorded.v1
      payload:
        $ref: ./schemas/haulage.injection-volume.recorded.v1.json
    haulage.interest.recorded.v1:
      name: haulage.interest.recorded.v1
      payload:
        $ref: ./schemas/haulage.interest.recorded.v1.json
    haulage.flows.totalled.v1:
      name: haulage.flows.totalled.v1
      summary: What a shipper's standing flows come to on one gas day, before any
        assignment.
      payload:
        $ref: ./schemas/haulage.flows.totalled.v1.json
    haulage.shipper.revised.v1:
      name: haulage.shipper.revised.v1
      summary: A change to a shipper's usage. `account` is the shipper's.
      payload:
        $ref: ./schemas/haulage.shipper.revised.v1.json
    haulage.period.revised.v1:
      name: haulage.period.revised.v1
      summary: 'Every shipper is up to date: a month''s withdrawals, a year''s injections,
        or interest.'
      payload:
        $ref: ./schemas/haulage.period.revised.v1.json
    haulage.shipper-records.withdrawn.v1:
      name: haulage.shipper-records.withdrawn.v1
      payload:
        $ref: ./schemas/haulage.shipper-records.withdrawn.v1.json
    haulage.shipper-record.restored.v1:
      name: haulage.shipper-record.restored.v1
      payload:
        $ref: ./schemas/haulage.shipper-record.restored.v1.json
    haulage.point.reassessed.v1:
      name: haulage.point.reassessed.v1
      summary: It has any change to the point's usage. Billing then rates the point's
        charges again.
      payload:
        $ref: ./schemas/haulage.point.reassessed.v1.json
    haulage.shipper.reassessed.v1:
      name: haulage.shipper.reassessed.v1
      summary: Billing then rates the shipper's charges again.
      payload:
        $ref: ./schemas/haulage.shipper.reassessed.v1.json
    haulage.records.withdrawn.v1:
      name: haulage.records.withdrawn.v1
      payload:
        $ref: ./schemas/haulage.records.withdrawn.v1.json
    haulage.record.restored.v1:
      name: haulage.record.restored.v1
      payload:
        $ref: ./schemas/haulage.record.restored.v1.json
    haulage.heating-values.noted.v1:
      name: haulage.heating-values.noted.v1
      summary: From here on, this partition of metering converts with these values.
      payload:
        $ref: ./schemas/haulage.heating-values.noted.v1.json
    haulage.heating-values.applied.v1:
      name: haulage.heating-values.applied.v1
      payload:
        $ref: ./schemas/haulage.heating-values.applied.v1.json
    haulage.conversion.advanced.v1:
      name: haulage.conversion.advanced.v1
      summary: How far this partition has got in applying the values that it has noted.
      payload:
        $ref: ./schemas/haulage.conversion.advanced.v1.json
    haulage.import.described.v1:
      name: haulage.import.described.v1
      payload:
        $ref: ./schemas/haulage.import.described.v1.json
    haulage.import.rows-reported.v1:
      name: haulage.import.rows-reported.v1
      payload:
        $ref: ./schemas/haulage.import.rows-reported.v1.json
    haulage.ledger.posted.v1:
      name: haulage.ledger.posted.v1
      summary: The reversals and charges that bring one account into line. They happen
        together.
      payload:
        $ref: ./schemas/haulage.ledger.posted.v1.json
    haulage.schedule.noted.v1:
      name: haulage.schedule.noted.v1
      summary: From here on, this partition rates knowing that the version has this
        standing.
      payload:
        $ref: ./schemas/haulage.schedule.noted.v1.json
    haulage.rebill.advanced.v1:
      name: haulage.rebill.advanced.v1
      summary: How far this partition has got in bringing old charges into line with
        a noted version.
      payload:
        $ref: ./schemas/haulage.rebill.advanced.v1.json
    haulage.invoices.run.v1:
      name: haulage.invoices.run.v1
      summary: Invoices every entry not yet invoiced whose last gas day is `up_to`
        or earlier.
      payload:
        $ref: ./schemas/haulage.invoices.run.v1.json
    haulage.quantities.state.v1:
      name: haulage.quantities.state.v1
      summary: Adds up what a network has billed for a tariff year, net of reversals.
      payload:
        $ref: ./schemas/haulage.quantities.state.v1.json
    haulage.dispute.raise.v1:
      name: haulage.dispute.raise.v1
      summary: Disputes one whole line of an invoice. It is kept even if there is
        no such line.
      payload:
        $ref: ./schemas/haulage.dispute.raise.v1.json
    haulage.dispute.withdraw.v1:
      name: haulage.dispute.withdraw.v1
      summary: Takes an unresolved dispute back, as if it had never been made.
      payload:
        $ref: ./schemas/haulage.dispute.withdraw.v1.json
    haulage.dispute.resolve.v1:
      name: haulage.dispute.resolve.v1
      summary: 'Records who won. It moves no money: a correction or a manual credit
        does that.'
      payload:
        $ref: ./schemas/haulage.dispute.resolve.v1.json
    haulage.dispute.reopen.v1:
      name: haulage.dispute.reopen.v1
      summary: Takes a resolution back.
      payload:
        $ref: ./schemas/haulage.dispute.reopen.v1.json
    haulage.party.record.v1:
      name: haulage.party.record.v1
      summary: A party's details from a day on. What it leaves out stays as it was.
      payload:
        $ref: ./schemas/haulage.party.record.v1.json
    haulage.market-code.record.v1:
      name: haulage.market-code.record.v1
      summary: The code that a network's market files use for one of its classes or
        services.
      payload:
        $ref: ./schemas/haulage.market-code.record.v1.json
    haulage.party.withdraw.v1:
      name: haulage.party.withdraw.v1
      summary: 'Takes back a party''s rows: those from one day, or else all of them.'
      payload:
        $ref: ./schemas/haulage.party.withdraw.v1.json
    haulage.manual-charge.record.v1:
      name: haulage.manual-charge.record.v1
      summary: It goes on the retailer's next invoice. Its reference counts once for
        its network.
      payload:
        $ref: ./schemas/haulage.manual-charge.record.v1.json
    haulage.manual-charge.withdraw.v1:
      name: haulage.manual-charge.withdraw.v1
      summary: Reverses a manual charge. If it has been invoiced, the next invoice
        cancels it.
      payload:
        $ref: ./schemas/haulage.manual-charge.withdraw.v1.json
    haulage.payment.record.v1:
      name: haulage.payment.record.v1
      summary: Money received against an invoice, or paid back if negative. A reference
        counts once.
      payload:
        $ref: ./schemas/haulage.payment.record.v1.json
    haulage.payment.withdraw.v1:
      name: haulage.payment.withdraw.v1
      summary: Takes out a payment that was recorded by mistake, as if it had never
        been sent.
      payload:
        $ref: ./schemas/haulage.payment.withdraw.v1.json
    haulage.payment.restore.v1:
      name: haulage.payment.restore.v1
      summary: Puts a withdrawn payment back.
      payload:
        $ref: ./schemas/haulage.payment.restore.v1.json
    haulage.reference-rate.record.v1:
      name: haulage.reference-rate.record.v1
      summary: A network's reference rate for interest, from a day until the next
        rate.
      payload:
        $ref: ./schemas/haulage.reference-rate.record.v1.json
    haulage.reference-rate.withdraw.v1:
      name: haulage.reference-rate.withdraw.v1
      summary: Takes out the rate that begins on a day, so that the one before it
        runs on.
      payload:
        $ref: ./schemas/haulage.reference-rate.withdraw.v1.json
    haulage.late-interest.bill.v1:
      name: haulage.late-interest.bill.v1
      summary: Charges the interest that has accrued up to a day, less what has been
        billed already.
      payload:
        $ref: ./schemas/haulage.late-interest.bill.v1.json
    haulage.journal-account.name.v1:
      name: haulage.journal-account.name.v1
      summary: Gives one of the journal's accounts the name or number that the general
        ledger uses.
      payload:
        $ref: ./schemas/haulage.journal-account.name.v1.json
    haulage.account-import.undo.v1:
      name: haulage.account-import.undo.v1
      summary: 'Takes back all that an import recorded in billing: parties, payments
        and the like.'
      payload:
        $ref: ./schemas/haulage.account-import.undo.v1.json
    haulage.invoices.issued.v1:
      name: haulage.invoices.issued.v1
      payload:
        $ref: ./schemas/haulage.invoices.issued.v1.json
    haulage.invoice-rows.recorded.v1:
      name: haulage.invoice-rows.recorded.v1
      summary: Some of an issued invoice's rows, in order. They are in the transaction
        that issued it.
      payload:
        $ref: ./schemas/haulage.invoice-rows.recorded.v1.json
    haulage.quantities.stated.v1:
      name: haulage.quantities.stated.v1
      summary: It replaces any earlier statement for the year.
      payload:
        $ref: ./schemas/haulage.quantities.stated.v1.json
    haulage.dispute.raised.v1:
      name: haulage.dispute.raised.v1
      payload:
        $ref: ./schemas/haulage.dispute.raised.v1.json
    haulage.dispute.resolved.v1:
      name: haulage.dispute.resolved.v1
      payload:
        $ref: ./schemas/haulage.dispute.resolved.v1.json
    haulage.dispute.reopened.v1:
      name: haulage.dispute.reopened.v1
      payload:
        $ref: ./schemas/haulage.dispute.reopened.v1.json
    haulage.dispute.withdrawn.v1:
      name: haulage.dispute.withdrawn.v1
      payload:
        $ref: ./schemas/haulage.dispute.withdrawn.v1.json
    haulage.dispute.line-cancelled.v1:
      name: haulage.dispute.line-cancelled.v1
      summary: It is in the transaction of the run that issued the cancel.
      payload:
        $ref: ./schemas/haulage.dispute.line-cancelled.v1.json
    haulage.party.recorded.v1:
      name: haulage.party.recorded.v1
      payload:
        $ref: ./schemas/haulage.party.recorded.v1.json
    haulage.market-code.recorded.v1:
      name: haulage.market-code.recorded.v1
      payload:
        $ref: ./schemas/haulage.market-code.recorded.v1.json
    haulage.party-records.withdrawn.v1:
      name: haulage.party-records.withdrawn.v1
      summary: These rows of parties or of market codes no longer count.
      payload:
        $ref: ./schemas/haulage.party-records.withdrawn.v1.json
    haulage.manual-charge.recorded.v1:
      name: haulage.manual-charge.recorded.v1
      summary: The ledger posts the usage that this adds.
      payload:
        $ref: ./schemas/haulage.manual-charge.recorded.v1.json
    haulage.manual-charge.withdrawn.v1:
      name: haulage.manual-charge.withdrawn.v1
      summary: The ledger reverses the usage that this withdraws.
      payload:
        $ref: ./schemas/haulage.manual-charge.withdrawn.v1.json
    haulage.payment.recorded.v1:
      name: haulage.payment.recorded.v1
      payload:
        $ref: ./schemas/haulage.payment.recorded.v1.json
    haulage.payment.withdrawn.v1:
      name: haulage.payment.withdrawn.v1
      payload:
        $ref: ./schemas/haulage.payment.withdrawn.v1.json
    haulage.reference-rate.recorded.v1:
      name: haulage.reference-rate.recorded.v1
      payload:
        $ref: ./schemas/haulage.reference-rate.recorded.v1.json
    haulage.payments.undone.v1:
      name: haulage.payments.undone.v1
      summary: Every payment and rate that an import has recorded so far is taken
        back.
      payload:
        $ref: ./schemas/haulage.payments.undone.v1.json
    haulage.journal-account.named.v1:
      name: haulage.journal-account.named.v1
      payload:
        $ref: ./schemas/haulage.journal-account.named.v1.json
    haulage.token.create.v1:
      name: haulage.token.create.v1
      summary: Give a name a token. A name has one at a time, and keeps its role for
        ever.
      payload:
        $ref: ./schemas/haulage.token.create.v1.json
    haulage.token.revoke.v1:
      name: haulage.token.revoke.v1
      summary: End a name's token.
      payload:
        $ref: ./schemas/haulage.token.revoke.v1.json
    haulage.token.created.v1:
      name: haulage.token.created.v1
      payload:
        $ref: ./schemas/haulage.token.created.v1.json
    haulage.token.revoked.v1:
      name: haulage.token.revoked.v1
      payload:
        $ref: ./schemas/haulage.token.revoked.v1.json
