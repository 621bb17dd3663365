# Weibull's location and scale operators (AFML-TR-73-94, section 3).
#
# Ten values are counted in r classes that are equally probable under a fully
# specified normal. How well does X² tell that normal from a shifted or a
# stretched one? Every law is exact.
#
#   eksq run studies/weibull-location-scale.yaml
#   eksq query results/weibull-location-scale "SELECT classes, alternative, decision_power FROM decision"
#
# Two classes are best for a small shift, but blind to a change of scale:
# it leaves half of the population on each side of the median.

name: weibull-location-scale
design: continuous
n: 10
classes: [2, 5, 10]
hypothesis: {family: normal}
alternatives:
  - {family: normal, location: [1, 2, 3]}
  - {family: normal, scale: [0.5, 2]}
