"""Every output of the correlation routines on James's (1985) twinning data.

The sums and the two coefficients are published, in a course handout that works this example.
Everything else is derived here from its definition, with no help from nr_port.
"""

import math
from itertools import combinations

import numpy as np

from tests.book.golden import in_every_version
from tests.support import bundled_columns

LATITUDE, RATE = bundled_columns("twinning", "latitude", "dzt_rate")
N = 19
# As published: the sums of products and squares about the mean, for the values and the ranks.
SS_XY, SS_XX, SS_YY, PRINTED_R = 118.4, 866.105, 38.88, 0.645
SS_UV, SS_UU, SS_VV, PRINTED_RS = 384.5, 567, 568.5, 0.677


def centred_sums(u, v):
    u, v = u - u.mean(), v - v.mean()
    return u @ v, u @ u, v @ v


def midranks(values):
    """Each value's rank is the mean of the places that it shares."""
    return np.array([np.sum(values < each) + (np.sum(values == each) + 1) / 2 for each in values])


def normal_p(z):
    return math.erfc(abs(z) / math.sqrt(2))


def student_p(r):
    """For an odd number of degrees of freedom, here 17, Student's tail is a finite sum."""
    term, total = r * math.sqrt(1 - r * r), math.asin(r)
    for k in range(2, N - 2, 2):
        total += term
        term *= (1 - r * r) * k / (k + 1)
    return 1 - 2 * total / math.pi


def kendall():
    """tau-b, z and prob, by looking at each of the 171 pairs of countries."""
    points = zip(LATITUDE, RATE, strict=True)
    dx, dy = np.transpose([np.sign(np.subtract(p, q)) for p, q in combinations(points, 2)])
    tau = dx @ dy / math.sqrt(np.count_nonzero(dx) * np.count_nonzero(dy))
    z = tau / math.sqrt((4 * N + 10) / (9 * N * (N - 1)))
    return {"tau": tau, "z": z, "prob": normal_p(z)}


def test_the_data_give_the_published_sums():
    assert len(LATITUDE) == N
    assert np.round(centred_sums(LATITUDE, RATE), 3).tolist() == [SS_XY, SS_XX, SS_YY]
    assert centred_sums(midranks(LATITUDE), midranks(RATE)) == (SS_UV, SS_UU, SS_VV)


@in_every_version
def test_pearsn(version):
    xy, xx, yy = centred_sums(LATITUDE, RATE)
    r = xy / math.sqrt(xx * yy)
    found = version.pearsn(LATITUDE, RATE)
    version.check(found, r=r, prob=student_p(r), z=math.atanh(r))
    assert round(float(found.r), 3) == PRINTED_R


@in_every_version
def test_sort2_and_crank(version):
    for values, squares in (LATITUDE, SS_UU), (RATE, SS_VV):
        ascending, rows = version.sort2(values, range(N))
        ranked = version.crank(ascending)
        # Ties take s/12 from (N³ − N)/12, which is the sum of squares of untied ranks.
        version.check(ranked, w=sorted(midranks(values)), s=N**3 - N - 12 * squares)
        assert list(version.sort2(rows, ranked.w).b) == list(midranks(values))


@in_every_version
def test_spear(version):
    rs = SS_UV / math.sqrt(SS_UU * SS_VV)
    # Over all pairings, d has the mean SSuu + SSvv and the variance 4·SSuu·SSvv/(N − 1).
    d = SS_UU + SS_VV - 2 * SS_UV
    zd = (d - SS_UU - SS_VV) / math.sqrt(4 * SS_UU * SS_VV / (N - 1))
    found = version.spear(LATITUDE, RATE)
    version.check(found, d=d, zd=zd, probd=normal_p(zd), rs=rs, probrs=student_p(rs))
    assert round(float(found.rs), 3) == PRINTED_RS


@in_every_version
def test_kendl1(version):
    version.check(version.kendl1(LATITUDE, RATE), **kendall())


@in_every_version
def test_kendl2(version):
    """The same data as a table, with a row for each latitude and a column for each rate."""
    table = [
        [np.sum((x == LATITUDE) & (y == RATE)) for y in np.unique(RATE)]
        for x in np.unique(LATITUDE)
    ]
    version.check(version.kendl2(table), **kendall())
