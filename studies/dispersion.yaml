# The dispersion test (Cochran 1952, sections 7 and 18): do counts in like groups
# vary more than a binomial or Poisson law allows? With many small groups the
# chi-square table has the wrong variance, and Haldane's exact moments (rule
# normal) are the classical remedy. Every law is exact.
#
#   eksq run studies/dispersion.yaml
#   eksq query results/dispersion "SELECT hypothesis, estimate, rule, size, verdict FROM size"

name: dispersion
design: groups

hypothesis:
  - {family: binomial, groups: [20, 160], size: 2, p: 0.2}
  - {family: poisson, groups: [10, 40], mean: 1}

# Whether the test knows p or the mean, or estimates it from the groups.
estimate: [none, mle]

# Beta-binomial or negative binomial groups, with the same mean and more variance.
alternatives: {variance_ratio: [1.25, 1.5]}

statistics: dispersion
rules: [chi-square, normal, eks]
alpha: 0.05
