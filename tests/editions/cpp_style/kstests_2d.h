// With the third edition's border rule, and its 1/n1 for the origins of both samples.
void quadct(const Doub x, const Doub y, VecDoub_I &xs, VecDoub_I &ys, Doub &a, Doub &b, Doub &c, Doub &d)
{
    Doub out[4];
    shares_around(x, y, &xs[0], &ys[0], xs.size(), 1, out);
    a = out[0], b = out[1], c = out[2], d = out[3];
}

void ks2d1s(VecDoub_I &x, VecDoub_I &y, void quadvl(const Doub, const Doub, Doub &, Doub &, Doub &, Doub &),
            Doub &d1, Doub &prob)
{
    Doub n = x.size(), own[4], due[4];
    d1 = 0;
    for (int i = 0; i < n; i++) {
        quadct(x[i], y[i], x, y, own[0], own[1], own[2], own[3]);
        quadvl(x[i], y[i], due[0], due[1], due[2], due[3]);
        d1 = fmax(d1, widest(own, due, 1 / n));
    }
    prob = p_of_plane(d1, n, pow(correlation(&x[0], &y[0], n), 2));
}

void ks2d2s(VecDoub_I &x, VecDoub_I &y, VecDoub_I &u, VecDoub_I &v, Doub &d, Doub &prob)
{
    Doub n = x.size(), m = u.size(), second_gain = 1 / n;
    d = plane_gap(&x[0], &y[0], n, &u[0], &v[0], m, 1 / n) / 2;
    d += plane_gap(&u[0], &v[0], m, &x[0], &y[0], n, second_gain) / 2;
    prob = p_of_plane(d, n * m / (n + m), mean_r_squared(&x[0], &y[0], n, &u[0], &v[0], m));
}
