title: The complexity of bit retrieval
author: the bitretrieval developers, after a paper by Veit Elser
copyright: "2026"
only_build_toc_files: true

execute:
  # A notebook runs again only if it or the library has changed: see page/building/execution.py.
  execute_notebooks: force
  run_in_temp: true
  timeout: 600
  show_tb: true
  # Progress bars and the notice that kernels are compiling are no part of a page.
  stderr_output: remove

parse:
  myst_enable_extensions: [colon_fence, deflist, dollarmath]

latex:
  use_jupyterbook_latex: false

# Giving the address of a public repository turns on the Binder and Colab buttons.
repository:
  url: ""
  branch: main

launch_buttons:
  notebook_interface: jupyterlab
  binderhub_url: https://mybinder.org
  colab_url: https://colab.research.google.com

sphinx:
  recursive_update: true
  extra_extensions:
    - bitretrieval.page.extension
    - sphinx-mathjax-offline
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
  config:
    # Without this the build would also search .venv.
    include_patterns: ["book/**"]
    html_static_path: [book/_static]
    html_css_files: [book.css]
    html_js_files: [punctuation.js, wrapping.js]
    html_theme_options:
      # Otherwise the theme shows two search bars and a dead sidebar button.
      navbar_persistent: []
    autodoc_typehints: none
    napoleon_use_ivar: true
    napoleon_attr_annotations: false
    # A slider whose neighbouring stops show the same picture fails the build.
    check_sliders: true
    default_role: code
    myst_heading_anchors: 3
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
    nb_merge_streams: true
    nb_render_markdown_format: myst
