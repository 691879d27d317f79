void pearsn(VecDoub_I &x, VecDoub_I &y, Doub &r, Doub &prob, Doub &z)
{
    r = correlation(&x[0], &y[0], x.size()), z = atanh(r);
    prob = Beta().betai(x.size() / 2.0 - 1, 0.5, fmax((1 - r) * (1 + r), 0));
}

void crank(VecDoub &w, Doub &s) { s = midranks(VecDoub(w).data(), w.size(), &w[0]); }

void spear(VecDoub_I &x, VecDoub_I &y, Doub &d, Doub &zd, Doub &probd, Doub &rs, Doub &probrs)
{
    Doub out[5];
    spearman(&x[0], &y[0], x.size(), out);
    d = out[0], zd = out[1], probd = out[2], rs = out[3], probrs = out[4];
}

void kendl1(VecDoub_I &x, VecDoub_I &y, Doub &tau, Doub &z, Doub &prob)
{
    Doub out[3];
    kendall(&x[0], &y[0], 0, x.size(), out);
    tau = out[0], z = out[1], prob = out[2];
}

void kendl2(const MatDoub &table, Doub &tau, Doub &z, Doub &prob)
{
    Doub out[3];
    table_kendall(&table.cells[0], table.rows, table.columns, out);
    tau = out[0], z = out[1], prob = out[2];
}

void cntab(const MatInt &table, Doub &chisq, Doub &df, Doub &prob, Doub &v, Doub &c)
{
    Doub out[13];
    association(VecDoub(table.cells.begin(), table.cells.end()).data(), table.rows, table.columns, out);
    chisq = out[0], df = out[1], prob = out[2], v = out[3], c = out[4];
}
