# Cochran (1952), section 7, case (iv): many small families, so that X^2 has more
# than 60 df and every expectation is small. He advises the normal distribution
# with Haldane's exact mean and variance, in place of the chi-square table.
# docs/cochran.md has the findings.
#
#   eksq run studies/cochran-many-df.yaml

name: cochran-many-df
design: groups

# Each family expects size * p individuals of the rarer kind.
hypothesis:
  family: binomial
  groups: [80, 160, 320]
  size: [2, 4, 8]
  p: [0.05, 0.1, 0.25, 0.5]

# Haldane's two cases: p is known, or is estimated from the same data.
estimate: [none, mle]

statistics: dispersion
rules: [chi-square, normal]
method: exact
