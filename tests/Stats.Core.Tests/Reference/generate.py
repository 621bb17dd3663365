#!/usr/bin/env python3
"""Writes the reference values beside this file, with mpmath at 60 digits: python3 generate.py [TABLE...]

Arguments are doubles, taken exactly. A quantile is given by a point x and the tail there, so nothing is inverted here.
"""
import math
import pathlib
import sys

import mpmath as mp
from mpmath import mpf

mp.mp.dps = 60
DEVIATES = [-37, -20, -8, -3, -1, -0.1, 0, 0.1, 1, 2, 3, 5.9, 6.1, 8, 20, 37]


def gamma_tails(a, x):
    """P(a, x) and Q(a, x). mpmath's series fail for large a, where the density is integrated away from its peak."""
    if a <= 2000:
        return mp.gammainc(a, 0, x, regularized=True), mp.gammainc(a, x, mp.inf, regularized=True)
    sign = 1 if x >= a else -1
    width = 1 / (abs(x - a) + mp.sqrt(a))
    with mp.workdps(35):  # With t = x exp(sign width s).
        area = mp.quad(lambda s: mp.exp(a * sign * width * s - x * mp.expm1(sign * width * s)), [0, 2, 8, 30, 100],
                       method="gauss-legendre")
    small = area * width * mp.exp(a * mp.log(x) - x - mp.loggamma(a))
    return (1 - small, small) if sign > 0 else (small, 1 - small)


def log_tails(lower, upper):
    return (mp.log(lower), mp.log1p(-lower)) if lower < upper else (mp.log1p(-upper), mp.log(upper))


def gamma_density(a, x):
    return mp.exp((a - 1) * mp.log(x) - x - mp.loggamma(a))


def chi_square():
    yield "df,x,lower,upper,log_lower,log_upper,density"
    for df in [1e-6, 0.1, 0.7, 1, 1.9, 2, 3, 6, 19.5, 20, 39, 40, 41.3, 100, 999, 3999.9, 31115, 1e6, 123456789.1, 1e9]:
        points = {df * (1 - 2 / (9 * df) + z * math.sqrt(2 / (9 * df))) ** 3 for z in DEVIATES}
        points |= {df * ratio for ratio in [0.01, 0.33, 0.499, 0.501, 1, 1.799, 1.801, 3.01]}
        points |= {1e-200, 1e-9, 0.5, 2.99, 3.01, df + 1.99, df + 2.01, 100, 1350, 1e5} if df < 1000 else set()
        for x in sorted(x for x in points if x > 0):
            a, half = mpf(df) / 2, mpf(x) / 2
            tails = gamma_tails(a, half)
            yield df, x, *tails, *log_tails(*tails), gamma_density(a, half) / 2


def noncentral():
    """The Poisson mixture, far beyond its visible terms. The tails come from the density's running sums."""
    yield "df,lambda,x,lower,upper"
    cases = [(df, lam) for df in [0.01, 0.5, 1, 4, 59, 1000] for lam in [1e-30, 0.01, 1, 13.7, 300]]
    for df, lam in cases + [(3, 1e4), (7.3, 3e5), (1e6, 2000), (1e9, 50), (1e9, 1e5)]:
        mean, sd = df + lam, math.sqrt(2 * df + 4 * lam)
        points = {mean + z * sd for z in [-35, -8, -1, -0.01, 0.01, 2, 8, 35]} | ({1e-9, 1200} if mean < 500 else set())
        for x in sorted(x for x in points if x > 0):
            a, mu, y = mpf(df) / 2, mpf(lam) / 2, mpf(x) / 2
            peak = float(mp.sqrt(a * a / 4 + mu * y) - a / 2)
            first, last = max(0, int(peak - 16 * peak**0.5 - 60)), int(peak + 16 * peak**0.5 + 60)
            weights, steps = [gamma_density(first + 1, mu)], [gamma_density(a + first + 1, y)]
            for j in range(first + 1, last + 1):
                weights.append(weights[-1] * mu / j)
                steps.append(steps[-1] * y / (a + j))
            total = 0
            if x > mean:
                tail = gamma_tails(a + first, y)[1]
                for weight, step in zip(weights, steps):
                    total, tail = total + weight * tail, tail + step
            else:
                tail = gamma_tails(a + last + 1, y)[0]
                for weight, step in zip(weights[::-1], steps[::-1]):
                    tail += step
                    total += weight * tail
            yield df, lam, x, *((1 - total, total) if x > mean else (total, 1 - total))


