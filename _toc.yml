format: jb-book
root: book/welcome
chapters:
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
  - file: book/your-own-model
  - file: book/bibliography
