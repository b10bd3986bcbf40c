# No file names are passed: a fragment or a catalog is checked through the specs that use it.
# There is no `files` filter, since a catalog's source may be a file of any kind.
- id: errlint
  name: errlint
  description: Holds OpenAPI specs to their error catalog. Builds errlint with cargo.
  entry: errlint check
  language: rust
  pass_filenames: false
- id: errlint-system
  name: errlint
  description: The same, with an errlint that is already installed.
  entry: errlint check
  language: system
  pass_filenames: false
