title: "Our control: length taken away"
about: >-
  The paper's corpora and scores with the keyword removed: as they are, against controls matched
  by length, and with every text cut to its first 200 words.
overrides: [dataset=balanced, features=paper, keyword=drop, model=logistic]
paper_controls: true
rows:
  - {label: As they are}
  - {label: Controls matched by length, overrides: [dataset.match_length=true]}
  - {label: Cut to 200 words, overrides: [dataset.cut_words=200]}
  - {label: "Cut to 200 words, tf-idf", overrides: [dataset.cut_words=200, features=tfidf]}
