name: jgn-2015-16
network: jgn
title: Jemena Gas Networks (NSW) reference tariffs
operator: Jemena Gas Networks (NSW) Ltd
abn: 87 003 004 322
source: >-
  Australian Energy Regulator, Draft decision on the Jemena Gas Networks access arrangement
  2015-2020, Attachment 11, Revision 11.9 (November 2014)
standing: draft
first_day: 2015-07-01
last_day: 2016-06-30
tariff_year_starts: July

# Who pays what, in the order of a bill's lines.
classes:
  - names: [VI-Coastal, VI-Country]
    pays: [fixed, individual-throughput]
  - names: [VB-Coastal, VB-Country]
    pays: [fixed, boundary-throughput]
  - names: [VRT-03, VRT-04, VRT-06, VRT-10]
    pays: [capacity, metering]
    calendar_months: yes
  - names: [DC-1, DC-2, DC-3, DC-4, DC-5, DC-6, DC-7, DC-8, DC-9, DC-10, DC-11]
    pays: [capacity, metering]
    calendar_months: yes
  - names: [DC-Country]
    pays: [distance, pressure-reduction, metering]
    calendar_months: yes
  - names: [DCFR-6]
    pays: [capacity, metering]
    calendar_months: yes
    discount: {of: DC, percent: 50, clause: 4.1(d)}
  - names: [DT]
    pays: [demand-throughput, metering]
    calendar_months: yes
  - names: [DMT-1, DMT-2, DMT-3, DMT-4, DMT-5]
    pays: [fixed, major-throughput, metering]
    calendar_months: yes
  - names: [DMTFR-3]
    pays: [fixed, major-throughput, metering]
    calendar_months: yes
    discount: {of: DMT, percent: 50, clause: 4.1(e)}

not_rated:
  DMT-5: clause 4.1(i) of the draft decision gives no fixed charge for it

# The classes of the 2010 arrangement that these replaced.
counterparts:
  VI-Coastal: [V-Coastal]
  VI-Country: [V-Country]
  VB-Coastal: [V-Coastal]
  VB-Country: [V-Country]

