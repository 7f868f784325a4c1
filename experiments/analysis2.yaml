title: "Analysis 2: a needle in a haystack"
about: The vengeful texts against up to 4,829 bloggers, with tuned class weights and thresholds.
overrides: [dataset=imbalanced, dataset.max_controls=4829, features=paper]
paper_controls: true
rows:
  - label: AdaBoost
    overrides: [model=adaboost]
    paper: {precision: 0.34, recall: 0.70}
  - label: Gradient boosting
    overrides: [model=gradient_boosting]
    paper: {precision: 0.49, recall: 0.67}
