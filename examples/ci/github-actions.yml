# Save as .github/workflows/labels.yml. It expects the suite in tests/labels, and Platen's Debian
# package in tools.
name: Labels
on: [push, pull_request]
permissions:
  contents: read
jobs:
  labels:
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - uses: actions/checkout@v4
      - run: apt-get update && apt-get install -y ./tools/platen_*.deb
      - run: platen test tests/labels --junit label-report/junit.xml --report label-report
      - uses: actions/upload-artifact@v4
        if: failure()
        with:
          name: label-report
          path: label-report
