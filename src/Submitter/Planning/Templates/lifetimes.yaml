# Which test best checks a Weibull fit to my lifetimes?
#
# Scale and shape are fitted afresh to every simulated sample, so the critical
# values allow for the fitting. Compare the power of the tests under rule eks.

design: continuous
n: [10, 20, 50]

hypothesis: {family: weibull, shape: 2, scale: 1000}
estimate: mle
fit: [scale, shape]

alternatives:
  - {family: lognormal, shape: 0.5, scale: 1000}
  - label: early failures
    mixture:
      - {weight: 0.9, family: weibull, shape: 3, scale: 1000}
      - {weight: 0.1, family: exponential, scale: 50}

statistics: [anderson-darling, cramer-von-mises, kolmogorov-smirnov, pearson]
classes: 5                             # for pearson

alpha: 0.05
rules: eks
precision: 0.003                       # simulate until no standard error is larger
