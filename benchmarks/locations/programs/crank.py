def crank(values):
    values = values.tolist()
    ranks, ties, start = [], 0, 0
    for end in range(1, len(values) + 1):
        if end == len(values) or values[end] != values[start]:
            size = end - start
            middle = (start + end + 1) / 2
            ranks.extend([middle] * size)
            if size > 1:
                ties += size**3 - size
            start = end
    return ranks, ties
