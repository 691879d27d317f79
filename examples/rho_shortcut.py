from scipy.stats import rankdata


def rho(x, y):
    n = len(x)
    d = rankdata(x) - rankdata(y)
    return 1 - 6 * sum(d**2) / (n**3 - n)
