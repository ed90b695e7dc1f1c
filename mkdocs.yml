site_name: fem_crack
site_description: Stress intensity factors, crack growth and flaw assessment by finite elements
# The pages keep their places in the repository, so that their links serve both. The hook adds them.
docs_dir: docs/site/assets
hooks: [docs/site/hooks.py]
use_directory_urls: false
strict: true
validation: { anchors: warn, omitted_files: warn, unrecognized_links: warn }

theme:
  name: material
  font: false
  palette: { primary: blue grey }
  icon: { logo: material/flash }
  features: [navigation.sections, navigation.footer, content.code.copy]
extra_css: [manual.css]

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            extensions: [docs/site/docstrings.py]
            show_root_heading: true
            show_root_full_path: false
            docstring_section_style: list
            show_source: false
            show_bases: false
            show_signature_annotations: false
            docstring_options: { warnings: false }
            filters: ["!^_", "!^(attachments|inner_result|json_parts|tables|stated|origin|warnings|laws|checksums|method)$"]

markdown_extensions:
  - tables
  - admonition
  - pymdownx.superfences
  - pymdownx.highlight
  - pymdownx.arithmatex: { generic: true }
  - toc:
      permalink: true
      slugify: !!python/object/apply:pymdownx.slugs.slugify { kwds: { case: lower } }

nav:
  - Home: README.md
  - Tutorials:
      - docs/install.md
      - docs/first-life.md
      - docs/data-to-life.md
  - Gallery:
      - docs/gallery/README.md
      - docs/gallery/check-your-formula.md
      - docs/gallery/explore-a-field.md
      - docs/gallery/closure-to-life.md
      - docs/gallery/fastener-hole.md
      - docs/gallery/flawed-pipe.md
      - docs/gallery/your-own-solid.md
  - Describe a problem:
      - docs/case-files.md
      - docs/parts.md
      - docs/geometry.md
      - docs/solid-files.md
      - docs/loads.md
      - docs/data-files.md
      - docs/laws.md
  - Find K and stress:
      - docs/solids.md
      - docs/flaw-formulas.md
      - docs/validation.md
      - docs/fields.md
      - docs/stress.md
      - docs/convergence.md
  - Find a life:
      - docs/growth.md
      - docs/solid-growth.md
      - docs/inverse.md
      - docs/damage-tolerance.md
      - docs/scatter.md
      - docs/closure.md
      - docs/welds.md
  - Judge a flaw:
      - docs/assessment.md
      - docs/plastic.md
      - docs/surface-cracks.md
  - Tests, sweeps and reports:
      - docs/test-records.md
      - docs/sweeps.md
      - docs/report.md
  - Reference:
      - docs/commands.md
      - docs/reference.md
      - docs/library.md
      - docs/api.md
      - docs/results.md
  - Theory:
      - docs/theory.md
      - docs/limits.md
      - studies/README.md
  - Development:
      - docs/architecture.md
      - CONTRIBUTING.md
not_in_nav: |
  /studies/
  /sources/
