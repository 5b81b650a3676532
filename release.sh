#!/bin/sh
# Builds the archives of a release into dist/: for all targets, or for one such as windows_amd64.
# docs/install.md says what they hold.
set -eu
cd "$(dirname "$0")"

narrow=
if [ $# -gt 0 ]; then
  targets=$(sed -n 's/.*targets: \[\(.*\)\]/\1/p' .goreleaser.yaml)
  if [ $# -gt 1 ] || ! echo "$targets" | tr -s ', ' '\n' | grep -qxF -- "$1"; then
    echo "usage: $0 [TARGET], with one of $targets" >&2
    exit 2
  fi
  narrow="s/targets: .*/targets: [$1]/"
fi

tools=$(mktemp -d)
trap 'rm -rf "$tools"' EXIT
GOBIN=$tools go install github.com/goreleaser/goreleaser/v2@v2.13.3
GOBIN=$tools go install github.com/google/go-licenses/v2@v2.0.1
# GoReleaser insists that git exists. A snapshot goes on if it then finds no repository.
if ! command -v git >/dev/null; then
  printf '#!/bin/sh\nexit 1\n' >"$tools/git"
  chmod +x "$tools/git"
fi

KSUM_VERSION=${KSUM_VERSION:-$(git describe --tags --always --dirty 2>/dev/null || echo devel)}
GO_LICENCE=$(go env GOROOT)/LICENSE
export KSUM_VERSION GO_LICENCE PATH="$tools:$PATH"
# A snapshot needs no tag or remote, and publishes nothing.
sed "$narrow" .goreleaser.yaml | goreleaser release --snapshot --clean --config -
