#!/usr/bin/env bash
# Makes certificates for a cluster's mutual TLS, and on first use the private authority that signs them.
#
#   make-certs.sh DIR NAME[=HOST,...] ...
#   make-certs.sh certs silo alice redis=head.example.org,10.0.0.5
#
# Each NAME gets NAME.crt and NAME.key. Only Redis's certificate needs hosts: those that stand in its URL.
# ca.crt goes to every machine. ca.key goes nowhere, since whoever has it can join the cluster.
set -euo pipefail

fail() {
  echo "error: $1" >&2
  exit 2
}

[[ $# -ge 2 ]] || fail "Usage: $0 DIR NAME[=HOST,...] ..."
dir=$1
shift
for request in "$@"; do
  [[ $request =~ ^[A-Za-z0-9][A-Za-z0-9._-]*(=[A-Za-z0-9.:,*-]+)?$ && ${request%%=*} != ca ]] ||
    fail "'$request' is not NAME or NAME=HOST,... with a NAME of letters, digits, dots and dashes, other than ca."
  [[ ! -e $dir/${request%%=*}.key ]] || fail "$dir/${request%%=*}.key exists. Delete it to have a new one."
done

mkdir -p "$dir"
umask 077
new_key() { openssl genpkey -algorithm EC -pkeyopt ec_paramgen_curve:P-256 -out "$1"; }

if [[ ! -e $dir/ca.key ]]; then
  [[ ! -e $dir/ca.crt ]] || fail "$dir has ca.crt but not ca.key. Run this where the authority was made."
  new_key "$dir/ca.key"
  openssl req -x509 -new -key "$dir/ca.key" -subj '/CN=eksq authority' -days 3650 -out "$dir/ca.crt" \
    -addext 'keyUsage=critical,keyCertSign'
fi

for request in "$@"; do
  name=${request%%=*}
  names=DNS:eksq
  if [[ $request == *=* ]]; then
    IFS=, read -ra hosts <<<"${request#*=}"
    for host in "${hosts[@]}"; do
      if [[ $host =~ ^[0-9.]+$ || $host == *:* ]]; then names+=,IP:$host; else names+=,DNS:$host; fi
    done
  fi

  new_key "$dir/$name.key"
  openssl req -new -key "$dir/$name.key" -subj "/CN=$name" |
    openssl x509 -req -CA "$dir/ca.crt" -CAkey "$dir/ca.key" -set_serial "0x$(openssl rand -hex 16)" -days 825 -out "$dir/$name.crt" \
      -extfile <(printf '%s\n' basicConstraints=critical,CA:FALSE keyUsage=critical,digitalSignature \
        extendedKeyUsage=serverAuth,clientAuth "subjectAltName=$names")
  chmod 644 "$dir/$name.crt" "$dir/ca.crt"
done
