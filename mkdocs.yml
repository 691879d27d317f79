site_name: nr-port
use_directory_urls: false
theme:
  name: material
  font: false
  features: [content.code.copy, navigation.footer]
extra_css: [style.css]
hooks: [scripts/mkdocs_hooks.py]
markdown_extensions:
  - tables
  - md_in_html
  - toc: {permalink: true}
  - pymdownx.highlight
  - pymdownx.superfences
  - pymdownx.arithmatex: {generic: true}
validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn
nav:
  - index.md
  - install.md
  - choosing.md
  - faithful.md
  - stats.md
  - Routines:
      - routines/pearsn.md
      - routines/spear.md
      - routines/crank.md
      - routines/sort2.md
      - routines/kendl1.md
      - routines/kendl2.md
      - routines/quadct.md
      - routines/quadvl.md
      - routines/ks2d1s.md
      - routines/ks2d2s.md
      - routines/betai.md
      - routines/betacf.md
      - routines/gammln.md
      - routines/erfcc.md
      - routines/probks.md
  - lessons.md
  - plots.md
  - validation.md
  - scoreboard.md
  - commands.md
  - files.md
  - formats.md
  - api.md
  - accuracy.md
  - performance.md
  - upgrading.md
  - contributing.md
