# Cochran (1952), section 7, case (iii): every expectation is small, and X^2 has
# fewer than 15 df. He tentatively trusts the table when all are at least 2.
# docs/cochran.md has the findings.
#
#   eksq run studies/cochran-all-small.yaml

name: cochran-all-small
design: multinomial

# Equal classes, so each expects n / classes.
n: {from: 4, to: 75}
hypothesis: {classes: {from: 3, to: 15}}

rules: [chi-square, continuity]
method: exact
