- id: typemend
  name: typemend
  description: Reviews the staged Go code. pre-commit installs typemend, which needs Go on the PATH.
  language: node
  entry: typemend review --staged --no-build --quiet
  files: (\.go|(^|/)go\.(mod|sum|work))$
  pass_filenames: false

- id: typemend-system
  name: typemend
  description: Reviews the staged Go code with the typemend that is on the PATH.
  language: system
  entry: typemend review --staged --no-build --quiet
  files: (\.go|(^|/)go\.(mod|sum|work))$
  pass_filenames: false
