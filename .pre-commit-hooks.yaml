- id: typemend
  name: typemend
  description: Reviews the staged Go code. pre-commit installs typemend, which needs Go on the PATH.
  language: node
  entry: typemend review --pre-commit --no-build --quiet
  files: (\.go|(^|/)go\.(mod|sum|work))$
  # pre-commit gives a hook no deleted files, and would skip it for a commit that only deletes.
  always_run: true
  require_serial: true
  stages: [pre-commit, pre-merge-commit, pre-push, manual]
  minimum_pre_commit_version: 3.2.0

- id: typemend-system
  name: typemend
  description: Reviews the staged Go code with the typemend that is on the PATH.
  language: system
  entry: typemend review --pre-commit --no-build --quiet
  files: (\.go|(^|/)go\.(mod|sum|work))$
  always_run: true
  require_serial: true
  stages: [pre-commit, pre-merge-commit, pre-push, manual]
  minimum_pre_commit_version: 3.2.0
