# Cochran (1952), section 7, case (ii): the 2 x 2 table, under his three ways of
# sampling. He advises Fisher's test in small samples, and X^2 with Yates'
# correction above n = 40. docs/cochran.md has the findings.
#
#   eksq run studies/cochran-2x2.yaml

name: cochran-2x2
design: table
n: [20, 40, 60, 80, 100]

# With n given, the margins are proportions.
hypothesis:
  rows: [[1, 1], [1, 3]]
  columns: [[1, 1], [3, 7], [1, 9]]
  fixed: [both, rows, total]
alternatives: {odds_ratio: 4}

# probability with eks is Fisher's test, and with randomized Tocher's.
# pearson with continuity is Yates' correction.
statistics: [pearson, probability]
rules: [chi-square, continuity, eks, randomized]
method: exact
