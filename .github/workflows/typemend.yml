name: typemend

on:
  pull_request:
    paths: [src/**, scripts/**, action.yml, package-lock.json]

permissions:
  contents: read
  pull-requests: write

concurrency:
  group: typemend-${{ github.ref }}
  cancel-in-progress: true

jobs:
  review:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      # Only because the Action itself is in this repository.
      - uses: actions/checkout@d23441a48e516b6c34aea4fa41551a30e30af803 # v6.1.0
        with:
          persist-credentials: false
      - uses: ./
        with:
          path: src/checker/go
          docs-url: ${{ github.server_url }}/${{ github.repository }}/blob/HEAD/docs/rules
