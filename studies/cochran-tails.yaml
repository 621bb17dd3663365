# Cochran (1952), section 7, case (i): one or two small expectations, as in the
# tails of a fitted curve, while the others are above 5. He allows one as low as
# 1/2 at the 5% level, and at 1% too beyond 6 df; and two as low as 1 at 5%.
# docs/cochran.md has the findings.
#
#   eksq run studies/cochran-tails.yaml

name: cochran-tails
design: multinomial
n: [70, 100]

# The first `small` classes expect this many; the others share the rest equally.
hypothesis:
  classes: {from: 3, to: 12}
  small: [1, 2]
  expectation: [0.1, 0.25, 0.5, 1, 2, 5]

rules: chi-square
method: exact
