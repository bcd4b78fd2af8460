name: vts-2013
kind: transmission
network: vts
title: Victorian Transmission System reference tariffs
operator: APA GasNet Australia (Operations) Pty Ltd
abn: 65 083 009 278
source: >-
  APA GasNet Australia (Operations) Pty Ltd, Access Arrangement 2013-17, clauses 4.3 to 4.5 and
  Schedules A, C, E and F (November 2012)
standing: proposed
first_day: 2013-07-01
last_day: 2013-12-31
tariff_year_starts: January

# The source is marked up. Where a cell holds two figures, this is the second, revised one.

terms:
  assignment_business_days: 18  # 4.4(d)(vii)
  payment_business_days: 10  # F.2
  interest_margin_percent: 2  # F.2
  correction_months: 12  # F.2

# Dollars a GJ injected on the zone's ten peak days, by the zone that the gas is matched to.
# The meters are from C.1.
injection_zones:
  Longford:
    clause: A.2(a)
    rate: 2.4404
    matched:
      LaTrobe: 0.4375
      Maryvale: 0.4375
      Tyers: 0.6629
      Lurgi: 0.6629
      West Gippsland: 1.4642
    meters:
      30000001PC: Longford
      30000167PC: Vic Hub
  Culcairn:
    clause: A.2(b)
    rate: 2.0222
    matched:
      Interconnect: 0.4780
    meters:
      20000001PC: Culcairn
  Port Campbell:
    clause: A.2(c)
    rate: 2.3121
    matched:
      Western: 0.0000
      SEA Gas: 0.0000
      South West: 0.8185
    meters:
      30000168PC: SEA Gas
      30000154PC: Iona
      30000181PC: Otway Gas
      30000197PC: Mortlake
  Pakenham:
    clause: A.2(d)
    rate: 0.3937
    meters:
      30000170PC: Pakenham
  Dandenong:
    clause: A.2(e)
    rate: 0
    meters:
      30000101PC: Dandenong (LNG 2750)

# Added in a zone that is on_pipeline_from one injection zone, for gas matched to another.
cross_system:
  clause: A.3(d)
  rates: {D: 0.2353, V: 0.2286}

