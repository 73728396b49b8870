#!/usr/bin/env bash
# The Action's install, kept out of the workspace and in one folder that can be cached.
#   digest     prints a hash of the sources, which names their bundle in a release
#   fetch      unpacks that release there, if there is one, and writes the step's outputs
#   install    builds typemend and its checker there
set -euo pipefail

sources=(package.json package-lock.json app.yml scripts src)
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# A workflow's own `hashFiles` cannot see an Action's files.
digest() {
  local names
  names=$(find "${sources[@]}" -type f | LC_ALL=C sort)
  { echo "$names"; echo "$names" | tr '\n' '\0' | xargs -0 git hash-object --no-filters; } | git hash-object --stdin
}

fetch() {
  local folder="$RUNNER_TEMP/typemend" digest version platform
  digest=$(digest)
  read -r version platform < <(node --print '`${require("./package.json").version} ${process.platform}-${process.arch}`')
  local url=${TYPEMEND_RELEASE_URL:-$GITHUB_SERVER_URL/${ACTION_REPOSITORY:-$GITHUB_REPOSITORY}/releases/download/v$version}
  local bundle="bundle-$digest.tar.gz" checker="checker-$platform.gz"
  echo "folder=$folder" >> "$GITHUB_OUTPUT"

  cd "$(mktemp -d "$RUNNER_TEMP/typemend-release.XXXXXX")"
  if wants_source || ! download "${url%/}" "$bundle" "$checker"; then
    wants_source || echo "No release has these sources for $platform, so typemend is built from them."
    echo "key=typemend-$({ echo "$digest"; go version; node --version; } | git hash-object --stdin)" >> "$GITHUB_OUTPUT"
    return
  fi
  if ! check_sums wanted; then
    echo "::error title=typemend::The release's files do not have their checksums. Run the job again."
    exit 1
  fi
  rm -rf "$folder"
  mkdir -p "$folder/app"
  # GNU tar would take a Windows path for a host's name.
  (cd "$folder/app" && tar -xzf - --no-same-owner) < "$bundle"
  mv "$checker" "$folder/app/dist/prebuilt/"
}

wants_source() {
  case $(echo "${INPUT_FROM_SOURCE:-false}" | tr '[:upper:]' '[:lower:]') in
    true | yes | on) return 0 ;;
    false | no | off) return 1 ;;
  esac
  echo '::error title=typemend::The input `from-source` has to be `true` or `false`.'
  exit 2
}

# Gets these files of the release at a URL, and lists their checksums in `wanted`.
download() {
  local url=$1 get=(curl --fail --silent --location --retry 2 --connect-timeout 10 --max-time 120 --remote-name-all)
  "${get[@]}" "$url/SHA256SUMS" &&
    grep -F "  $2" SHA256SUMS > wanted &&
    grep -F "  $3" SHA256SUMS >> wanted &&
    "${get[@]}" --fail-early "$url/$2" "$url/$3"
}

check_sums() {
  if command -v sha256sum > /dev/null; then sha256sum -c "$1"; else shasum -a 256 -c "$1"; fi
}

install() {
  local folder="$RUNNER_TEMP/typemend"
  rm -rf "$folder"
  mkdir -p "$folder/app" "$folder/sample"
  cp -R "${sources[@]}" "$folder/app"
  cd "$folder/app"
  npm ci --include=dev --ignore-scripts --no-audit --no-fund
  npm run --silent build
  npm prune --omit=dev --ignore-scripts --no-audit --no-fund

  # The first review compiles the checker, which belongs in the cache too.
  cd "$folder/sample"
  printf 'module sample\n\ngo 1.21\n' > go.mod
  echo 'package sample' > sample.go
  TYPEMEND_DATA="$folder/data" node "$folder/app/dist/cli.js" review --all --no-build
}

"$1"
