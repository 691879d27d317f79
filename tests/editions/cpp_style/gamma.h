Doub gammln(const Doub x) { return lgamma(x); }
