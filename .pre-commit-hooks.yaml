- id: depfix-check
  name: depfix check
  description: Find changed numbers, lost negations, broken placeholders and other faults in translations.
  entry: depfix check
  language: python
  # These formats hold their own source. For others, set `files` and pass --source in `args`.
  files: \.(po|xlf|xliff|sdlxliff|mqxliff|tmx)$
  # One process loads the models once for all the files.
  require_serial: true
