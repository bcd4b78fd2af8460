# Only the regulator's table of prices was seen, and not the access arrangement. So the arithmetic
# is a reading, and each clause names a row of that table. docs/rating.md lists the readings.
name: atco-2026
network: atco
title: ATCO Mid-West and South-West Gas Distribution Systems reference tariffs, 2026
source: >-
  Economic Regulation Authority (Western Australia), Mid-West and South-West Gas Distribution
  Systems, Tariff variations, reference tariffs effective from 1 January 2026 (price table only)
standing: approved
operator: ATCO Gas Australia Pty Ltd
first_day: 2026-01-01
last_day: 2026-12-31
tariff_year_starts: January

# The table gives no criteria, so each point states its class.
classes:
  - names: [A1]
    pays: [standing, a1-demand, a1-usage]
  - names: [A2]
    pays: [standing, a2-usage]
  - names: [B1]
    pays: [standing, b1-usage]
  - names: [B2]
    pays: [standing, b2-usage]
  - names: [B3]
    pays: [standing, b3-usage]

charges:
  standing:
    kind: fixed
    clause: Standing charge
    per: year
    rates:
      A1: 50973.09
      A2: 28190.01
      B1: 1425.97
      B2: 357.85
      B3: 177.04

  # Reading: the table's "$/GJ km" is for each GJ of MHQ, for a year.
  a1-demand:
    kind: capacity
    clause: A1 demand charge
    of: mhq_gj
    per: year
    up_to_km: [10]
    rates:
      A1: [214.84, 113.08]

  a1-usage:
    kind: throughput
    clause: A1 usage charge
    up_to_km: [10]
    rates:
      A1: [0.04544, 0.02289]

  # Reading: a yearly edge is scaled to each segment's days, and is not filled from 1 January.
  a2-usage:
    kind: throughput
    clause: A2 usage charge
    up_to_gj:
      year: [10000]
    rates:
      A2: [2.74, 1.45]

  b1-usage:
    kind: throughput
    clause: B1 usage charge
    up_to_gj:
      year: [5000]
    rates:
      B1: [5.41, 4.65]

  b2-usage:
    kind: throughput
    clause: B2 usage charge
    up_to_gj:
      day: [0.274]
    rates:
      B2: [9.05, 5.40]

  b3-usage:
    kind: throughput
    clause: B3 usage charge
    rates:
      B3: [6.13]
