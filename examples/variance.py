def one_pass(x):
    squares = sum(x * x)
    correction = sum(x) ** 2 / len(x)
    return (squares - correction) / (len(x) - 1)


def two_pass(x):
    mean = sum(x) / len(x)
    return sum((x - mean) ** 2) / (len(x) - 1)
