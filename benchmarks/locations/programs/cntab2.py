import numpy as np


def entropy(counts):
    shares = counts[counts > 0] / counts.sum()
    return -np.sum(shares * np.log(shares))


def cntab2(table):
    whole = entropy(table.ravel())
    of_x = entropy(table.sum(axis=1))
    of_y = entropy(table.sum(axis=0))
    y_given_x = whole - of_x
    x_given_y = whole - of_y
    shared = of_x + of_y - whole
    u_y = (of_y - y_given_x) / (of_y + 1e-30)
    u_x = (of_x - x_given_y) / (of_x + 1e-30)
    symmetric = 2 * shared / (of_x + of_y + 1e-30)
    return whole, of_x, of_y, y_given_x, x_given_y, u_y, u_x, symmetric
