name: Test and publish the book

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest # It comes with Chrome, which the browser tests use.
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0 # The install test clones this checkout.
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - run: make test pdf
        env:
          BOOK_URL: ${{ vars.BOOK_URL }} # Needed only for a domain of your own.
      - uses: actions/upload-pages-artifact@v5
        with:
          path: _build/html

  publish:
    if: github.event_name == 'push'
    needs: test
    runs-on: ubuntu-latest
    permissions:
      contents: write
      pages: write
      id-token: write
    concurrency: pages
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
      - uses: actions/checkout@v7
      - uses: actions/download-artifact@v8
        with:
          name: github-pages
          path: ${{ runner.temp }}
      - name: Replace the branch from which Colab opens the downloads
        run: |
          git switch --orphan published-notebooks
          tar --extract --file "$RUNNER_TEMP/artifact.tar" --strip-components 2 ./_sources/notebooks
          git add notebooks
          git config user.name "github-actions[bot]"
          git config user.email "41898282+github-actions[bot]@users.noreply.github.com"
          git commit --message "Publish the notebooks of $GITHUB_SHA"
          git push --force origin published-notebooks
