# Weibull's shape operator (AFML-TR-73-94, section 4): can ten or twenty values
# tell a normal population from an exponential one, when neither its location nor
# its scale is known?
#
#   eksq run studies/weibull-shape.yaml
#   eksq query results/weibull-shape "SELECT n, classes, statistic, decision_power FROM decision"

name: weibull-shape
design: continuous
n: [10, 20]
hypothesis: {family: normal}
alternatives: {family: exponential}

# Each sample is scaled to run from 0 to 1, which removes location and scale
# and leaves n - 2 values between the ends.
estimate: range

# Classes that are equally probable for those values when the population is normal.
classes: [2, 4]

# K measures how uneven the counts are. The counts themselves also know which end
# is crowded, and so tell the populations apart better.
statistics: [weibull-k, counts]

rules: [eks, randomized]
alpha: 0.05
