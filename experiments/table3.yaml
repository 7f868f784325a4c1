title: "Table 3: three groups of perpetrators"
about: >-
  Each group against up to 4,829 bloggers, with the classifier that the paper found best. You must
  supply these corpora. The paper's shooter row is quoted as printed, but its counts (56 found, 27
  missed) sum to 83, not 17, and are those of Analysis 2's gradient boosting.
overrides: [dataset.max_controls=4829, features=paper]
paper_controls: true
rows:
  - label: rw, random forest
    overrides: [dataset=rw, model=random_forest]
    paper: {precision: 0.05, recall: 0.36}
  - label: islamist, AdaBoost
    overrides: [dataset=islamist, model=adaboost]
    paper: {precision: 0.40, recall: 0.18}
  - label: shooters, AdaBoost
    overrides: [dataset=shooters, model=adaboost]
    paper: {precision: 0.49, recall: 0.60}