# Dollars, excluding GST. Block edges are running totals, and the last rate is for the rest.
charges:
  capacity:
    kind: capacity
    clause: 4.1(a)
    of: cd_gj
    per: year
    up_to_gj: [50, 200, 600, 1600, 3600]
    rates:
      VRT-03: [ 450.56,  420.02,  201.12,  145.88,  122.83, 112.31]
      VRT-04: [ 743.40,  693.02,  318.58,  225.36,  187.14, 170.06]
      VRT-06: [ 155.01,  144.51,   73.29,   63.08,   63.06,  62.83]
      VRT-10: [ 241.89,  225.49,  108.54,   85.34,   74.92,  83.81]
      DC-1:   [ 306.00,  285.27,  134.55,  102.68,   90.56,  90.50]
      DC-2:   [ 339.93,  316.89,  148.32,  111.85,   94.81,  20.62]
      DC-3:   [ 450.56,  420.02,  201.12,  145.88,  122.83, 112.31]
      DC-4:   [ 743.40,  693.02,  318.58,  225.36,  187.14, 170.06]
      DC-5:   [3636.16, 3389.76, 2046.67, 1380.44, 1048.78, 709.09]
      DC-6:   [ 155.01,  144.51,   73.29,   63.08,   63.06,  62.83]
      DC-7:   [ 497.71,  463.99,  216.73,  157.47,  137.53, 117.43]
      DC-8:   [ 937.60,  874.07,  458.18,  319.09,  250.79, 193.21]
      DC-9:   [  67.61,   63.02,   48.92,   48.76,   49.20,  56.48]
      DC-10:  [ 241.89,  225.49,  108.54,   85.34,   74.92,  83.81]
      DC-11:  [2862.85, 2668.85, 1614.12, 1092.07,  832.50, 567.27]

  distance:
    kind: capacity
    component: distance
    clause: 4.1(b)
    of: cd_gj
    per: year
    distance_step_km: 0.5
    up_to_gj: [50, 200, 600, 1600, 3600]
    rates:
      DC-Country: [65.83, 61.36, 26.71, 17.81, 14.16, 10.76]

  pressure-reduction:
    kind: capacity
    component: pressure-reduction
    clause: 4.1(c)
    of: cd_gj
    per: year
    up_to_gj: [50, 200, 600, 1600, 3600]
    rates:
      DC-Country: [23.36, 21.78, 9.48, 6.32, 5.03, 3.82]

  demand-throughput:
    kind: throughput
    clause: 4.1(f)
    minimum_gj_a_month: 833
    up_to_gj:
      month: [1667, 4167]  # Reading: the first 1,667 and the next 2,500, as in 2010.
    rates:
      DT: [5.12, 4.14, 3.68]

  major-throughput:
    kind: throughput
    clause: 4.1(f)
    up_to_gj:
      month: [41667, 83334]
    rates:
      DMT-1: [0, 0.225, 0.204]
      DMT-2: [0, 0.225, 0.206]
      DMT-3: [0, 0.391, 0.334]
      DMT-4: [0, 0.866, 0.809]
      DMT-5: [0, 1.064, 1.152]

  metering:
    kind: metering
    clause: 4.1(g)
    mhq_below_gj: [10, 50, 100, 1000]
    rates:
      single: [ 8297.36, 10294.44, 17566.98, 22820.36, 29228.89]
      double: [14005.86, 18000.03, 32545.10, 43051.86, 55868.93]

  individual-throughput:
    kind: throughput
    clause: 4.1(h)
    up_to_gj:
      monthly_read:   [0.63, 1.25, 2.75,  83.50,  417.00]
      quarterly_read: [1.89, 3.75, 8.25, 250.50, 1251.00]
    rates:
      VI-Coastal: [17.36, 9.31, 9.31, 8.85, 7.61, 4.11]
      VI-Country: [16.95, 9.00, 9.00, 8.54, 7.30, 3.89]

  boundary-throughput:
    kind: throughput
    clause: 4.1(h)
    up_to_gj:
      monthly_read:   [20.83,  41.66,  83.32]
      quarterly_read: [62.49, 124.98, 249.88]  # The third block is published as 124.90.
    rates:
      VB-Coastal: [15.62, 8.38, 8.38, 7.96]
      VB-Country: [15.25, 8.10, 8.10, 7.69]

  fixed:
    kind: fixed
    clause: 4.1(i)
    per: year
    rates:
      VI-Coastal: 49.50
      VI-Country: 49.50
      VB-Coastal: 1484.97
      VB-Country: 1484.97
      DMT-1: 231569
      DMT-2: 255748
      DMT-3: 311366
      DMT-4: 576704

ancillary:
  request-for-service: {clause: 4.1(j), per: hour, rate: 100}
  disconnection: {clause: 4.1(j), per: meter set, rate: 150}
  temporary-disconnection: {clause: 4.1(j), per: meter set, rate: 150}
  reconnection: {clause: 4.1(j), per: meter set, rate: 0}  # The disconnection fee covers it.
  decommissioning:
    clause: 4.1(j)
    per: meter
    rate: 1050
    large_meter: {over_m3h: 6, rate: 2188}
  special-read: {clause: 4.1(j), per: read, rate: 14.80}

