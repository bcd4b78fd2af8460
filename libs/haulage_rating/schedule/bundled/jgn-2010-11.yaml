name: jgn-2010-11
network: jgn
title: Jemena Gas Networks (NSW) reference tariffs
operator: Jemena Gas Networks (NSW) Ltd
abn: 87 003 004 322
source: >-
  Jemena Gas Networks (NSW) Ltd, Access Arrangement (revision in response to the AER draft
  decision), Schedule 2 (March 2010)
standing: proposed
first_day: 2010-07-01
last_day: 2011-06-30
tariff_year_starts: July

# Who pays what, in the order of a bill's lines.
classes:
  - names: [V-Coastal, V-Country]
    pays: [fixed, volume-throughput, volume-metering, volume-reading]
  - names: [DC-1, DC-2, DC-3, DC-4, DC-5, DC-6, DC-7, DC-8, DC-9, DC-10, DC-11]
    pays: [capacity, minimum, metering, daily-reading, communications]
    calendar_months: yes
  - names: [DC-Country]
    pays: [distance, pressure-reduction, minimum, metering, daily-reading, communications]
    calendar_months: yes
  - names: [DCFR-1, DCFR-2, DCFR-3, DCFR-4, DCFR-5, DCFR-6, DCFR-7, DCFR-8, DCFR-9, DCFR-10,
            DCFR-11]
    pays: [capacity, minimum, metering, daily-reading, communications]
    calendar_months: yes
    discount: {of: DC, percent: 50, clause: F(d)}
  - names: [DT]
    pays: [demand-throughput, minimum, metering, daily-reading, communications]
    calendar_months: yes
  - names: [DMT-1, DMT-2, DMT-3, DMT-4, DMT-5]
    pays: [fixed, major-throughput, minimum, metering, daily-reading, communications]
    calendar_months: yes
  - names: [DMTFR-1, DMTFR-2, DMTFR-3, DMTFR-4, DMTFR-5]
    pays: [fixed, major-throughput, minimum, metering, daily-reading, communications]
    calendar_months: yes
    discount: {of: DMT, percent: 50, clause: F(e)}

# The classes that replaced these in 2015. Reading: a volume point was metered individually.
counterparts:
  V-Coastal: [VI-Coastal]
  V-Country: [VI-Country]

# Dollars, excluding GST. Block edges are running totals, and the last rate is for the rest.
charges:
  capacity:
    kind: capacity
    clause: F(a)
    of: cd_gj
    per: year
    up_to_gj: [200, 600, 1600, 3600]
    rates:
      DC-1:  [ 234.264,  152.331,  116.251,  99.546,  88.337]
      DC-2:  [ 260.241,  167.917,  126.641, 107.338,  93.533]
      DC-3:  [ 352.434,  223.233,  163.519, 134.996, 111.972]
      DC-4:  [ 581.496,  360.671,  255.143, 203.714, 157.783]
      DC-5:  [3115.148, 1880.861, 1268.604, 963.811, 664.514]
      DC-6:  [ 118.669,   82.975,   70.012,  64.867,  65.218]
      DC-7:  [ 389.320,  245.365,  178.273, 146.063, 119.348]
      DC-8:  [ 803.257,  493.728,  343.847, 270.244, 202.135]
      DC-9:  [  54.607,   44.536,   44.388,  45.648,  52.406]
      DC-10: [ 185.178,  122.879,   96.615,  84.819,  78.520]
      DC-11: [2452.637, 1483.354, 1003.600, 765.057, 532.011]

  distance:
    kind: capacity
    component: distance
    clause: F(b)
    of: cd_gj
    per: year
    distance_step_km: 0.5
    up_to_gj: [200, 600, 1600, 3600]
    rates:
      DC-Country: [51.074, 30.644, 20.43, 15.322, 10.214]

  pressure-reduction:
    kind: capacity
    component: pressure-reduction
    clause: F(c)
    of: cd_gj
    per: year
    up_to_gj: [200, 600, 1600, 3600]
    rates:
      DC-Country: [18.126, 10.876, 7.249, 5.438, 3.625]

  demand-throughput:
    kind: throughput
    clause: F(f)
    minimum_gj_a_month: 833
    up_to_gj:
      month: [1667, 4167]
    rates:
      DT: [5.01, 4.04, 3.39]

  major-throughput:
    kind: throughput
    clause: F(f)
    up_to_gj:
      month: [41667, 83334]
    rates:
      DMT-1: [0, 0.187, 0.160]
      DMT-2: [0, 0.187, 0.173]
      DMT-3: [0, 0.320, 0.267]
      DMT-4: [0, 0.640, 0.600]
      DMT-5: [0, 1.021, 0.851]

  metering:
    kind: metering
    clause: F(g)
    mhq_below_gj: [10, 50, 100, 1000]
    rates:
      single: [4635,  6258, 12163, 16430, 21631]
      double: [9269, 12515, 24326, 32859, 43262]

  volume-metering:
    kind: meter-size
    clause: F(g)
    small_up_to_m3h: 6
    small_rate: 38.487  # Reading: printed as "38,487".
    large_rate: 0.424
    large_minimum: {monthly: 5.31, quarterly: 15.93}

  volume-throughput:
    kind: throughput
    clause: F(h)
    up_to_gj:
      monthly_read:   [1.25, 2.75,  8.50,  83.50,  417.00]
      quarterly_read: [3.75, 8.25, 25.50, 250.50, 1251.00]
    rates:
      V-Coastal: [13.486, 7.761, 7.458, 7.296, 6.346, 4.833]
      V-Country: [13.228, 7.502, 7.199, 7.036, 6.087, 4.575]

  fixed:
    kind: fixed
    clause: F(i)
    per: year
    rates:
      V-Coastal: 66.333
      V-Country: 66.333
      DMT-1: 186715.43
      DMT-2: 213389.07
      DMT-3: 250732.15
      DMT-4: 426778.13
      DMT-5: 800209.00

  minimum:
    kind: minimum
    clause: F(j)
    # Reading: the clause counts DMTFR's fixed charge and omits DMT's. Both count here.
    counts: [capacity, distance, pressure-reduction, throughput, fixed]
    rate: 5000
    staged_rate: 1667

  volume-reading:
    kind: station
    component: reading
    clause: G(a)
    rates: {monthly: 42.822, quarterly: 4.050}

  daily-reading:
    kind: station
    component: reading
    clause: G(a)
    rate: 752

  communications:
    kind: station
    component: communications
    clause: G(b)
    rate: 1403

