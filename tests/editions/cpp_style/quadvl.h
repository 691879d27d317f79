void quadvl(const Doub x, const Doub y, Doub &a, Doub &b, Doub &c, Doub &d)
{
    Doub out[4];
    uniform_shares(x, y, out);
    a = out[0], b = out[1], c = out[2], d = out[3];
}
