# Cochran (1952), section 7, leaves open which approximation to use between 15 and
# 60 df when all expectations are small. This is his case (iv) carried down into
# that range; cochran-open-range-classes.yaml carries case (iii) up into it.
# docs/cochran.md has the findings.
#
#   eksq run studies/cochran-open-range.yaml

name: cochran-open-range
design: groups

hypothesis:
  family: binomial
  groups: {from: 16, to: 60, by: 4}
  size: [2, 4, 8, 16]
  p: [0.05, 0.1, 0.25, 0.5]
estimate: [none, mle]

statistics: dispersion
rules: [chi-square, normal]
method: exact
