# Which test best notices that lifetimes fitted by a Weibull are really lognormal?
#
#   eksq run studies/weibull-or-lognormal.yaml
#   eksq query results/weibull-or-lognormal "SELECT n, statistic, classes, power FROM power ORDER BY n, power DESC"
#
# Scale and shape are fitted by maximum likelihood in every replicate. In logarithms
# they are a location and a scale, so the shapes chosen here do not change the ranking.

name: weibull-or-lognormal
design: continuous
n: [10, 20, 50, 100]
hypothesis: {family: weibull, shape: 2}
alternatives: {family: lognormal, shape: 0.5}
estimate: mle
fit: [scale, shape]

statistics:
  - anderson-darling
  - cramer-von-mises
  - kolmogorov-smirnov
  - {neyman-smooth: 4}
  - pearson
  - g
classes: [5, 10]

# Counts make X² and G discrete. Randomising at the critical value gives every test
# the same level, so that their powers can be ranked fairly.
rules: randomized
alpha: 0.05
