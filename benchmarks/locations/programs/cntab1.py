import numpy as np
from scipy.special import gammaincc


def cntab1(table):
    table = table[table.sum(axis=1) > 0]
    table = table[:, table.sum(axis=0) > 0]
    rows, columns = table.shape
    total = table.sum()
    expected = np.outer(table.sum(axis=1), table.sum(axis=0)) / total
    chisq = np.sum((table - expected) ** 2 / expected)
    df = (rows - 1) * (columns - 1)
    prob = gammaincc(df / 2, chisq / 2)
    smaller = min(rows, columns) - 1
    cramer = np.sqrt(chisq / (total * smaller))
    contingency = np.sqrt(chisq / (chisq + total))
    return chisq, df, prob, cramer, contingency
