struct Gamma {
    Doub gammq(const Doub a, const Doub x) { return gamma_tail(a, x); }
};

struct Beta {
    Doub betai(const Doub a, const Doub b, const Doub x) { return beta_share(a, b, x); }
    Doub betacf(const Doub a, const Doub b, const Doub x) { return series(a + b, 1, a + 1, x); }
};
