# The manifest that registers the App. It is read once, at registration; later changes are made in the App's settings.
name: typemend
description: Reviews Go pull requests for type mismatches, typed nils and receiver mistakes, with fixes that compile.
public: false

# `TYPEMEND_PUBLIC_URL=https://your.server npm start` registers the App with that address in place of these.
url: https://typemend.example.com
hook_attributes:
  url: https://typemend.example.com/api/github/webhooks

default_permissions:
  checks: write
  # `contents: write` lets it commit fixes and resolve fixed threads. See docs/pull-requests.md for the risk.
  contents: read
  merge_queues: read
  metadata: read
  pull_requests: write

default_events:
  - check_run
  - check_suite
  - merge_group
  - pull_request
