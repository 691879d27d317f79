/* A demonstration, with a gammln of its own. */
float gammln(float x) { return 0; }
int main(void) { return gammln(1); }