def student(z, nu):
    front = mp.exp(mp.loggamma((nu + 1) / 2) - mp.loggamma(nu / 2)) / mp.sqrt(nu * mp.pi)
    density = front * (1 + z * z / nu) ** (-(nu + 1) / 2)
    if nu <= 100:
        small = mp.betainc(nu / 2, 0.5, 0, nu / (nu + z * z), regularized=True) / 2
    elif density < 1e-320:
        small = 0
    else:
        t, width = abs(z), (nu + z * z) / (nu * (1 + abs(z)))
        with mp.workdps(35):
            area = mp.quad(lambda s: ((nu + (t + width * s) ** 2) / (nu + t * t)) ** (-(nu + 1) / 2), [0, 2, 8, 30, 100],
                           method="gauss-legendre")
        small = area * width * density
    return (small, 1 - small, density) if z < 0 else (1 - small, small, density)


def hazard(h, slope):
    """The tails and density of a family whose cumulative hazard is h."""
    return (-mp.expm1(-h), mp.exp(-h), slope * mp.exp(-h)) if h < 1e4 else (1, 0, 0)


def normal(z):
    return mp.ncdf(z), mp.ncdf(-z), mp.npdf(z)


def mirrored(values):
    return values[1], values[0], values[2]


def families():
    yield "family,shape,z,lower,upper,density"
    hazards = [1e-299, 1e-30, 1e-8, 0.01, 0.69, 0.7, 2, 30, 688]
    line = [sign * z for z in [1e-9, 0.3, 1.2, 2.2, 2.3, 6.5, 20, 37, 688, 1e7, 1e40, 1e140, 1e299] for sign in [-1, 1]]
    shapes = [0.05, 0.5, 1, 3.5, 50, 1e4]
    cases = [
        ("normal", 0, DEVIATES, lambda z, _: normal(z)),
        ("exponential", 0, hazards, lambda z, _: hazard(z, 1)),
        ("gumbel-min", 0, map(math.log, hazards), lambda z, _: hazard(mp.exp(z), mp.exp(z))),
        ("gumbel", 0, [-math.log(h) for h in hazards], lambda z, _: mirrored(hazard(mp.exp(-z), mp.exp(-z)))),
        ("logistic", 0, line[:18], lambda z, _: (1 / (1 + mp.exp(-z)), 1 / (1 + mp.exp(z)), mp.sech(z / 2) ** 2 / 4)),
        ("uniform", 0, [1e-299, 0.3, 0.75, 1 - 1e-9], lambda z, _: (z, 1 - z, 1)),
        ("laplace", 0, line[:18], lambda z, _: (*(mp.exp(-abs(z)) / 2, 1 - mp.exp(-abs(z)) / 2)[::-int(mp.sign(z))],
                                                mp.exp(-abs(z)) / 2)),
        ("cauchy", 0, line, lambda z, _: student(z, mpf(1))),
    ]
    for c in shapes:
        cases += [
            ("weibull", c, [float(mpf(h) ** (1 / c)) for h in hazards], lambda z, c: hazard(z**c, c * z ** (c - 1))),
            ("lognormal", c, [float(mp.exp(c * z)) for z in DEVIATES],
             lambda z, c: (*normal(mp.log(z) / c)[:2], mp.npdf(mp.log(z) / c) / c / z)),
            ("gamma", c, hazards + [c + z * math.sqrt(c) for z in DEVIATES if c + z * math.sqrt(c) > 0],
             lambda z, a: (*gamma_tails(a, z), gamma_density(a, z))),
        ]
    cases += [("student-t", nu, line, student) for nu in [0.2, 0.5, 1, 2, 2.5, 5, 19, 30, 1e3, 1e4, 1e9]]
    for name, shape, points, values in cases:
        for z in points:
            if math.isfinite(z) and (z != 0 or name == "normal"):
                lower, upper, density = values(mpf(z), mpf(shape))
                if min(lower, upper) >= 1e-300:
                    yield name, shape, z, lower, upper, density


def special():
    yield "x,log_gamma,log_gamma_1p,digamma,trigamma,log_1p,exp_m1"
    for x in [1e-100, 1e-9, 1e-5, 0.01, 0.199, 0.201, 0.49, 0.51, 0.9, 1, 1.0000001, 1.5, 2, 3.7, 9.99, 10, 25.5, 171, 700]:
        v = mpf(x)
        with mp.workdps(200):
            yield x, mp.loggamma(v), mp.loggamma(1 + v), mp.psi(0, v), mp.psi(1, v), mp.log1p(v), mp.expm1(v)


def discrete():
    yield "v,n,p,deviance,log_poisson,log_binomial"
    for n in [1, 7, 40, 1000, 10**9]:
        for p in [2.0**-30, 0.125, 0.5, 0.875]:  # Exact in binary, so that np is too.
            near = {round(n * p + z * math.sqrt(n * p * (1 - p))) for z in [-30, -2, 0, 1, 30]}
            for v in sorted(v for v in near | {0, 1, n - 1, n} if 0 <= v <= n):
                e = n * mpf(p)
                yield (v, n, p, (v * mp.log(v / e) if v else 0) + e - v, v * mp.log(e) - e - mp.loggamma(v + 1),
                       mp.log(mp.binomial(n, v)) + v * mp.log(p) + (n - v) * mp.log1p(-p))


