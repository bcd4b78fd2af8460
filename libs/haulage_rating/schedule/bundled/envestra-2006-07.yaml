name: envestra-2006-07
network: envestra
title: Envestra South Australian gas distribution reference tariffs
operator: Envestra Limited
abn: 19 078 551 685
source: >-
  Envestra, Access Arrangement for the South Australian Gas Distribution System, Annexure B
  (October 2006)
standing: approved
first_day: 2006-11-13
last_day: 2007-06-30
tariff_year_starts: July

# Who pays what, in the order of a bill's lines.
classes:
  - names: [R]
    pays: [domestic-base, domestic-throughput]
  - names: [C]
    pays: [commercial-base, commercial-throughput]
  - names: [D-Northern, D-Central, D-Southern]
    pays: [adelaide-first-50, adelaide-mdq, overrun]
    calendar_months: yes
  - names: [D-Port-Pirie, D-Riverland, D-South-East, D-Peterborough, D-Whyalla]
    pays: [regional-first-50, regional-mdq, overrun]
    calendar_months: yes

# Dollars, excluding GST. Block edges are running totals, and the last rate is for the rest.
charges:
  domestic-base:
    kind: fixed
    clause: Table 1
    per: day
    rates:
      R: 0.2290

  domestic-throughput:
    kind: throughput
    clause: Table 1
    up_to_gj:
      day: [0.0493]
    rates:
      R: [9.9770, 4.7580]

  commercial-base:
    kind: fixed
    clause: Table 2
    per: day
    rates:
      C: 0.4670

  commercial-throughput:
    kind: throughput
    clause: Table 2
    up_to_gj:
      day: [0.9863, 5.2603, 16.4383]
    rates:
      C: [7.3590, 4.2270, 1.8500, 0.7880]

  adelaide-first-50:
    kind: fixed
    clause: Table 3
    per: month
    rates:
      D-Northern: 2130
      D-Central: 2130
      D-Southern: 2130

  adelaide-mdq:
    kind: capacity
    clause: Table 3
    of: mdq_gj
    per: month
    above_gj: 50
    up_to_gj: [100, 1000]  # Reading: the last block starts at 1,000 GJ, though printed as 100.
    rates:
      D-Northern: [28.43, 18.92, 5.61]
      D-Central:  [33.88, 22.89, 6.49]
      D-Southern: [39.95, 26.59, 7.93]

  regional-first-50:
    kind: fixed
    clause: Table 4
    per: month
    rates:
      D-Port-Pirie: 2130
      D-Riverland: 2953
      D-South-East: 2130
      D-Peterborough: 2953
      D-Whyalla: 2130

  regional-mdq:
    kind: capacity
    clause: Table 4
    of: mdq_gj
    per: month
    above_gj: 50
    up_to_gj: [100, 500, 1000]
    rates:
      D-Port-Pirie:   [28.42, 15.43,  6.36, 5.19]
      D-Riverland:    [41.61, 27.20, 27.20, 5.61]
      D-South-East:   [28.42, 15.43, 15.43, 5.61]
      D-Peterborough: [41.71, 27.20, 27.20, 5.61]
      D-Whyalla:      [28.53, 15.43, 15.43, 5.61]

  overrun:
    kind: overrun
    clause: Tables 3 and 4, note 3
    rate: 12

ancillary:
  special-read: {clause: Table 5, per: read, rate: 8.00}
  disconnection: {clause: 2.3(b) and Table 5, per: meter, rate: 55, only_for: [R]}
  reconnection: {clause: 2.3(c) and Table 5, per: meter, rate: 55, only_for: [R]}

assignment:
  criteria:
    domestic:
      clause: 2.2.1
      says: puts 50% or more of its gas to domestic use
      test: domestic_percent >= 50
    not-domestic:
      clause: 2.2.1
      says: puts under 50% of its gas to domestic use
      test: domestic_percent < 50
    demand-size:
      clause: 2.2.2(b)
      says: took 10 TJ or more in the last metering year
      test: annual_gj >= 10000
    commercial-size:
      clause: 2.2.3
      says: took under 10 TJ in the last metering year
      test: annual_gj < 10000

  categories:
    - {code: R, clause: 2.2.1, meets: [domestic]}
    - {code: D, clause: 2.2.2, meets: [not-domestic, demand-size]}
    - {code: C, clause: 2.2.3, meets: [not-domestic, commercial-size]}

  # The source draws the zones and regions on maps, so a point states its own.
  locations:
    clause: 3.4
    regions: [Northern, Central, Southern, Port-Pirie, Riverland, South-East, Peterborough, Whyalla]
