errlint: 1
extends: ../base.yaml
errors:
  pet_gone: { status: 410 }
