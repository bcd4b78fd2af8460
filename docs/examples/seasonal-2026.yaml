# This network and all its rates are made up. Its shape is that of a Victorian network's tariffs.
name: seasonal-2026
network: seasonal
title: Seasonal Gas reference tariffs, 2026 (made up)
source: Made-up rates, for an example
operator: Seasonal Gas (made up)
first_day: 2026-01-01
last_day: 2026-12-31
tariff_year_starts: January

seasons:
  peak: 1 June
  shoulder: [1 May, 1 October]
  off-peak: 1 November

classes:
  - names: [Home, Business]
    pays: [supply, peak-usage, shoulder-usage, off-peak-usage, reading]
  - names: [Industry]
    pays: [hourly-demand, industry-usage]

charges:
  supply:
    kind: fixed
    clause: 1
    per: day
    rates:
      Home: 0.2500
      Business: 0.4000
  peak-usage:
    kind: throughput
    clause: 2.1
    season: peak
    up_to_gj:
      day: [0.1, 1.4]
    rates:
      Home: [9.0000, 6.0000, 3.0000]
      Business: [5.0000, 4.0000, 2.0000]
  shoulder-usage:
    kind: throughput
    clause: 2.2
    season: shoulder
    up_to_gj:
      day: [0.1, 1.4]
    rates:
      Home: [8.0000, 5.0000, 2.5000]
      Business: [4.5000, 3.5000, 1.7500]
  off-peak-usage:
    kind: throughput
    clause: 2.3
    season: off-peak
    up_to_gj:
      day: [0.1, 1.4]
    rates:
      Home: [7.0000, 4.0000, 2.0000]
      Business: [4.0000, 3.0000, 1.5000]
  reading:
    kind: station
    component: reading
    clause: 3
    rates: {monthly: 21.90, two_monthly: 10.95, quarterly: 7.30}
  hourly-demand:
    kind: capacity
    clause: 4.1
    of: mhq_gj
    per: year
    up_to_gj: [10, 50]
    rates:
      Industry: [1200.00, 700.00, 150.00]
  industry-usage:
    kind: throughput
    clause: 4.2
    up_to_gj:
      year: [20000]
    rates:
      Industry: [0.5000, 0.2500]

ancillary:
  special-read: {clause: 5.1, per: read, rate: 12.50}
  reconnection: {clause: 5.2, per: meter, rate: 60.00}
  street-cut-off: {clause: 5.3, per: meter, rate: 950.00, ends_charges: yes}
