name: nightly

on:
  schedule:
    - cron: "17 2 * * *"
  workflow_dispatch:

permissions:
  contents: read

# Two runs at once would each restore the same history, and one night would be lost.
concurrency: nightly

jobs:
  verify:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: pip install tox
      # A cache cannot be overwritten, so each run saves a new one, and the next takes the latest.
      - name: Restore the history
        uses: actions/cache/restore@v4
        with:
          path: reports/history
          key: history-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: history-
      - run: tox -e verify
      - name: Save the history
        if: ${{ !cancelled() && hashFiles('reports/history/history.json.gz') != '' }}
        uses: actions/cache/save@v4
        with:
          path: reports/history
          key: history-${{ github.run_id }}-${{ github.run_attempt }}
      - name: List the changes
        if: ${{ !cancelled() && hashFiles('reports/latest/results.json') != '' }}
        run: .tox/verify/bin/python .github/changes.py reports/latest >> "$GITHUB_STEP_SUMMARY"
      # GitHub drops a cache that goes unused for a week, so the history is in the artifact too.
      - uses: actions/upload-artifact@v6
        if: always()
        with:
          name: report
          path: |
            reports/latest
            reports/history
            !reports/latest/checkpoints

  smt:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: pip install tox
      - run: tox -e smt
