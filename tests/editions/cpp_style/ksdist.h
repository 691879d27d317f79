struct KSdist {
    Doub qks(Doub x) { return kolmogorov(x); }
};
