# The menu is the README's table of pages. tools/manual.py adds the home page and the pages made from the code.
site_name: dls-gis
site_dir: dist/docs
hooks: [tools/manual.py]
theme:
  name: material
  font: false  # The site asks nothing of any other host.
  features: [content.code.copy, navigation.footer, search.highlight]
validation:
  omitted_files: warn
  anchors: warn
  unrecognized_links: warn
markdown_extensions:
  - pymdownx.superfences
  - toc: {permalink: true}
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            docstring_style: numpy
            docstring_section_style: list
            extensions: [tools/grouped_parameters.py]
            members_order: source
            separate_signature: true
            show_bases: false
            show_if_no_docstring: true
            show_root_heading: true
            show_signature_annotations: true
            show_source: false
            filters: ["!^_"]
