#!/usr/bin/env bash
# Fails if the public package is incompatible with that of any release.
# "apidiff.sh RELEASE SOURCE" instead records a release from its source folder.
set -euo pipefail
root=$(cd "$(dirname "$0")/../../.." && pwd)
releases=$root/internal/dev/compat/testdata
apidiff=$(go -C "$root" tool -modfile=.ci/tools.mod -n apidiff)

if [ $# -gt 0 ]; then
  cd "$2"
  # -trimpath keeps the names of local folders out of the file.
  GOFLAGS=-trimpath exec "$apidiff" -w "$releases/$1/api.export" .
fi

cd "$root"
for release in "$releases"/*/; do
  # apidiff exits with 0 whatever it finds, so its output decides.
  breaks=$("$apidiff" -incompatible "${release}api.export" .)
  [ -z "$breaks" ] || { printf 'incompatible with %s:\n%s\n' "$(basename "$release")" "$breaks"; exit 1; }
done
