title: "prodmaint: planning production and preventive maintenance together"
author: The prodmaint developers
only_build_toc_files: true
exclude_patterns: [".*", "**/.*", src, tests, tools, benchmarks, _build]

# The pages show the committed outputs, which papermill makes and nbval checks.
execute:
  execute_notebooks: "off"

bibtex_bibfiles: [book/references.bib]

html:
  favicon: _static/favicon.svg

parse:
  myst_enable_extensions: [amsmath, colon_fence, dollarmath]

sphinx:
  extra_extensions: [sphinx.ext.autodoc, sphinx-mathjax-offline]
  local_extensions:
    tools.api_pages: .
    tools.downloads: .
    tools.exercise_pages: .
    tools.findings_page: .
    tools.instance_pages: .
    tools.ledger_pages: .
    tools.listed_pages: .
    tools.listed_rows: .
    tools.no_thebe: .
    tools.notebook_pages: .
    tools.origin_pages: .
    tools.published: .
    tools.search_index: .
    tools.source_pages: .
  config:
    autodoc_default_options: {members: true, imported-members: true, undoc-members: true}
    autodoc_member_order: bysource
    python_maximum_signature_line_length: 120
    copybutton_exclude: .way-back
    templates_path: [tools/templates]
    # Annotations name types of other libraries, whose manuals cannot be fetched offline.
    nitpick_ignore_regex: [["py:(class|obj|data)", "(?!prodmaint\\.[a-zA-Z][\\w]*(\\.[A-Z]\\w*)?$).*"]]
    nb_render_markdown_format: myst
    nb_code_prompt_show: Show the {type}
    nb_code_prompt_hide: Hide the {type}
    # A figure with a slider starts as its still picture, which tools/slider.js then replaces.
    suppress_warnings: [myst.domains, mystnb.unknown_mime_type]
    myst_ref_domains: [std] # A link to "model" means the page, not Result.model.
    bibtex_reference_style: author_year
    html_title: prodmaint
    html_context: {default_mode: auto}
    html_theme_options:
      navbar_persistent: []
