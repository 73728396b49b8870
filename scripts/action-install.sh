#!/usr/bin/env bash
# The Action's install, kept out of the workspace and in one folder that can be cached.
#   describe   prints that folder and its cache key, as step outputs
#   install    builds typemend and its checker there
set -euo pipefail

sources=(package.json package-lock.json scripts src)
folder="$RUNNER_TEMP/typemend"
cd "$GITHUB_ACTION_PATH"

describe() {
  # A workflow's own `hashFiles` cannot see an Action's files.
  local digest
  digest=$(
    {
      find "${sources[@]}" -type f -print0 | LC_ALL=C sort -z | xargs -0 git hash-object --no-filters
      go version
      node --version
    } | git hash-object --stdin
  )
  echo "folder=$folder"
  echo "key=typemend-$digest"
}

install() {
  rm -rf "$folder"
  mkdir -p "$folder/app" "$folder/sample"
  cp -R "${sources[@]}" "$folder/app"
  cd "$folder/app"
  npm ci --include=dev --ignore-scripts --no-audit --no-fund
  npm run --silent build
  npm prune --omit=dev --ignore-scripts --no-audit --no-fund

  # The first review compiles the checker, which belongs in the cache too.
  cd "$folder/sample"
  printf 'module sample\n\ngo 1.26\n' > go.mod
  echo 'package sample' > sample.go
  TYPEMEND_DATA="$folder/data" node "$folder/app/dist/cli.js" review --all --no-build
}

"$1"
