import math

HALF_LOG_TWO_PI = 0.918938533204673
STIRLING = [0.0833333333333333, -0.00277777777777778, 0.000793650793650794, -0.000595238095238]


def gammln(x):
    shift = 0.0
    while x < 12:
        shift += math.log(x)
        x += 1
    correction = 0.0
    power = 1 / x
    for coefficient in STIRLING:
        correction += coefficient * power
        power /= x * x
    main = (x - 0.5) * math.log(x) - x + HALF_LOG_TWO_PI
    return main + correction - shift
