Doub erfcc(const Doub x)
{
    if (x < -20) throw("x is too far out");
    return erfc(x);
}
