title: "Our test of the theory: the four themes without revenge"
about: >-
  Do humiliation, injustice, loneliness and sadism, as scan measures them, tell revenge stories from
  other stories? It needs one labelled table, given as dataset.path. A classifier learns either
  direction, so see with "stats features=dimensions" whether a theme is higher or lower in revenge.
overrides: [dataset=custom, keyword=drop, model=logistic, features=dimensions]
rows:
  - label: Humiliation
    overrides: ["features.omit=[score,intent,revenge,injustice,loneliness,sadism]"]
  - label: Injustice
    overrides: ["features.omit=[score,intent,revenge,humiliation,loneliness,sadism]"]
  - label: Loneliness
    overrides: ["features.omit=[score,intent,revenge,humiliation,injustice,sadism]"]
  - label: Sadism
    overrides: ["features.omit=[score,intent,revenge,humiliation,injustice,loneliness]"]
  - label: The four together
    overrides: ["features.omit=[score,intent,revenge]"]
  - label: The score of revenge alone
    overrides: ["features.omit=[intent,revenge,humiliation,injustice,loneliness,sadism]"]
  - label: All seven
    overrides: ["features.omit=[]"]
