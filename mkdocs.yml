site_name: prodemog
site_description: Formal demography in Python
exclude_docs: |
  *.py
  __pycache__/
hooks: [tools/site_hooks.py]
validation:
  omitted_files: warn
  anchors: warn

theme:
  name: material
  font: false
  features: [content.code.copy, navigation.indexes, search.highlight]

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            docstring_style: null
            extensions: [tools/site_examples.py]
            inherited_members: true
            show_bases: false
            show_root_toc_entry: false
            show_source: false
            filters: ["!^_"]

markdown_extensions:
  - pymdownx.arithmatex: { generic: true }
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: { permalink: true }

nav:
  - index.md
  - Guides:
      - guides/small-area.md
      - guides/download.md
      - coming-from-prodemog.md
      - guides/project-a-region.md
      - guides/incomplete-records.md
      - tour.md
      - workbench.md
  - Methods:
      - methods/README.md
      - Life tables:
          - methods/lifetable.md
          - methods/smoothing.md
          - methods/ltan.md
          - methods/ltpa.md
          - methods/unitab.md
          - methods/decrements.md
          - methods/plausibility.md
      - Laws and model tables:
          - methods/param.md
          - methods/further_laws.md
          - methods/model_tables.md
          - methods/models.md
          - methods/parafuso.md
          - methods/forq.md
      - Comparing and forecasting:
          - methods/comparison.md
          - methods/logit.md
          - methods/forecast.md
      - Fertility:
          - methods/curves.md
          - methods/further_curves.md
          - methods/ferpa.md
          - methods/progr.md
          - methods/parco.md
          - methods/schedules.md
          - methods/surface.md
          - methods/conception.md
      - Incomplete records:
          - methods/relatives.md
          - methods/completeness.md
          - methods/census_fertility.md
          - methods/age_reporting.md
          - methods/censa.md
      - Population:
          - methods/projection.md
          - methods/scenario.md
          - methods/leslie.md
          - methods/lotka.md
          - methods/logpo.md
          - methods/svilogis.md
          - methods/pyramid.md
          - methods/bocaz.md
          - methods/historical.md
  - Files:
      - formats/tables.md
      - formats/producers.md
      - formats/series.md
      - formats/legacy.md
      - formats/output.md
  - Reference:
      - reference.md
      - python.md
      - api.md
      - upgrading.md
  - Trust:
      - fidelity.md
      - published-figures.md
      - performance.md
  - Extending:
      - plugins.md
      - architecture.md
