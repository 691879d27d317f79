from bisect import bisect_right
from collections import Counter
from math import sqrt


def tied_pairs(values):
    return sum(count * (count - 1) // 2 for count in Counter(values).values())


def kendall(x, y):
    x, y = x.tolist(), y.tolist()
    rows = sorted(zip(x, y, strict=True))
    seen, discordant = [], 0
    for row in rows:
        place = bisect_right(seen, row[1])
        discordant += len(seen) - place
        seen.insert(place, row[1])
    pairs = len(rows) * (len(rows) - 1) // 2
    in_x = tied_pairs(x)
    in_y = tied_pairs(y)
    untied = pairs - in_x - in_y + tied_pairs(rows)
    score = untied - 2 * discordant
    return score / sqrt((pairs - in_x) * (pairs - in_y))
