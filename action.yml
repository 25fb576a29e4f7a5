name: Test a proxy with runtests
description: Runs the HTTP tests of runtests against your proxy, and fails on any miss that your baseline does not hold.

inputs:
  target-command:
    description: The command that starts your proxy in the foreground, with %TARGETPORT and %BACKENDS in it.
  target:
    description: The name of a built-in profile, or the path of your own.
  target-url:
    description: The URL of a proxy that an earlier step has started. It needs backend-ports.
  backend-ports:
    description: The ports that the proxy at target-url forwards to, with commas between.
  baseline:
    description: A file that --save-baseline wrote. Without one, every failure fails the step.
  args:
    description: More arguments for runtests, quoted as in a shell.
  reports:
    description: The folder for report.html, junit.xml, run.json and summary.md.
    default: runtests-reports

runs:
  using: composite
  steps:
    - name: Identify the sources
      id: sources
      shell: bash
      run: |
        cd "$GITHUB_ACTION_PATH"
        digest=$(find . -type f -not -path './.git/*' -not -path './artifacts/*' -not -path './out/*' -print0 |
          sort -z | xargs -0 shasum | shasum)
        echo "key=runtests-${ImageOS:-$RUNNER_OS}-$RUNNER_ARCH-${digest%% *}" >>"$GITHUB_OUTPUT"
        echo "$RUNNER_TEMP/runtests" >>"$GITHUB_PATH"

    - name: Fetch an earlier build
      id: cache
      uses: actions/cache/restore@v4
      with:
        path: ${{ runner.temp }}/runtests
        key: ${{ steps.sources.outputs.key }}

    - name: Install the .NET SDK
      if: steps.cache.outputs.cache-hit != 'true'
      uses: actions/setup-dotnet@v4
      with:
        dotnet-version: 10.0.x

    - name: Build runtests
      if: steps.cache.outputs.cache-hit != 'true'
      shell: bash
      run: |
        cd "$GITHUB_ACTION_PATH"
        dotnet publish runner --output "$RUNNER_TEMP/runtests" -p:Native=true -p:RunAnalyzers=false

    # Saved now, because a job that fails would not save it at its end.
    - name: Keep the build
      if: steps.cache.outputs.cache-hit != 'true'
      uses: actions/cache/save@v4
      with:
        path: ${{ runner.temp }}/runtests
        key: ${{ steps.sources.outputs.key }}

    # The inputs arrive as variables, so that no text of theirs is run by this shell.
    - name: Test the proxy
      shell: bash
      env:
        INPUT_TARGET_COMMAND: ${{ inputs.target-command }}
        INPUT_TARGET: ${{ inputs.target }}
        INPUT_TARGET_URL: ${{ inputs.target-url }}
        INPUT_BACKEND_PORTS: ${{ inputs.backend-ports }}
        INPUT_BASELINE: ${{ inputs.baseline }}
        INPUT_ARGS: ${{ inputs.args }}
        INPUT_REPORTS: ${{ inputs.reports }}
      run: |
        if [ -z "$INPUT_TARGET_COMMAND$INPUT_TARGET$INPUT_TARGET_URL" ]; then
          echo "::error::Name your proxy with target-command, target or target-url."
          exit 2
        fi
        set -- -a -j8 -s -n --bundled
        set -- "$@" --html "$INPUT_REPORTS/report.html" --junit "$INPUT_REPORTS/junit.xml"
        set -- "$@" --json "$INPUT_REPORTS/run.json" --markdown "$INPUT_REPORTS/summary.md"
        [ -z "$INPUT_TARGET_COMMAND" ] || set -- "$@" --target-command "$INPUT_TARGET_COMMAND"
        [ -z "$INPUT_TARGET" ] || set -- "$@" --target "$INPUT_TARGET"
        [ -z "$INPUT_TARGET_URL" ] || set -- "$@" --target-url "$INPUT_TARGET_URL"
        [ -z "$INPUT_BACKEND_PORTS" ] || set -- "$@" --backend-ports "$INPUT_BACKEND_PORTS"
        [ -z "$INPUT_BASELINE" ] || set -- "$@" --baseline "$INPUT_BASELINE"
        words=$(printf '%s\n' "$INPUT_ARGS" | xargs printf '%s\n')
        while IFS= read -r word; do
          [ -z "$word" ] || set -- "$@" "$word"
        done <<<"$words"
        status=0
        runtests "$@" || status=$?
        [ ! -s "$INPUT_REPORTS/summary.md" ] || cat "$INPUT_REPORTS/summary.md" >>"$GITHUB_STEP_SUMMARY"
        exit "$status"
