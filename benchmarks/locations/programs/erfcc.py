from math import exp, pi, sqrt


def erfcc(x):
    z = abs(x)
    if z > 27:
        value = 0.0
    elif z < 2:
        term, total = z, z
        for k in range(1, 50):
            term = term * 2 * z**2 / (2 * k + 1)
            total = total + term
        value = 1 - 2 / sqrt(pi) * exp(-z * z) * total
    else:
        tail = z
        for k in range(80, 0, -1):
            tail = z + 0.5 * k / tail
        value = exp(-(z**2)) / (sqrt(pi) * tail)
    if x < 0:
        value = 2 - value
    return value
