name: typemend
description: Reviews Go pull requests for type mismatches, typed nils and receiver mistakes, with fixes that compile
branding:
  icon: check-square
  color: blue

inputs:
  github-token:
    description: Reads the repository and posts the review.
    default: ${{ github.token }}
  commit-token:
    description: Commits fixes in place of `github-token`. Unlike the workflow's own token, it starts workflows.
    default: ""
  path:
    description: Reviews only the packages in this folder of the repository.
    default: .
  go-version:
    description: The Go to set up, 1.21 or later. Leave it empty to use the one that an earlier step set up.
    default: stable
  post:
    description: Whether to post the review. With `false`, findings appear as annotations and in the step summary.
    default: "true"
  build:
    description: Whether to run `go build` after type-checking.
    default: "true"
  check-name:
    description: The name of the check run. Jobs for different folders each need their own.
    default: typemend
  from-source:
    description: Whether to build typemend from the commit that the workflow names, and download no release.
    default: "false"
  docs-url:
    description: The folder of rule pages that comments link to. The default is `docs/rules` in this Action's repository.
    default: ""

outputs:
  conclusion:
    description: "`success`, `neutral` or `failure`. The step fails on `failure`."
    value: ${{ steps.review.outputs.conclusion }}
  errors:
    description: How many findings do not compile.
    value: ${{ steps.review.outputs.errors }}
  warnings:
    description: How many findings compile and misbehave.
    value: ${{ steps.review.outputs.warnings }}
  commit:
    description: The commit with fixes that this run pushed, if it did.
    value: ${{ steps.review.outputs.commit }}

runs:
  using: composite
  steps:
    # setup-go sets it to `local` for all later steps.
    - name: Note the workflow's GOTOOLCHAIN
      id: go
      shell: bash
      run: echo "toolchain=${GOTOOLCHAIN:-auto}" >> "$GITHUB_OUTPUT"

    - uses: actions/setup-go@924ae3a1cded613372ab5595356fb5720e22ba16 # v6.5.0
      if: inputs.go-version != ''
      with:
        go-version: ${{ inputs.go-version }}
        cache: false

    - uses: actions/setup-node@249970729cb0ef3589644e2896645e5dc5ba9c38 # v6.5.0
      with:
        node-version: 24
        package-manager-cache: false

    # It gives a cache key only where typemend has to be built from source.
    - name: Fetch the release
      id: install
      shell: bash
      env:
        ACTION_REPOSITORY: ${{ github.action_repository }}
        INPUT_FROM_SOURCE: ${{ inputs.from-source }}
      run: bash "$GITHUB_ACTION_PATH/scripts/action-install.sh" fetch

    - uses: actions/cache/restore@27d5ce7f107fe9357f9df03efb73ab90386fccae # v5.0.5
      id: cache
      if: steps.install.outputs.key != ''
      with:
        path: ${{ steps.install.outputs.folder }}
        key: ${{ steps.install.outputs.key }}

    - name: Install typemend
      if: steps.install.outputs.key != '' && steps.cache.outputs.cache-hit != 'true'
      shell: bash
      env:
        GOTOOLCHAIN: ${{ steps.go.outputs.toolchain }}
      run: bash "$GITHUB_ACTION_PATH/scripts/action-install.sh" install

    # Saved before the review, so that a failing review still leaves a cache, and one with none of the reviewed code.
    - uses: actions/cache/save@27d5ce7f107fe9357f9df03efb73ab90386fccae # v5.0.5
      if: steps.install.outputs.key != '' && steps.cache.outputs.cache-hit != 'true'
      with:
        path: ${{ steps.install.outputs.folder }}
        key: ${{ steps.install.outputs.key }}

    - name: Review
      id: review
      shell: bash
      env:
        GITHUB_TOKEN: ${{ inputs.github-token }}
        WORKFLOW_TOKEN: ${{ github.token }}
        INPUT_COMMIT_TOKEN: ${{ inputs.commit-token }}
        INPUT_PATH: ${{ inputs.path }}
        INPUT_CHECK_NAME: ${{ inputs.check-name }}
        INPUT_POST: ${{ inputs.post }}
        INPUT_BUILD: ${{ inputs.build }}
        TYPEMEND_DOCS_URL: ${{ inputs.docs-url }}
        ACTION_REPOSITORY: ${{ github.action_repository }}
        ACTION_REF: ${{ github.action_ref }}
        GOTOOLCHAIN: ${{ steps.go.outputs.toolchain }}
        INSTALLED: ${{ steps.install.outputs.folder }}
      run: |
        if [[ -z $TYPEMEND_DOCS_URL && -n $ACTION_REPOSITORY ]]; then
          TYPEMEND_DOCS_URL="$GITHUB_SERVER_URL/$ACTION_REPOSITORY/blob/$ACTION_REF/docs/rules"
        fi
        TYPEMEND_DATA="$INSTALLED/data" node "$INSTALLED/app/dist/cli.js" action
