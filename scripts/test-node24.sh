#!/usr/bin/env bash
# Runs `npm test` and the package check on Node 24, in a copy of the checkout. Needs only the npm registry.
set -euo pipefail
cd "$(dirname "$0")/.."

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/node" "$work/checkout"

echo '{ "allowScripts": { "node": true } }' >"$work/node/package.json"
(cd "$work/node" && npm install --no-audit --no-fund --loglevel=error node@24)
headers=$(find "$work/node" -path '*/include/node/node.h' -print -quit)

git ls-files -z --cached --others --exclude-standard |
  tar --null --ignore-failed-read --files-from - -cf - | tar -xf - -C "$work/checkout"
cd "$work/checkout"
git init --quiet

export PATH="$work/node/node_modules/.bin:$PATH"
export npm_config_nodedir="${headers%/include/node/node.h}"
# The SQLite driver is built anew for this Node. Unoptimised, that takes a fraction of the time.
export CFLAGS=-O0 CXXFLAGS=-O0 JOBS=max

node --version | grep '^v24\.'
npm test
npm run test:package
