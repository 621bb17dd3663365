# Would I notice that my counts vary more than Poisson or binomial counts should?

design: groups

# For proportions: {family: binomial, groups: 10, size: 20, p: 0.3}.
hypothesis: {family: poisson, groups: [5, 10, 20], mean: 2}
estimate: mle                          # the mean is taken from the data; none if it is known

# A group's variance, as a multiple of what the hypothesis gives it.
alternatives: {variance_ratio: [1.5, 2, 3]}

statistics: dispersion
rules: [chi-square, eks]
alpha: 0.05
