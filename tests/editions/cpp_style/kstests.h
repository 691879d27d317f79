void ksone(VecDoub &x, Doub cdf(const Doub), Doub &d, Doub &prob)
{
    VecDoub due;
    for (Doub each : x) due.push_back(cdf(each));
    d = gap_from_cdf(&x[0], &due[0], x.size()), prob = p_of_line(d, x.size());
}

void kstwo(VecDoub &x, VecDoub &y, Doub &d, Doub &prob)
{
    Doub n = x.size(), m = y.size();
    d = gap_between(&x[0], n, &y[0], m), prob = p_of_line(d, n * m / (n + m));
}
