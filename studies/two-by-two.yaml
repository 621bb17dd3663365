# Which test should compare two small binomial samples? Cochran (1952, sections 6
# and 8) discusses the chi-square table, Yates' correction, Fisher's exact test and
# Tocher's randomised form of it. This gives the exact level and power of each.
#
#   eksq run studies/two-by-two.yaml
#   eksq query results/two-by-two "SELECT statistic, rule, size, power FROM power WHERE n = 40 AND alt_odds_ratio = 6"

name: two-by-two
design: table

# Two equal groups, in which 40% succeed. With n given, the margins are proportions.
hypothesis: {rows: [1, 1], columns: [2, 3], fixed: rows}
n: {from: 20, to: 100, by: 20}

# The first group's odds of success are this many times the second's.
alternatives: {odds_ratio: [3, 6]}

statistics:
  - pearson                 # with continuity, Yates' correction
  - probability             # with eks, Fisher's two-sided test
  - {probability: greater}  # with eks, his one-sided test; with randomized, Tocher's
rules: [chi-square, continuity, eks, randomized]
alpha: 0.05
