# Which test should I use on a small contingency table?

design: table

# The margins. fixed says which of them the sampling fixes:
#   both    as in a permutation test
#   rows    groups of set sizes are compared; the column totals are then expected ones
#   total   only the number of observations
hypothesis: {rows: [15, 20], columns: [14, 21], fixed: rows}

# For a larger table, give the cell probabilities: {weights: [[4, 1, 1], [1, 1, 1]]}.
alternatives: {odds_ratio: [2, 4, 8]}

# probability with rule eks is Fisher's exact test; pearson with continuity is Yates'.
statistics: [pearson, probability]
rules: [chi-square, continuity, eks]
alpha: 0.05