# Reading: the draft decision gives only prices. The criteria, their clauses and the postcodes are
# from Jemena's schedule effective 1 July 2018, which is under the same access arrangement.
assignment:
  criteria:
    business:
      clause: 2.2(b)(i)(A)
      says: supplies a business
      test: business_use = yes
    demand-size:
      clause: 2.2(b)(i)(B)
      says: takes 10 TJ a year or more
      test: annual_gj >= 10000
    load-shedding:
      clause: 2.2(b)(i)(C)
      says: has given the data for load shedding
      test: load_shedding = yes
    volume:
      clause: 2.2(b)(ii)
      says: supplies a home or takes under 10 TJ a year
      test: business_use = no or annual_gj < 10000
    individual:
      clause: 2.3(c)
      says: is metered individually
      test: boundary_metered = no
      presumed: yes
    boundary:
      clause: 2.3(c)
      says: has one meter for several occupants
      test: boundary_metered = yes
      presumed: no
    generation:
      clause: 2.3(c)
      says: generates power and heat for a mostly residential group
      test: residential_generation = yes
    generation-size:
      clause: 2.3(c)
      says: takes over 50 TJ a year
      test: annual_gj > 50000
    load-factor:
      clause: 2.3(b)
      says: has an average day that, times 1.33, exceeds 10 times its MHQ
      test: annual_gj * 1.33 / 365 > mhq_gj * 10
    grandfathered:
      clause: 2.3(b)
      says: was a first-response point before July 2015
      test: grandfathered = yes
      presumed: no
    peak:
      clause: 2.3(b)
      says: peaks above 350 GJ an hour
      test: peak_hourly_gj > 350
    peak-within-mhq:
      clause: 2.3(b)
      says: peaks within its MHQ
      test: peak_hourly_gj <= mhq_gj
    curtailable:
      clause: 2.3(b)
      says: can shed 40% of its peak first
      test: curtailable_percent >= 40

  # A point that asks for no category gets the first whose criteria it meets.
  categories:
    - {code: VB, clause: 2.3(c), meets: [boundary]}
    - {code: DC, clause: 2.3(b), meets: [business, demand-size, load-shedding]}
    - {code: VI, clause: 2.3(c), meets: [volume, individual]}
    - {code: VRT, clause: 2.3(c), on_request: yes, meets: [generation, generation-size]}
    - {code: DT, clause: 2.3(b), on_request: yes, meets: [business, demand-size, load-shedding]}
    - code: DMT
      clause: 2.3(b)
      on_request: yes
      meets: [business, demand-size, load-shedding, load-factor]
    - code: DCFR
      clause: 2.3(b)
      on_request: yes
      meets: [grandfathered, business, demand-size, load-shedding,
              peak, peak-within-mhq, curtailable]
    - code: DMTFR
      clause: 2.3(b)
      on_request: yes
      meets: [grandfathered, business, demand-size, load-shedding, load-factor,
              peak, peak-within-mhq, curtailable]

  minimum_term: {clause: 2.2(b)(i), months: 12, categories: [DC, DCFR, DT, DMT, DMTFR]}
  between_requests: {clause: 2010 Access Arrangement 3.3(h), months: 12}

  locations:
    clause: 2.4
    regions: [Coastal, Country]  # Coastal is the Wilton Network Section.
    postcodes_are_in: Coastal
    postcodes:
      1: [2164, 2171, 2175, 2571, 2761, 2762, 2766, 2768, Appin]
      2: [2141, 2142, 2143, 2144, 2145, 2147, 2148, 2161, 2162, 2163, 2165, 2166, 2170, 2565,
          2750, 2759, 2760, 2765, 2770]
      3: [2006, 2007, 2015, 2017, 2019, 2020, 2033, 2036, 2040, 2044, 2046, 2050, 2112, 2113,
          2115, 2116, 2128, 2135, 2136, 2137, 2138, 2140, 2146, 2151, 2152, 2153, 2157, 2173,
          2190, 2199, 2200, 2204, 2205, 2211, 2212, 2214, 2216, 2217, 2560, 2566, 2570, 2747,
          2755, 2756, 2777]
      4: [2000, 2008, 2009, 2010, 2011, 2018, 2021, 2022, 2031, 2032, 2034, 2035, 2037, 2039,
          2064, 2065, 2066, 2067, 2111, 2120, 2122, 2154, 2196, 2208, 2220, 2223, 2224, 2228,
          2229, 2231, 2232]
      5: [2028, 2060, 2076, 2077, 2080, 2085, 2095, 2099, 2100, 2102, 2103, 2780]
      6: [2250, 2259, 2284, 2285, 2286, 2304, 2308, 2322]
      7: [2256, 2258, 2260, 2261, 2262, 2263, 2264, 2265, 2294, 2295, 2298, 2303, 2305, 2320,
          2323, 2326, 2327]
      8: [2290, 2300, 2314, 2321, 2324, 2325, 2330]
      9: [2505-BHP]
      10: [2500, 2502, 2505, 2526, 2530]
      11: [2516, 2527]
