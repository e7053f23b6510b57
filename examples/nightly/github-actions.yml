# .github/workflows/responsibility.yml, for a runner that has onus on its PATH.
name: responsibility
on:
  schedule:
    - cron: "17 2 * * *"
  workflow_dispatch:
jobs:
  check:
    runs-on: self-hosted
    steps:
      - uses: actions/checkout@v4
      - run: onus check nightly/suite.json --time-limit 10m
      - if: always()
        run: cat nightly/suite.report/summary.md >> "$GITHUB_STEP_SUMMARY"
      - if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: responsibility
          path: nightly/suite.report
