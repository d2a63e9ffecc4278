format: jb-book
root: book/welcome
parts:
  - caption: The course
    numbered: 1
    chapters:
      - file: book/one-stock
        sections:
          - file: book/scipy-by-hand
      - file: book/kapur
        sections:
          - file: book/kapur-best-harvest
          - file: book/kapur-crowding
      - file: book/wang-wang
      - file: book/li-li
      - file: book/wu-chen
        sections:
          - file: book/wu-chen-optimal
      - file: book/cai-li-song
        sections:
          - file: book/cai-li-song-optimal
      - file: book/compared
      - file: book/open-problems
      - file: book/bench
      - file: book/your-own-model
  - caption: Reference
    chapters:
      - file: book/lecturers
      - file: book/corrections
      - file: book/library
      - file: book/notation
      - file: book/glossary
      - file: book/bibliography
