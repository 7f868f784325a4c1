title: "Analysis 1: balanced classes (Figure 1 and Table 1)"
about: >-
  The vengeful texts against as many bloggers, with the ten scores that the paper kept and JASP's
  default classifiers. As in the paper, two rows rest on one 20% test set, hence their wide
  intervals.
overrides: [dataset=balanced, features=paper, tune=none]
paper_controls: true
rows:
  - label: Boosting
    overrides: [model=gradient_boosting]
    paper: {precision: 0.70, recall: 0.88, auc: 0.87}
    figure: Figure 1
  - label: Random forest
    overrides: [model=random_forest, cv=holdout]
    paper: {precision: 0.88, recall: 0.88, auc: 0.94}
  - label: Linear discriminant
    overrides: [model=lda, cv=holdout]
    paper: {precision: 0.94, recall: 1.00, auc: 0.97}
  - label: k-NN
    overrides: [model=knn, tune=optuna, model.class_weight=1]
    paper: {precision: 0.61, recall: 0.79, auc: 0.91}
