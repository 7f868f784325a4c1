title: "Table 2: without the keyword"
about: >-
  Analysis 1 with "revenge" and its forms removed from every text, and with revenge_adj alone of
  the three revenge lists.
overrides:
  - dataset=balanced
  - features=paper
  - features.omit=[revenge_verb_max,revenge_noun_max]
  - keyword=drop
  - tune=none
paper_controls: true
rows:
  - label: Boosting
    overrides: [model=gradient_boosting]
    paper: {precision: 0.57, recall: 0.67, auc: 0.70}
  - label: Random forest
    overrides: [model=random_forest, cv=holdout]
    paper: {precision: 0.73, recall: 0.84, auc: 0.85}
  - label: Linear discriminant
    overrides: [model=lda, cv=holdout]
    paper: {precision: 0.80, recall: 0.92, auc: 0.97}
  - label: k-NN
    overrides: [model=knn, tune=optuna, model.class_weight=1]
    paper: {precision: 0.76, recall: 0.76, auc: 0.76}
