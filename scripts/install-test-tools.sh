#!/usr/bin/env bash
# Gets the programs that the slow tests install and run typemend with. `npm ci` removes them again.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

get() { npm install --prefix "node_modules/.cache/$1" --no-save --no-package-lock --ignore-scripts --loglevel=error "${@:2}"; }

get npm-10 npm@10.9.11
# It needs a newer Node than typemend does.
get npm-12 npm@12.2.3 "node-$(node --print '`${process.platform}-${process.arch}`')@24.21.0"

python3 -m pip install --quiet --upgrade --target node_modules/.cache/pre-commit pre-commit==4.7.0
