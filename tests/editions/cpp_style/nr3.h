#include <cstdio>
#include <vector>
#include "../formulas.h"
using namespace std;

typedef double Doub;

template <class T> struct Grid {
    int rows, columns;
    vector<T> cells;
    Grid(int rows, int columns) : rows(rows), columns(columns), cells(rows * columns) {}
    T *operator[](int row) { return &cells[row * columns]; }
};
typedef vector<Doub> VecDoub;
typedef const VecDoub VecDoub_I;
typedef Grid<Doub> MatDoub;
typedef Grid<int> MatInt;

#define throw(why) { printf("Refused: %s\n", why); throw(1); }
