#include "nrutil.h"
#include "../../formulas.h"

#define FLATTEN \
    double cells[rows * columns], out[13]; \
    for (int k = 0; k < rows * columns; k++) \
        cells[k] = table[1 + k / columns][1 + k % columns]

void kendl2(real **table, int rows, int columns, real *tau, real *z, real *prob)
{
    FLATTEN;
    table_kendall(cells, rows, columns, out);
    *tau = out[0], *z = out[1], *prob = out[2];
}

void cntab1(int **table, int rows, int columns, real *chisq, real *df, real *prob, real *v, real *c)
{
    FLATTEN;
    association(cells, rows, columns, out);
    *chisq = out[0], *df = out[1], *prob = out[2], *v = out[3], *c = out[4];
}

void cntab2(int *table[], int rows, int columns, real *h, real *hx, real *hy, real *hygx,
            real *hxgy, real *uygx, real *uxgy, real *uxy)
{
    FLATTEN;
    association(cells, rows, columns, out);
    *h = out[5], *hx = out[6], *hy = out[7], *hygx = out[8], *hxgy = out[9];
    *uygx = out[10], *uxgy = out[11], *uxy = out[12];
}