def blue():
    """Lloyd's weights for the Weibull of shape 1/k. Its order statistics are k-th powers of sums of independent
    exponentials (Renyi), so their product moments are rational and need no quadrature."""
    yield "shape,n,i,sd,location,scale"

    def add_spacing(moments, rate):
        """From E[S^r W] to E[(S + E/rate)^r W], for r = 0, 1, ..."""
        result = [moments[0]]
        for r in range(1, len(moments)):
            result.append(moments[r] + r * result[-1] / rate)
        return result

    for k, n in [(20, 5), (20, 20), (20, 100), (2, 20), (2, 100)]:
        powers = [[mpf(1)] + [mpf(0)] * 2 * k]
        for i in range(n):
            powers.append(add_spacing(powers[-1], n - i))
        means, cov = [row[k] for row in powers[1:]], mp.zeros(n)
        for i in range(n):
            products = powers[i + 1][k:]
            for j in range(i, n):
                products = products if j == i else add_spacing(products, n - j)
                cov[i, j] = cov[j, i] = products[k] - means[i] * means[j]
        with mp.workdps(200):
            design = mp.matrix([[1, mean] for mean in means])
            solved = mp.matrix([list(mp.cholesky_solve(cov, design[:, c])) for c in range(2)])
            weights = (solved * design) ** -1 * solved
        for i in range(n):
            yield 1 / k, n, i + 1, mp.sqrt(cov[i, i]), weights[0, i], weights[1, i]


def pseudo():
    """P(T <= t) for a pseudo-standardised value, by nested tanh-sinh rules in double precision over the tails of the two
    extremes. Each rule is split wherever an extreme, or the point between them, passes the median."""
    yield "family,shape,n,t,cdf"

    def symmetric(lower):
        return lambda p, q: lower(p) if p < q else -lower(q)

    def cumulative(p, q):
        return -math.log1p(-p) if p < q else -math.log(q)

    cases = [  # Name, shape, the quantile with tails p and q, and the upper tail.
        ("cauchy", 0, symmetric(lambda p: -1 / math.tan(math.pi * p)), lambda x: math.atan2(1, x) / math.pi),
        ("student-t", 2, lambda p, q: (p - q) / math.sqrt(2 * p * q), lambda x: 0.5 - x / math.sqrt(8 + 4 * x * x)),
        ("laplace", 0, symmetric(lambda p: math.log(2 * p)), lambda x: math.exp(-x) / 2 if x > 0 else 1 - math.exp(x) / 2),
        ("logistic", 0, lambda p, q: math.log(p / q), lambda x: (1 - math.tanh(x / 2)) / 2),
        ("gumbel-min", 0, lambda p, q: math.log(cumulative(p, q)), lambda x: math.exp(-math.exp(min(x, 700)))),
        ("weibull", 0.05, lambda p, q: cumulative(p, q) ** 20, lambda x: math.exp(-(x**0.05))),
    ]

    def integral(f, breaks):
        return mp.fp.quad(lambda u: f(u) if 1e-14 < u < 1 - 1e-14 else 0, sorted({0, 1, *(u for u in breaks if 0 < u < 1)}))

    for name, shape, quantile, survival in cases:
        median = quantile(0.5, 0.5)
        for n, t in [(n, t) for n in [3, 12, 1000, 10**6] for t in [0.01, 0.37, 0.9]]:
            def given_smallest(a):
                below, above = -math.expm1(math.log(a) / n), a ** (1 / n)
                low = quantile(below, above)

                def given_largest(b):
                    inside = above * b ** (1 / (n - 1))
                    high = quantile(below + inside, -above * math.expm1(math.log(b) / (n - 1)))
                    return (above - survival(low + t * (high - low))) / inside

                crossings = [median, low + (median - low) / t] if low < median else []
                return integral(given_largest, [(1 - survival(x) / above) ** (n - 1) for x in crossings])

            yield name, shape, n, t, round(integral(given_smallest, [0.5**n]), 11)


def text(value):
    return repr(float(value)) if isinstance(value, mpf) else str(value)


if __name__ == "__main__":
    for table in [chi_square, noncentral, families, special, discrete, blue, pseudo]:
        if table.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            lines = [row if isinstance(row, str) else ",".join(map(text, row)) for row in table()]
            pathlib.Path(__file__).with_name(table.__name__ + ".csv").write_text("\n".join(lines) + "\n")
