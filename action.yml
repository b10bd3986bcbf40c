name: errlint
description: Holds OpenAPI specs to their error catalog, with annotations and a job summary.

inputs:
  paths:
    description: Specs or folders, one on each line. Default is the settings' apis, or the whole repository.
    default: ""
  catalog:
    description: The catalog. Default is the nearest one at or above each spec.
    default: ""
  against:
    description: A git revision to check stability against. The checkout must have it.
    default: ""
  fail-on:
    description: The least severity that fails the job, which is error, warning, info or never.
    default: error
  sarif:
    description: A file to write SARIF to, for code scanning. Suppressed and baselined findings are left out.
    default: ""

runs:
  using: composite
  steps:
    - name: Build errlint
      shell: bash
      run: |
        if ! command -v errlint > /dev/null; then
          cargo install --locked --path "$GITHUB_ACTION_PATH" --root "$RUNNER_TEMP/errlint"
          echo "$RUNNER_TEMP/errlint/bin" >> "$GITHUB_PATH"
        fi
    - name: Run errlint
      shell: bash
      # Inputs go through the environment, so that none is ever read as shell code.
      env:
        INPUT_PATHS: ${{ inputs.paths }}
        INPUT_CATALOG: ${{ inputs.catalog }}
        INPUT_AGAINST: ${{ inputs.against }}
        INPUT_FAIL_ON: ${{ inputs.fail-on }}
        INPUT_SARIF: ${{ inputs.sarif }}
      run: |
        arguments=(check --format=github "--fail-on=$INPUT_FAIL_ON" "--report=markdown=$GITHUB_STEP_SUMMARY")
        if [ -n "$INPUT_CATALOG" ]; then arguments+=("--catalog=$INPUT_CATALOG"); fi
        if [ -n "$INPUT_AGAINST" ]; then arguments+=("--against=$INPUT_AGAINST"); fi
        if [ -n "$INPUT_SARIF" ]; then arguments+=("--report=sarif=$INPUT_SARIF" --omit-suppressed); fi
        arguments+=(--)
        while IFS= read -r path; do
          if [ -n "$path" ]; then arguments+=("$path"); fi
        done <<< "$INPUT_PATHS"
        errlint "${arguments[@]}"
