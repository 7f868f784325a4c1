title: "Our control: texts of the same register"
about: >-
  One labelled table, given as dataset.path, whose positives and controls come from the same kind
  of source. The keyword is removed, and every feature set meets the same folds.
overrides: [dataset=custom, keyword=drop, model=logistic]
rows:
  - {label: Length, overrides: [features=length]}
  - {label: Dictionary counts, overrides: [features=counts]}
  - {label: DDR, overrides: [features=ddr]}
  - {label: The paper's ten scores, overrides: [features=paper]}
  - {label: All theme scores, overrides: [features=both]}
  - {label: tf-idf, overrides: [features=tfidf]}
  - {label: best, overrides: [features=best]}
  - {label: sense, overrides: [features=sense]}
