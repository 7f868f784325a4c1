title: "Choosing ten of the 22 scores"
about: >-
  Every theme score, vengeful texts against up to 4,829 bloggers, ranked by its Bayes factor. The
  paper names its ten and gives no rule. We take the stronger score of each list, and of those the
  first ten. The tables below use the paper's ten, because a choice made on all the texts would
  flatter them.
overrides: [dataset=imbalanced, dataset.max_controls=4829, features=both]
paper_controls: true
ranks_scores: true
