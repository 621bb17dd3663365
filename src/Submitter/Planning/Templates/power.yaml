# How likely is my test to notice that the data come from another distribution?
#
# Wherever a number stands, a list or a range may; the study is every combination.
# The results go to results/ under this file's name.

design: continuous
n: {from: 10, to: 50, by: 10}          # sample sizes

# The distribution that is tested. Families and parameters are those of scipy.stats.
hypothesis: {family: normal, location: 0, scale: 1}

# What the data might really come from.
alternatives:
  - {family: normal, location: [0.5, 1]}
  - {family: student-t, shape: 3, label: heavy tails}

statistics: [pearson, anderson-darling]
classes: 5                             # equally probable under the hypothesis; for pearson

# none: the hypothesis is given in full. With mle, moments or blue, location
# and scale are estimated from every sample, as you would do with real data.
estimate: none

alpha: 0.05
rules: [chi-square, eks]               # the printed table, and the statistic's true law
replicates: 100000                     # where a law cannot be computed exactly
