site_name: GME Explorer
theme: { name: material, font: false, features: [content.code.copy, navigation.sections] }
use_directory_urls: false  # so that the site also opens from the disk
plugins: [search, offline]
hooks: [docs/scripts/site.py]
exclude_docs: scripts/
validation: { anchors: warn }
markdown_extensions: [pymdownx.superfences, toc: { permalink: true }]
nav:
  - index.md
  - Learn: [tutorial.md, how-it-works.md, samplers.md, maps.md, teaching.md, glossary.md]
  - Do: [app.md, groups.md, input-output.md, preparing.md, sharing.md, python.md, command-line.md, hosting.md]
  - Look up:
      - reference/python.md
      - reference/commands.md
      - reference/samplers.md
      - formats.md
      - method.md
      - performance.md
      - paper.md
      - architecture.md
      - sample_data/CREDITS.md
