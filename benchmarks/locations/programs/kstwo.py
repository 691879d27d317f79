def kstwo(first, second):
    a, b = sorted(first.tolist()), sorted(second.tolist())
    i, j, largest = 0, 0, 0.0
    for point in sorted(set(a + b)):
        while i < len(a) and a[i] <= point:
            i += 1
        while j < len(b) and b[j] <= point:
            j += 1
        gap = i / len(a) - j / len(b)
        largest = max(largest, abs(gap))
    return {"d": largest}
