# This arrangement is made up. It began as `haulage arrangement export envestra-2006`.
arrangement:
  name: seasonal-2026
  network: seasonal
  title: Seasonal Gas access arrangement 2026-30 (made up)
  source: Made-up rules, for an example
  first_day: 2026-01-01
  last_day: 2030-12-31
  tariff_year_starts: January
  state: VIC
  cpi_quarter: March

control:
  form:
    kind: cpi-x
    x: 0.02
    clause: 6.1
    pass_through: {clause: 6.2}
  side_constraint: {margin: 0.02, applied: multiplied, clause: 6.3}
  indexed:
    prices: [ancillary]
    clause: 6.4
  timetable:
    submit: {business_days_ahead: 30, clause: 6.5}
    decide: {business_days: 20, extendable: yes, clause: 6.5}
    unapproved: {prices: carry-on, clause: 6.6}
    after_period: {prices: carry-on, clause: 6.6}

claims:
  clause: 7.1
  events:
    natural-disaster: {title: Natural disaster event, clause: 7.1(a)}
    tax-change: {title: Tax change event, clause: 7.1(b)}
  notify_within: {business_days: 90, clause: 7.2}
  threshold: {percent: 1, clause: 7.3}
  decision: {clause: 7.4}
  takes_effect: {clause: 7.5}
  checklist:
    efficient:
      question: Did the network act efficiently to limit the cost?
      clause: 7.4
  true_up: {clause: 7.6}
