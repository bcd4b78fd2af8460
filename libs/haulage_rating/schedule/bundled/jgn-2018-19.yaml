name: jgn-2018-19
network: jgn
title: Jemena Gas Networks (NSW) reference tariffs
operator: Jemena Gas Networks (NSW) Ltd
abn: 87 003 004 322
source: >-
  Jemena Gas Networks (NSW) Ltd, Schedule of reference tariffs and charges effective 1 July 2018
  (4 May 2018)
standing: approved
first_day: 2018-07-01
last_day: 2019-06-30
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
      VRT-03: [ 450.556, 421.884, 202.012, 146.522, 123.378, 112.812]
      VRT-04: [ 743.395, 696.088, 319.986, 226.359, 187.965, 170.811]
      VRT-06: [ 155.014, 145.150,  73.616,  63.358,  63.338,  63.104]
      VRT-10: [ 241.886, 226.493, 109.017,  85.717,  75.252,  84.186]
      DC-1:   [ 306.002, 286.530, 135.142, 103.138,  90.965,  90.904]
      DC-2:   [ 339.929, 318.297, 148.975, 112.346,  95.232,  20.707]
      DC-3:   [ 450.556, 421.884, 202.012, 146.522, 123.378, 112.812]
      DC-4:   [ 743.395, 696.088, 319.986, 226.359, 187.965, 170.811]
      DC-5:   [2000.000, 877.939, 460.208, 320.505, 251.899, 194.066]
      DC-6:   [ 155.014, 145.150,  73.616,  63.358,  63.338,  63.104]
      DC-7:   [ 497.715, 466.042, 217.686, 158.167, 138.142, 117.951]
      DC-8:   [ 937.605, 877.939, 460.208, 320.505, 251.899, 194.066]
      DC-9:   [  67.606,  63.304,  49.141,  48.979,  49.415,  56.734]
      DC-10:  [ 241.886, 226.493, 109.017,  85.717,  75.252,  84.186]
      DC-11:  [ 937.605, 877.939, 460.208, 320.505, 251.899, 194.066]

  distance:
    kind: capacity
    component: distance
    clause: 4.1(b)
    of: cd_gj
    per: year
    distance_step_km: 0.5
    up_to_gj: [50, 200, 600, 1600, 3600]
    rates:
      DC-Country: [65.825, 61.636, 26.827, 17.884, 14.227, 10.807]

  pressure-reduction:
    kind: capacity
    component: pressure-reduction
    clause: 4.1(c)
    of: cd_gj
    per: year
    up_to_gj: [50, 200, 600, 1600, 3600]
    rates:
      DC-Country: [23.363, 21.876, 9.519, 6.348, 5.048, 3.834]

  demand-throughput:
    kind: throughput
    clause: 4.1(f)
    minimum_gj_a_month: 833
    up_to_gj:
      month: [1667, 4167]  # Reading: the first 1,667 and the next 2,500, as in 2010.
    rates:
      DT: [5.16, 4.18, 3.71]

  major-throughput:
    kind: throughput
    clause: 4.1(f)
    up_to_gj:
      month: [41667, 83334]
    rates:
      DMT-1: [0, 0.227, 0.206]
      DMT-2: [0, 0.227, 0.208]
      DMT-3: [0, 0.394, 0.336]
      DMT-4: [0, 0.873, 0.816]
      DMT-5: [0, 1.073, 1.162]

  metering:
    kind: metering
    clause: 4.1(g)
    mhq_below_gj: [10, 50, 100, 1000]
    rates:
      single: [ 8289, 10284, 17549, 22797, 29198]
      double: [13991, 17981, 32511, 43007, 55811]

  individual-throughput:
    kind: throughput
    clause: 4.1(h)
    up_to_gj:
      monthly_read:   [0.63, 1.25, 2.75,  83.50,  417.00]
      quarterly_read: [1.89, 3.75, 8.25, 250.50, 1251.00]
    rates:
      VI-Coastal: [21.920, 7.185, 6.807, 6.729, 6.150, 3.327]
      VI-Country: [21.444, 6.972, 6.569, 6.489, 5.900, 3.077]

  boundary-throughput:
    kind: throughput
    clause: 4.1(h)
    up_to_gj:
      monthly_read:   [20.83,  41.66,  83.32]
      quarterly_read: [62.49, 124.98, 249.88]  # The third block is published as 124.90.
    rates:
      VB-Coastal: [18.045, 6.467, 6.127, 6.165]
      VB-Country: [17.653, 6.275, 5.913, 5.949]

  fixed:
    kind: fixed
    clause: 4.1(i)
    per: year
    rates:
      VI-Coastal: 51.189
      VI-Country: 51.189
      VB-Coastal: 1535.670
      VB-Country: 1535.670
      DMT-1: 231327.41
      DMT-2: 255481.11
      DMT-3: 311040.74
      DMT-4: 576102.53
      DMT-5: 1080192.18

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