ancillary:
  request-for-service: {clause: F(k), per: hour, rate: 84.51}
  disconnection: {clause: F(k), per: meter set, rate: 304.08}
  temporary-disconnection: {clause: F(k), per: meter set, rate: 101.76}
  reconnection: {clause: F(k), per: meter set, rate: 0}  # A temporary disconnection covers it.
  decommissioning:
    clause: F(k)
    per: meter
    rate: 708.18
    large_meter: {over_m3h: 6, rate: 1516.40}
  special-read: {clause: G(c), per: read, rate: 35.00}

assignment:
  criteria:
    business:
      clause: A(b)(i)A
      says: supplies a business
      test: business_use = yes
    demand-size:
      clause: A(b)(i)A
      says: takes 10 TJ a year or more
      # Reading: the clause says "more than", which would leave exactly 10 TJ with no class.
      test: annual_gj >= 10000
    load-shedding:
      clause: A(b)(i)B
      says: has given the data for load shedding
      test: load_shedding = yes
    volume:
      clause: A(b)(ii)
      says: supplies a home or takes under 10 TJ a year
      test: business_use = no or annual_gj < 10000
    load-factor:
      clause: B(b)
      says: has an average day that, times 1.33, exceeds 10 times its MHQ
      test: annual_gj * 1.33 / 365 > mhq_gj * 10
    peak:
      clause: B(b)
      says: peaks above 350 GJ an hour
      # Reading: DCFR's row shows both 350 and 400. DMTFR's row, and later years, have 350.
      test: peak_hourly_gj > 350
    peak-within-mhq:
      clause: B(b)
      says: peaks within its MHQ
      test: peak_hourly_gj <= mhq_gj
    curtailable:
      clause: B(b)
      says: can shed 40% of its peak first
      test: curtailable_percent >= 40

  # A point that asks for no category gets the first whose criteria it meets.
  categories:
    - {code: DC, clause: B(b), meets: [business, demand-size, load-shedding]}
    - {code: V, clause: A(b)(ii), meets: [volume]}
    - {code: DT, clause: B(b), on_request: yes, meets: [business, demand-size, load-shedding]}
    - code: DMT
      clause: B(b)
      on_request: yes
      meets: [business, demand-size, load-shedding, load-factor]
    - code: DCFR
      clause: B(b)
      on_request: yes
      meets: [business, demand-size, load-shedding, peak, peak-within-mhq, curtailable]
    - code: DMTFR
      clause: B(b)
      on_request: yes
      meets: [business, demand-size, load-shedding, load-factor,
              peak, peak-within-mhq, curtailable]

  # Reading: this document sets no minimum term, so the later schedules' is used.
  minimum_term:
    clause: 2018 schedule 2.2(b)(i)
    months: 12
    categories: [DC, DCFR, DT, DMT, DMTFR]
  between_requests: {clause: 3.3(h), months: 12}

  locations:
    clause: C
    regions: [Coastal, Country]  # Coastal is the Wilton Network Section.
    postcodes_are_in: Coastal
    postcodes:
      1: [2164, 2171, 2571, 2761, 2762, 2766, 2768, Appin]
      2: [2141, 2142, 2143, 2144, 2145, 2147, 2148, 2161, 2162, 2163, 2165, 2166, 2170, 2565,
          2750, 2759, 2760, 2770]
      3: [2006, 2007, 2015, 2017, 2019, 2020, 2033, 2036, 2040, 2044, 2046, 2050, 2112, 2113,
          2115, 2116, 2128, 2135, 2136, 2137, 2138, 2140, 2146, 2151, 2152, 2153, 2157, 2173,
          2190, 2199, 2200, 2204, 2205, 2211, 2212, 2214, 2216, 2217, 2560, 2566, 2747, 2755,
          2756, 2765]
      4: [2000, 2008, 2009, 2010, 2011, 2018, 2022, 2031, 2032, 2034, 2035, 2037, 2039, 2064,
          2065, 2066, 2067, 2111, 2120, 2122, 2154, 2196, 2208, 2220, 2228, 2229, 2231, 2232,
          2777]
      5: [2028, 2060, 2076, 2077, 2080, 2085, 2095, 2099, 2100, 2102, 2103, 2780]
      6: [2250, 2284, 2285, 2286, 2304, 2308, 2322]
      7: [2256, 2259, 2260, 2261, 2262, 2263, 2264, 2294, 2295, 2298, 2303, 2305, 2320, 2323,
          2326, 2327]
      8: [2290, 2300, 2314, 2321, 2324, 2325, 2330]
      9: [2505-BHP]
      10: [2500, 2502, 2505, 2526, 2530]
      11: [2516, 2527]
