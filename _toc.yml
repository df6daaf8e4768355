format: jb-book
root: book/intro
parts:
  - caption: Start here
    chapters:
      - file: book/tour
  - caption: The paper
    numbered: 1
    chapters:
      - file: book/problem
      - file: book/noise
      - file: book/hardness
      - file: book/sparsity
      - file: book/convex
      - file: book/rrr
      - file: book/facets
  - caption: Taking stock
    numbered: 1
    chapters:
      - file: book/uniqueness
      - file: book/beyond
      - file: book/algebra
      - file: book/crystals
      - file: book/barrier
      - file: book/scorecard
  - caption: For study
    chapters:
      - file: book/workshop
      - file: book/teaching
      - file: book/the-paper
      - file: book/notation
      - file: book/bibliography
  - caption: Manual
    chapters:
      - file: book/reference/installing
      - file: book/reference/own-data
      - file: book/reference/racing
      - file: book/reference/api
      - file: book/reference/command-line
      - file: book/reference/course
      - file: book/reference/authoring
      - file: book/reference/performance
      - file: book/reference/reproducing
      - file: book/reference/publishing
      - file: book/reference/architecture
