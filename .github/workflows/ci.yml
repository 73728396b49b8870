name: CI

on:
  push:
    branches: [main]
  pull_request:
  merge_group:

permissions:
  contents: read

concurrency:
  group: ci-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-go@v6
        with:
          go-version: "1.26"
          cache-dependency-path: src/checker/go/go.sum
      - uses: actions/setup-node@v6
        with:
          node-version: 20
          cache: npm
      - name: Let bubblewrap make user namespaces
        run: sudo sysctl --write kernel.apparmor_restrict_unprivileged_userns=0
      # It runs the fixtures on Go 1.27 too.
      - run: bash .ci/run

  # The tests need Linux. Elsewhere, the command has to find and repair a mistake in a nested package.
  elsewhere:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-go@v6
        with:
          go-version: "1.27"
          cache-dependency-path: src/checker/go/go.sum
      - uses: actions/setup-node@v6
        with:
          node-version: 24
          cache: npm
      - run: npm run build
      - shell: bash
        run: |
          printf 'package load\n\nfunc widen(n int32) int64 { return n }\n' > src/checker/go/load/widen.go
          node dist/cli.js review --base HEAD --fix ./src/checker/go/...
          grep 'int64(n)' src/checker/go/load/widen.go
