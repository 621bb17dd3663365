#!/usr/bin/env bash
# Makes the folders that every later eksq must open: a finished run's and an interrupted run's.
#
#   make.sh EKSQ FOLDER        as in: make.sh artifacts/eksq/eksq tests/Submitter.Tests/Fixtures/format-1
#
# Run it once for each new format, into a new folder. The folders of released formats must stay as they are.
set -euo pipefail

eksq=${1:?give the path of eksq}
folder=${2:?give the folder to make}
unset EKSQ_CLUSTER EKSQ_CONFIG
rm -rf "$folder/finished" "$folder/interrupted"

"$eksq" run - --out "$folder/finished" >/dev/null <<'END'
name: finished
design: multinomial
n: [10, 12]
hypothesis: {classes: 2}
alternatives: {weights: [3, 1]}
alpha: 0.05
keep_distributions: true
END

"$eksq" run - --out "$folder/interrupted" --threads 1 >/dev/null <<'END' &
name: interrupted
design: multinomial
n: 10
hypothesis: {classes: 2}
alternatives: {weights: [3, 1]}
alpha: 0.05
rules: chi-square
method: monte-carlo
replicates: 2e8
END
run=$!

# The block's checkpoint has 150 bytes until there is a tally in it.
until [[ -n $(find "$folder/interrupted" -name block-0.eksq-checkpoint -size +180c 2>/dev/null) ]]; do
  kill -0 "$run"
  sleep 0.05
done
kill -TERM "$run"
wait "$run" && code=0 || code=$?
if [[ $code != 130 ]]; then
  echo "error: the run ended with code $code before it could be interrupted; give it more replicates." >&2
  exit 1
fi
