# Cochran's question (1952, section 7): does one small expectation spoil the
# chi-square table? He accepts a true level of 4% to 6% at the 5% point, and of
# 0.7% to 1.5% at the 1% point; the verdict column applies that. Every law is exact.
#
#   eksq run studies/cochran-small.yaml
#   eksq query results/cochran-small "SELECT classes, min_expected, alpha, size, verdict FROM size"

name: cochran-small
design: multinomial
n: 40

# The first class expects this many of the 40; the others share the rest equally.
hypothesis: {classes: [3, 5, 8], small: 1, expectation: [0.1, 0.5, 1, 2, 5]}

rules: chi-square
alpha: [0.05, 0.01]
