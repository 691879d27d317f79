/* A quick estimate of the p that all the pairings would give, by which to judge the asymptotic one.

   Over the pairings, a coefficient is taken as a sum of rare jumps up and down, with its own
   skewness and kurtosis. docs/methods.md has the formulas. */
#include "pvalues/pvalues.h"

/* A smaller jump changes nothing, and would only cancel digits. */
#define LEAST_JUMP 0.01
/* Student's tail falls to 0 at r = 1, as no pairings do. */
#define LARGEST_R 0.98
/* Kurtosis less skewness² is 1 in a column of two values, and more in any other. */
#define TWO_VALUED 1.01

/* Unlike fmin and fmax, these keep a NaN in their first argument. */
static double at_least(double value, double low) { return value < low ? low : value; }

static double at_most(double value, double high) { return value > high ? high : value; }

/* In standard deviations. It is exact for two groups, and for any number of equal ones. Several
   unequal groups have unequal gaps, which blur the steps as the rows grow many. The amount of blur
   was fitted to exact counts, as the most that lets no more p-values pass wrongly. */
static double gap_of_ranks(double rows, double tied, Shape shape)
{
    double square = shape.skewness * shape.skewness;
    double blur = 1 + rows * square * fabs(shape.kurtosis - square - 1) / shape.kurtosis;
    return sqrt(12 * at_most(tied, 0.25) / at_least(1 - tied, 1e-16) / blur);
}

/* The gap in a column of two values, fading out as the moments show more values than two. */
static double gap_of_values(Shape shape)
{
    double square = shape.skewness * shape.skewness;
    double likeness = 1 - (shape.kurtosis - square - 1) / (1 + 1.5 * square);
    return at_least(likeness, 0) * sqrt(square + 4);
}

/* How far the coefficient moves when two neighbouring values change places. */
static double step_of(Coefficient coefficient, const Observed *seen)
{
    Shape x = seen->x, y = seen->y;
    if (coefficient == PEARSON)
        return gap_of_values(x) * gap_of_values(y) / seen->n;
    /* The rows that matter are those with a rarer value in both columns. */
    double rows = seen->n / (1 + x.skewness * x.skewness) / (1 + y.skewness * y.skewness);
    return gap_of_ranks(rows, seen->x_tied, x) * gap_of_ranks(rows, seen->y_tied, y) / seen->n;
}

/* The coefficient with the variance of Pearson's r, 1/(n − 1). */
static double size_as_r(Coefficient coefficient, const Observed *seen)
{
    return fabs(coefficient == KENDALL ? seen->tested * sqrt(2 / (seen->n - 1)) : seen->statistic);
}

/* The coefficient's skewness times √n, and its excess kurtosis over Student's times n. */
static Shape shape_of_coefficient(const Observed *seen)
{
    return (Shape){seen->x.skewness * seen->y.skewness,
                   (seen->x.kurtosis - 3) * (seen->y.kurtosis - 3)};
}

static double z_of_shape(double n, Shape shape)
{
    if (shape.kurtosis - shape.skewness * shape.skewness < TWO_VALUED)
        return INFINITY;
    /* On a scale of logarithms, a normal sample's kurtosis is itself nearer to normal. */
    double variance = 6 * (n - 2) / ((n + 1) * (n + 3));
    return at_least(fabs(shape.skewness) / sqrt(variance),
                    3 * log(shape.kurtosis / 3) * sqrt(n / 24));
}

/* Each column gets a z. Those of correlated normal columns go together, which is allowed for. */
static double z_of_shapes(const Observed *seen)
{
    double x = z_of_shape(seen->n, seen->x), y = z_of_shape(seen->n, seen->y);
    double r = fabs(seen->statistic);
    return at_most(x + y, 3 * at_most(x, y)) / sqrt(2 + 2 * r * r * r);
}

void bound_true_tail(Coefficient coefficient, const Observed *seen, double *found)
{
    double n = seen->n, r = size_as_r(coefficient, seen), step = step_of(coefficient, seen);
    Shape own = shape_of_coefficient(seen);
    double jump_squared = fabs(own.kurtosis) + own.skewness * own.skewness;
    double from_shape = n * r * r * r * (fabs(own.skewness) / 6 + jump_squared * r / 24);
    double from_steps = (n * r + sqrt(n)) * step / 2, least_r = r - step / 2;
    found[Z] = r * sqrt(n);
    found[MOST_LOG_RATIO] = (from_shape + from_steps) / at_least(1 - r * r, 0);
    /* This is Bernstein's inequality. */
    found[MOST_LOG_P] =
        -n * least_r * fabs(least_r) / (2 * (1 + sqrt(jump_squared) * fabs(least_r) / 3));
    found[Z_OF_SHAPES] = coefficient == PEARSON ? z_of_shapes(seen) : NAN;
}

/* Student's t for the r that is as rare in normal data as this one is among the jumps. */
static double equally_rare_t(double r, double n, double jump, double skewness)
{
    double lean = at_least(skewness / jump, 0), u = jump * r, growth = u * (u + 2 * lean);
    double tilt = log1p((u + growth / (1 + sqrt(1 + growth))) / (1 + lean)), half = sinh(tilt / 2);
    double rate = (u * tilt - 2 * (half * half) - lean * (sinh(tilt) - tilt)) / (jump * jump);
    double square = at_most(at_least(2 * rate, 0), LARGEST_R * LARGEST_R);
    return sqrt(square * (n - 2) / (1 - square));
}

void estimate_true_tail(Coefficient coefficient, const Observed *seen, double *found)
{
    double r = at_least(size_as_r(coefficient, seen) - step_of(coefficient, seen) / 2, 0);
    Shape own = shape_of_coefficient(seen);
    double jump_squared = at_least(own.kurtosis, own.skewness * own.skewness);
    double jump = sqrt(at_least(jump_squared, LEAST_JUMP * LEAST_JUMP));
    found[UPPER_T] = equally_rare_t(r, seen->n, jump, own.skewness);
    found[LOWER_T] = equally_rare_t(r, seen->n, jump, -own.skewness);
}
