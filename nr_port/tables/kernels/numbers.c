/* Reads numbers as programs write them, such as -12.5e3, to the nearest double. */
#include "scan.h"

#include <math.h>

/* So many digits fit 64 bits; so many tens and fives have powers that are exact. */
enum { MOST_DIGITS = 19, MOST_TENS = 22, MOST_FIVES = 27 };

/* digits × 10^exponent, unless there are too many digits to hold. */
typedef struct {
    uint64_t digits;
    Py_ssize_t count, exponent;
    bool has_point, has_exponent;
} Decimal;

static inline const char *take_digits(const char *at, Decimal *number)
{
    while (*at == '0' && !number->count)
        at++;
    for (; *at >= '0' && *at <= '9'; at++, number->count++)
        number->digits = 10 * number->digits + (*at - '0');
    return at;
}

/* Returns the place after an unsigned number, or NULL if there is none. */
static inline const char *take_number(const char *start, Decimal *number)
{
    const char *at = take_digits(start, number);
    if ((number->has_point = *at == '.')) {
        const char *fraction = at + 1;
        at = take_digits(fraction, number);
        number->exponent = fraction - at;
    }
    if (at - start == number->has_point)
        return NULL;
    if ((number->has_exponent = *at == 'e' || *at == 'E')) {
        Decimal power = {0};
        const char *digits = at + 1 + (at[1] == '-' || at[1] == '+');
        bool is_negative = at[1] == '-';
        if ((at = take_digits(digits, &power)) == digits || power.count > 3)
            return NULL;
        number->exponent += (is_negative ? -1 : 1) * (Py_ssize_t)power.digits;
    }
    return at;
}

/* Each way rounds once. Python's own is right for any number, but slower. */
static inline double nearest_double(Decimal number, const char *text, const uint64_t *fives)
{
    Py_ssize_t power = number.exponent < 0 ? -number.exponent : number.exponent;
    if (number.count <= MOST_DIGITS && number.digits >> 53 == 0 && power <= MOST_TENS) {
        double scale = (double)(int64_t)fives[power] * (1 << power);
        double digits = (int64_t)number.digits;
        return number.exponent < 0 ? digits / scale : digits * scale;
    }
    if (number.count <= MOST_DIGITS && number.digits && number.exponent <= 0 &&
        power <= MOST_FIVES) {
        /* So shifted, the quotient has 62 or 63 bits, and its last can stand for any remainder. */
        int up = __builtin_clzll(number.digits) + 62, down = __builtin_clzll(fives[power]);
        unsigned __int128 dividend = (unsigned __int128)number.digits << up;
        uint64_t divisor = fives[power] << down, quotient = dividend / divisor;
        bool has_remainder = quotient * divisor != (uint64_t)dividend;
        return ldexp((int64_t)(quotient | has_remainder), down - up - power);
    }
    char *end;
    return PyOS_string_to_double(text, &end, NULL);
}

PyObject *read_numbers(PyObject *Py_UNUSED(module), PyObject *arguments)
{
    const char *at;
    Py_ssize_t size;
    if (!PyArg_ParseTuple(arguments, "s#", &at, &size))
        return NULL;
    if (size > INT32_MAX)
        return PyErr_Format(PyExc_ValueError, "the chunk is too long");
    uint32_t cells = 1;
    for (Py_ssize_t i = 0; i < size; i++)
        cells += at[i] == '\0';
    PyObject *output = PyByteArray_FromStringAndSize(NULL, cells * sizeof(double));
    if (!output)
        return NULL;
    uint64_t fives[MOST_FIVES + 1] = {1};
    for (int power = 1; power <= MOST_FIVES; power++)
        fives[power] = 5 * fives[power - 1];

    double *values = (double *)PyByteArray_AsString(output);
    Chunk others = {0};
    bool has_point = false, has_exponent = false;
    for (uint32_t cell = 0; cell < cells; cell++, at++) {
        const char *start = at + (*at == '-' || *at == '+');
        Decimal number = {0};
        const char *end = take_number(start, &number);
        while (end && *end == ' ')
            end++;
        if (end && *end == '\0') {
            values[cell] = (1 - 2 * (*at == '-')) * nearest_double(number, start, fives);
            has_point |= number.has_point;
            has_exponent |= number.has_exponent;
        } else {
            values[cell] = NAN;
            if (!append(&others, at, end = at + strlen(at)))
                break;
        }
        at = end;
    }
    PyObject *result = NULL;
    if (!PyErr_Occurred())
        result = Py_BuildValue("ONNN", output, as_string(&others), PyBool_FromLong(has_point),
                               PyBool_FromLong(has_exponent));
    Py_DECREF(output);
    free(others.text);
    return result;
}
