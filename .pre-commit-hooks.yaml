# No file names are passed: a fragment or a catalog is checked through the specs that use it.
- id: errlint
  name: errlint
  description: Holds OpenAPI specs to their error catalog. Builds errlint with cargo.
  entry: errlint check
  language: rust
  files: (?i)\.(ya?ml|json)$
  pass_filenames: false
- id: errlint-system
  name: errlint
  description: The same, with an errlint that is already installed.
  entry: errlint check
  language: system
  files: (?i)\.(ya?ml|json)$
  pass_filenames: false