# Dollars a GJ withdrawn. The meters are from C.2, and the indicative postcodes from C.3.
withdrawal_zones:
  LaTrobe:
    number: 1
    clause: A.3(a)
    rates: {D: 0.1879, V: 0.1830}
    on_pipeline_from: Longford
    meters:
      30000072PC: Rosedale
      30000073PC: Sale
      30000079PC: Traralgon
      30000164PC: EMEAL (Loy Yang)
      30000183PC: Valley Power
    postcodes: [3844, 3847, 3850, 3851, 3854, 3856, 3857, 3859, 3860, 3873]
  West Gippsland:
    number: 2
    clause: A.3(a)
    rates: {D: 0.2419, V: 0.2856}
    on_pipeline_from: Longford
    postcodes: [3831]
  Lurgi:
    number: 3
    clause: A.3(a)
    rates: {D: 0.2958, V: 0.3881}
    on_pipeline_from: Longford
    meters:
      30000057PC: Drouin
      30000065PC: Longwarry
      30000069PC: Moe
      30000078PC: Trafalgar
      30000084PC: Warragul (Works)
      30000086PC: Yarragon
      30000092PC: Cloverlea (Darnum)
    postcodes: [3816, 3818, 3820, 3822, 3823, 3824, 3825]
  Metro North West:
    number: 4
    clause: A.3(a)
    rates: {D: 0.4182, V: 0.4116}
    meters:
      30000010PC: Brooklyn Compressor Station
      30000011PC: Brooklyn Compressor Station
      30000012PC: West Melbourne (Footscray)
      30000013PC: Melbourne (Queens Wharf Rd)
      30000015PC: Spotswood
      30000016PC: Spotswood
      30000017PC: West Melbourne (N. Melbourne)
      30000018PC: West Melbourne (N. Melbourne)
      30000026PC: Derrimut City Gate
      30000027PC: Melton South City Gate
      30000028PC: Laverton North City Gate
      30000029PC: Hoppers Crossing (Forsyth Rd)
      30000030PC: Hoppers Crossing (Heath's Rd)
      30000031PC: Werribee (Old Sneydes Rd)
      30000032PC: Werribee (Lock Av)
      30000043PC: Sunbury
      30000044PC: Diggers Rest
      30000045PC: Sydenham
      30000096PC: Newport Power Station
      30000100PC: Laverton North (BHP Methanol)
      30000107PC: Keon Park East
      30000108PC: Keon Park East
      30000109PC: Keon Park West
      30000110PC: Keon Park West
      30000111PC: Craigieburn
      30000112PC: Epping (O'Herns Rd)
      30000117PC: Rockbank
      30000145PC: Mernda (Laurimar Park)
      30000165PC: Somerton Power Station
      30000172PC: Whittlesea
      30000175PC: Laverton Power Station (Snowy Hydro)
      30000177PC: Yarra Glen
      30000192PC: Plumpton
      30000194PC: Beveridge
      30000196PC: Wyndham Vale
      30000199PC: Yarra Glen - Lilydale
      30000200PC: Qenos
    postcodes: [3000, 3002, 3003, 3005, 3008, 3011, 3012, 3013, 3015, 3016, 3018, 3019, 3020, 3021,
                3022, 3023, 3024, 3025, 3026, 3027, 3028, 3029, 3030, 3031, 3032, 3033, 3034, 3036,
                3037, 3038, 3039, 3040, 3041, 3042, 3043, 3044, 3045, 3046, 3047, 3048, 3049, 3050,
                3051, 3052, 3053, 3054, 3055, 3056, 3057, 3058, 3059, 3060, 3061, 3062, 3063, 3064,
                3065, 3066, 3067, 3068, 3070, 3071, 3072, 3073, 3074, 3075, 3076, 3078, 3079, 3081,
                3082, 3083, 3084, 3085, 3087, 3088, 3089, 3090, 3091, 3093, 3094, 3095, 3096, 3097,
                3099, 3121, 3202, 3204, 3211, 3231, 3232, 3235, 3335, 3337, 3338, 3427, 3428, 3429,
                3430, 3431, 3432, 3750, 3751, 3752, 3754, 3755, 3759, 3760, 3761, 3763, 3775]
  Calder:
    number: 5
    clause: A.3(a)
    rates: {D: 0.8432, V: 1.0712}
    meters:
      30000047PC: Bacchus Marsh
      30000048PC: Ballan
      30000049PC: Ballarat
      30000052PC: Bendigo
      30000054PC: Castlemaine
      30000056PC: Daylesford
      30000063PC: Kyneton
      30000067PC: Maryborough
      30000080PC: Wallace
      30000093PC: Carisbrook
      30000180PC: Lancefield
      30000179PC: Woodend
    postcodes: [3334, 3340, 3341, 3342, 3345, 3350, 3351, 3352, 3355, 3356, 3357, 3363, 3364, 3370,
                3437, 3444, 3446, 3447, 3448, 3450, 3451, 3453, 3458, 3460, 3461, 3462, 3463, 3464,
                3465, 3472, 3515, 3550, 3551, 3555, 3556]
  South Hume:
    number: 6
    clause: A.3(a)
    rates: {D: 0.4467, V: 0.7110}
    meters:
      30000053PC: Broadford
      30000059PC: Euroa
      30000061PC: Kilmore
      30000071PC: Seymour (Supply to Puckapunyal)
      30000074PC: Seymour (Telegraph Rd)
    postcodes: [3433, 3434, 3435, 3442, 3521, 3522, 3607, 3608, 3658, 3659, 3660, 3662, 3663, 3664,
                3665, 3666, 3753, 3756, 3757, 3758, 3762, 3764]
  Echuca:
    number: 7
    clause: A.3(a)
    rates: {D: 1.0143, V: 1.7931}
    meters:
      30000058PC: Echuca
      30000062PC: Kyabram
      30000068PC: Merrigum
      30000075PC: Shepparton
      30000076PC: Tatura
      30000077PC: Tongala
    postcodes: [2731, 3561, 3564, 3614, 3616, 3617, 3618, 3620, 3621, 3622, 3623, 3624, 3629, 3630,
                3631, 3633, 3647]
  North Hume:
    number: 8
    clause: A.3(a)
    rates: {D: 1.0107, V: 1.5877}
    matched:
      Culcairn: {clause: A.3(e), rates: {D: 0.3905, V: 0.4716}}
    meters:
      30000050PC: Benalla
      30000051PC: Benalla (Supply to Monsbent)
      30000082PC: Wangaratta
      30000083PC: Wangaratta East
      30000094PC: Chiltern
    postcodes: [3669, 3670, 3672, 3673, 3675, 3677, 3678, 3682, 3683, 3725, 3726, 3732, 3733, 3735,
                3746, 3747, 3749]
  Western:
    number: 9
    clause: A.3(a)
    rates: {D: 0.5548, V: 1.3124}
    on_pipeline_from: Port Campbell
    meters:
      30000087PC: Cobden
      30000088PC: Hamilton
      30000090PC: Portland
      30000174PC: Iluka Minerals Plant
    postcodes: [3264, 3265, 3266, 3267, 3268, 3270, 3284, 3285, 3286, 3287, 3289, 3300, 3301, 3302,
                3303, 3304, 3305]
  Murray Valley:
    number: 10
    clause: A.3(a)
    rates: {D: 1.4764, V: 2.4164}
    meters:
      30000103PC: Rutherglen
      30000104PC: Yarrawonga
      30000105PC: Cobram
      30000106PC: Koonoomoo
    postcodes: [2646, 2647, 2712, 2713, 2714, 3635, 3636, 3637, 3638, 3640, 3641, 3644, 3649, 3685,
                3687, 3728, 3730]
  Interconnect:
    number: 11
    clause: A.3(a)
    rates: {D: 1.3379}
    matched:
      Culcairn: {clause: A.3(e), rates: {D: 0.1830}}
    meters:
      20000003PC: Walla Walla
    postcodes: [2658, 2659, 2660]
  South West:
    number: 13
    clause: A.3(a)
    rates: {D: 0.1830, V: 0.1830}
    on_pipeline_from: Port Campbell
    meters:
      30000161PC: Colac
    postcodes: [3235, 3236, 3241, 3242, 3243, 3249, 3250, 3254, 3260, 3321, 3331]
  Wodonga:
    number: 17
    clause: A.3(a)
    rates: {D: 0.9488, V: 2.3225}
    matched:
      Culcairn: {clause: A.3(e), rates: {D: 0.2051, V: 0.2482}}
    meters:
      30000085PC: Wodonga
    postcodes: [2640, 2641, 2642, 2643, 3688, 3690, 3691, 3693, 3694]
  Tyers:
    number: 18
    clause: A.3(a)
    rates: {D: 0.2695, V: 0.3137}
    on_pipeline_from: Longford
    meters:
      30000055PC: Churchill
      30000066PC: Morwell (Firmin's Lane)
      30000070PC: Morwell (Porter's Rd)
      30000095PC: Jeeralang Power Station
    postcodes: [3840, 3842, 3869]
  Culcairn:
    number: 19
    also_called: [NSW Export]
    clause: A.3(a)
    rates: {D: 0.8282}
    meters:
      20000002PC: Culcairn
  Metro South East:
    number: 20
    clause: A.3(a)
    rates: {D: 0.4182, V: 0.4116}
    matched:
      Pakenham: {clause: A.3(f), rates: {D: 0.1534, V: 0.1723}}
    meters:
      30000002PC: Dandenong T.S. (Peninsula)
      30000003PC: Dandenong (Henty St)
      30000004PC: Dandenong (Henty St)
      30000005PC: Murrumbeena
      30000006PC: Murrumbeena
      30000007PC: Dandenong T.S. (Lurgi)  # The source has 3000007PC.
      30000159PC: Dandenong (LNG 700)
      30000160PC: Dandenong (LNG 700)
      30000009PC: Dandenong T.S. (Edithvale)
      30000014PC: St. Kilda (Aughtie Dr)
      30000019PC: Noble Park
      30000020PC: Clayton
      30000021PC: Oakleigh
      30000022PC: Malvern (Ewart St)
      30000023PC: St. Kilda East (Orrong Rd)
      30000024PC: Port Melbourne (Howe Pde)
      30000025PC: Port Melbourne (Lorimer St)
      30000033PC: Healesville
      30000034PC: Gembrook
      30000035PC: Lyndhurst
      30000036PC: Cranbourne (Huon Park Rd)
      30000037PC: Cranbourne (Narre Warren Rd)
      30000038PC: Clyde North (Tuckers Rd)
      30000039PC: Pakenham (Koo Wee Up Rd)
      30000040PC: Hampton Park
      30000041PC: Narre Warren
      30000042PC: Berwick
      30000098PC: Port Melbourne (Unichema)
      30000102PC: Dandenong (LNG 7000)
      30000171PC: Bass Gas
      30000176PC: Seville East
      30000193PC: Officer
    postcodes: [3004, 3006, 3101, 3102, 3103, 3104, 3105, 3106, 3107, 3108, 3109, 3111, 3113, 3114,
                3115, 3116, 3122, 3123, 3124, 3125, 3126, 3127, 3128, 3129, 3130, 3131, 3132, 3133,
                3134, 3135, 3136, 3137, 3138, 3139, 3140, 3141, 3142, 3143, 3144, 3145, 3146, 3147,
                3148, 3149, 3150, 3151, 3152, 3153, 3154, 3155, 3156, 3158, 3159, 3160, 3161, 3162,
                3163, 3165, 3166, 3167, 3168, 3169, 3170, 3171, 3172, 3173, 3174, 3175, 3177, 3178,
                3179, 3180, 3181, 3182, 3183, 3184, 3185, 3186, 3187, 3188, 3189, 3190, 3191, 3192,
                3193, 3194, 3195, 3196, 3197, 3198, 3199, 3200, 3201, 3205, 3206, 3207, 3765, 3766,
                3767, 3770, 3777, 3781, 3782, 3783, 3785, 3786, 3787, 3788, 3789, 3791, 3792, 3793,
                3795, 3796, 3802, 3804, 3805, 3806, 3807, 3808, 3809, 3810, 3812, 3813, 3814, 3815,
                3910, 3911, 3912, 3913, 3915, 3916, 3918, 3919, 3920, 3921, 3922, 3923, 3926, 3927,
                3928, 3929, 3930, 3931, 3933, 3934, 3936, 3937, 3938, 3939, 3940, 3941, 3942, 3943,
                3944, 3975, 3976, 3977, 3978, 3980, 3981, 3984, 3987]
  Warrnambool:
    number: 21
    clause: A.3(a)
    rates: {D: 0.0951, V: 0.1601}
    meters:
      30000091PC: Allansford
    postcodes: [3277, 3278, 3279, 3280, 3281]
  Koroit:
    number: 22
    clause: A.3(a)
    rates: {D: 0.2000, V: 0.6003}
    meters:
      30000089PC: Koroit
    postcodes: [3275, 3276, 3282, 3283]
  LNG:
    number: 23
    kind: refill
    clause: A.3(c)
    rates: {D: 0.0500}
    deemed_beyond: {Pakenham: Metro South East}  # 4.4(d)(v)
  Geelong:
    number: 24  # C.3 has 23, which is LNG.
    clause: A.3(a)
    rates: {D: 0.2179, V: 0.2522}
    on_pipeline_from: Port Campbell
    meters:
      30000046PC: Avalon
      30000060PC: Corio
      30000064PC: Lara
    postcodes: [3212, 3214, 3215, 3216, 3217, 3218, 3219, 3220, 3221, 3222, 3223, 3224, 3225, 3226,
                3227, 3228, 3230, 3240]
  Maryvale:
    number: 25
    clause: A.3(a)
    rates: {D: 0.0550}  # The source has 0.550.
    meters:
      30000097PC: Maryvale (Amcor)
  VicHub:
    number: 31
    kind: export
    clause: A.3(b)
    rates: {D: 0.0000}
    meters:
      30000166PC: Vic Hub
  WUGS:
    number: 32
    also_called: [Iona]
    kind: refill
    clause: A.3(c)
    rates: {D: 0.0500}
    meters:
      30000156PC: Iona (WUGS)
  SEA Gas:
    number: 33
    also_called: [SEA Gas Pipeline]
    kind: export
    clause: A.3(b)
    rates: {D: 0.0205}
    meters:
      30000169PC: SEA Gas
  Otway Gas:
    number: 34
    clause: C.2
    rates: {}  # Schedule A gives it none.
    meters:
      30000182PC: Otway Gas

# AN ESTIMATE. The source has no table of distances, so replace these if you have better ones.
# Each is the shortest path along Schedule E's pipes to the nearest of these places:
#   LaTrobe: Rosedale. Tyers: Morwell. Metro South East, LNG: Dandenong. Metro North West: West
#   Melbourne, Brooklyn, Keon Park. Calder: Ballan, Kyneton. South Hume: Seymour. Echuca:
#   Shepparton. North Hume: Wangaratta. Murray Valley: Rutherglen. Interconnect: Walla Walla.
#   Geelong: Corio, Lara. South West: Colac. Warrnambool: Allansford. Western: Portland. VicHub:
#   Longford. Port Campbell, WUGS, SEA Gas, Otway Gas: Iona. The others: the place of that name.
# Schedule E gives only whole pipes, so these places along them are assumed:
#   Pakenham is 30 km before Dandenong, and West Gippsland midway from Tyers to Pakenham. Lurgi is
#   a third of the way from Morwell to Dandenong. Maryvale's pipe leaves at Tyers, and Brooklyn's at
#   West Melbourne. From Wollert, Wandong is 30 km, Seymour 70, Euroa 125, Wangaratta 210, Chiltern
#   Valley 245 and Barnawartha 255. Walla Walla is 20 km before Culcairn. Mt Franklin is on the pipe
#   from Ballan to Bendigo. Colac is midway from Iona to Lara. Koroit is 20 km beyond Allansford.
distances:
  basis: estimate
  source: Derived from the pipe lengths of Schedule E
  injection_zones: [Longford, Culcairn, Port Campbell, Pakenham, Dandenong]
  km:
    LaTrobe:          [ 30.5, 524.3, 394.6, 113.7, 143.7]
    West Gippsland:   [104.5, 450.3, 320.6,  39.7,  69.7]
    Lurgi:            [122.8, 525.1, 335.4, 114.5,  84.5]
    Metro North West: [210.4, 331.6, 201.9,  66.2,  36.2]
    Calder:           [289.8, 347.0, 268.5, 145.6, 115.6]
    South Hume:       [307.3, 247.5, 432.5, 163.1, 193.1]
    Echuca:           [396.8, 227.0, 522.0, 252.6, 282.6]
    North Hume:       [447.3, 107.5, 572.5, 303.1, 333.1]
    Western:          [566.6, 821.5, 141.5, 422.4, 392.4]
    Murray Valley:    [497.0,  87.2, 622.2, 352.8, 382.8]
    Interconnect:     [534.8,  20.0, 660.0, 390.6, 420.6]
    South West:       [353.1, 608.0,  72.0, 208.9, 178.9]
    Wodonga:          [506.7,  76.9, 631.9, 362.5, 392.5]
    Tyers:            [ 80.5, 505.7, 376.0,  95.1, 125.1]
    Culcairn:         [554.8,   0.0, 680.0, 410.6, 440.6]
    Metro South East: [174.2, 440.6, 250.9,  30.0,   0.0]
    Warrnambool:      [466.2, 721.1,  41.1, 322.0, 292.0]
    Koroit:           [486.2, 741.1,  61.1, 342.0, 312.0]
    LNG:              [174.2, 440.6, 250.9,  30.0,   0.0]
    Geelong:          [273.9, 528.8, 143.9, 129.7,  99.7]
    Maryvale:         [ 70.2, 495.4, 365.7,  84.8, 114.8]
    VicHub:           [  0.0, 554.8, 425.1, 144.2, 174.2]
    WUGS:             [425.1, 680.0,   0.0, 280.9, 250.9]
    SEA Gas:          [425.1, 680.0,   0.0, 280.9, 250.9]
    Otway Gas:        [425.1, 680.0,   0.0, 280.9, 250.9]
