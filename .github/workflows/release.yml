name: Release

on:
  push:
    tags: ["v*.*.*"]

permissions:
  contents: write

jobs:
  release:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@d23441a48e516b6c34aea4fa41551a30e30af803 # v6.1.0
        with:
          persist-credentials: false
      # A checker reads no Go that is newer than the one that built it. No cache, so that nothing else reaches the files.
      - uses: actions/setup-go@924ae3a1cded613372ab5595356fb5720e22ba16 # v6.5.0
        with:
          go-version: stable
          cache: false
      - uses: actions/setup-node@249970729cb0ef3589644e2896645e5dc5ba9c38 # v6.5.0
        with:
          node-version: 24
          package-manager-cache: false
      - name: Check that the tag is the package's version, by which the Action finds the release
        run: test "$GITHUB_REF_NAME" = "v$(node --print 'require("./package.json").version')"
      - run: npm run release -- "$RUNNER_TEMP/release"
      - name: Publish
        env:
          GH_TOKEN: ${{ github.token }}
        run: gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes "$RUNNER_TEMP"/release/*
      # A workflow that pins a commit of the Action still downloads these files, so nobody may be able to replace them.
      - name: Withdraw the release unless it is immutable
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          immutable=$(gh api "repos/$GITHUB_REPOSITORY/releases/tags/$GITHUB_REF_NAME" --jq .immutable)
          if [ "$immutable" != true ]; then
            gh release delete "$GITHUB_REF_NAME" --yes
            echo "::error::Turn on release immutability in the repository's settings, and run this job again."
            exit 1
          fi
