# Read by Zensical: `make docs`.
site_name: nr-port
use_directory_urls: false
theme:
  font: false
  features: [content.code.copy, navigation.footer, navigation.sections]
  palette:
    - media: (prefers-color-scheme)
      toggle: {icon: lucide/sun-moon, name: Use the light theme}
    - media: "(prefers-color-scheme: light)"
      scheme: default
      toggle: {icon: lucide/sun, name: Use the dark theme}
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
      toggle: {icon: lucide/moon, name: Use the system's theme}
extra_css: [style.css]
# With these, the search works when the site is opened from disk.
plugins: [search, offline]
extra:
  polyfills: [iframe-worker.js]
markdown_extensions:
  - tables
  - md_in_html
  - toc: {permalink: true}
  - pymdownx.highlight: {line_spans: line}
  - pymdownx.superfences
  - pymdownx.arithmatex: {generic: true}
  - site_markdown:Site
validation:
  not_found: warn
  anchors: warn
nav:
  - index.md
  - Start:
      - install.md
      - tutorial.md
      - glossary.md
  - The book's routines:
      - faithful.md
      - Routines:
          - routines/pearsn.md
          - routines/spear.md
          - routines/crank.md
          - routines/sort2.md
          - routines/kendl1.md
          - routines/kendl2.md
          - routines/cntab1.md
          - routines/cntab2.md
          - routines/ksone.md
          - routines/kstwo.md
          - routines/quadct.md
          - routines/quadvl.md
          - routines/ks2d1s.md
          - routines/ks2d2s.md
          - routines/betai.md
          - routines/betacf.md
          - routines/gammln.md
          - routines/gammq.md
          - routines/erfcc.md
          - routines/probks.md
  - Validate:
      - validation.md
      - locating.md
      - languages.md
      - editions.md
      - validation-methods.md
  - Reproduce:
      - reproducing.md
  - Teach:
      - teaching.md
      - own-functions.md
      - lessons.md
      - lessons-statistics.md
      - plots.md
  - Analyse data:
      - choosing.md
      - stats.md
      - files.md
  - Reference:
      - commands.md
      - api.md
      - formats.md
      - methods.md
      - upgrading.md
      - contributing.md
  - "Appendix: measurements":
      - accuracy.md
      - levels.md
      - performance.md
      - scoreboard.md
      - validation-measurements.md
      - textbook-measurements.md
