# Cochran's open range (1952, section 7) for goodness of fit: 15 to 60 df, with
# equal classes that each expect few. docs/cochran.md has the findings.
#
#   eksq run studies/cochran-open-range-classes.yaml

name: cochran-open-range-classes
design: multinomial

n: [10, 15, 20, 25, 30, 40, 50, 60, 80, 100, 120, 150]
hypothesis: {classes: {from: 16, to: 61, by: 3}}

rules: [chi-square, normal]
method: exact
