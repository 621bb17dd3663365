# How good are the normal approximations to chi-square?
#
# The accuracy table gives each one's largest error in the distribution function,
# and the quantile table its critical values beside the true ones.

design: approximation
df: [2, 5, 10, 30, 100, 1000]
approximations: [normal, fisher, wilson-hilferty, peizer-pratt, canal]   # leave out for all nine
alpha: [0.05, 0.01]
