# A sample size: how many throws expose a loaded die four times in five?
#
#   eksq run studies/loaded-die.yaml
#   eksq query results/loaded-die "SELECT alternative, first_n, stable_n FROM sample_size"
#
# Power does not rise steadily with n, because the attainable levels jump about.
# first_n is the first n that reaches the target, and stable_n the n from which it holds.

name: loaded-die
design: multinomial
n: {from: 20, to: 160}
target_power: 0.8
hypothesis: {classes: 6}
alternatives:
  - {weights: [1, 1, 1, 1, 1, 2.5], label: a six every third throw}
  - {weights: [0, 1, 1, 1, 1, 1], label: never a one}
rules: eks
alpha: 0.05
