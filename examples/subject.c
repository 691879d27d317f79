/* A subject for nr-port validate, in C: Pearson's r, with no p-value.
     cc subject.c -o subject -lm
     nr-port validate --cmd ./subject --as pearson                          */
#define _POSIX_C_SOURCE 200809L
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Put your own routine here. */
static double pearson(const double *x, const double *y, size_t n)
{
    double mean_x = 0, mean_y = 0, xx = 0, yy = 0, xy = 0;
    for (size_t i = 0; i < n; i++) {
        mean_x += x[i] / n;
        mean_y += y[i] / n;
    }
    for (size_t i = 0; i < n; i++) {
        xx += (x[i] - mean_x) * (x[i] - mean_x);
        yy += (y[i] - mean_y) * (y[i] - mean_y);
        xy += (x[i] - mean_x) * (y[i] - mean_y);
    }
    return xy / (sqrt(xx) * sqrt(yy));
}

/* Reads the list that follows `opening`. strtod also takes the quoted "nan" and "inf". */
static size_t read_numbers(char *line, const char *opening, double *values)
{
    size_t n = 0;
    for (char *place = strstr(line, opening) + strlen(opening); *place != ']';) {
        values[n++] = strtod(place + strspn(place, "\", "), &place);
        place += *place == '"';
    }
    return n;
}

int main(void)
{
    char *line = NULL;
    size_t capacity = 0;
    while (getline(&line, &capacity, stdin) > 0) {
        /* No list has more numbers than the line has characters. */
        double *x = malloc(capacity * sizeof *x), *y = malloc(capacity * sizeof *y);
        if (!x || !y)
            return 1;
        size_t n = read_numbers(line, "\"x\": [", x);
        read_numbers(line, "\"y\": [", y);
        const char *id = strstr(line, "\"id\": \"") + strlen("\"id\": \"");
        printf("{\"id\": \"%.*s\", \"statistic\": %.17g}\n", (int)strcspn(id, "\""), id,
               pearson(x, y, n));
        fflush(stdout); /* nr-port waits for each answer before it sends the next case */
        free(x);
        free(y);
    }
    free(line);
    return 0;
}
