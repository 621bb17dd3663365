# Weibull's operators on the Weibull family itself: fatigue lives that are
# thought to have shape 2 and scale 1000.
#
#   eksq run studies/weibull-family.yaml
#   eksq query results/weibull-family "SELECT n, estimate, alternative, power FROM power WHERE rule = 'eks'"
#
# With estimate: none, X² is a location and scale operator, and its laws are exact.
# With blue, location and scale are fitted to every sample: a shifted or stretched
# population can no longer be told from the hypothesis, and only shape is tested.

name: weibull-family
design: continuous
n: [10, 20, 40]
classes: 5
hypothesis: {family: weibull, shape: 2, scale: 1000}
alternatives:
  - {family: weibull, shape: 2, scale: 1000, location: 300, label: later}
  - {family: weibull, shape: 2, scale: 1500, label: longer}
  - {family: weibull, shape: [1, 3.5], scale: 1000}
estimate: [none, blue]
rules: [chi-square, eks, randomized]
alpha: 0.05
