# A made-up claim, to the scale of a network of three points.
arrangement: seasonal-2026
event: natural-disaster
description: Repairs to a regulator station after a flood
occurred: 2026-07-14
notified: 2026-08-03
costs:
  - {year: 2026, amount: 150, smoothed_revenue: 4000}
