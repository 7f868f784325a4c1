# Every key is described in docs/configuration.md.
defaults:
  - _self_
  - dataset: balanced
  - features: both
  - keyword: keep
  - model: logistic
  - resample: none
  - tune: optuna
  - cv: kfold
  - vectors: glove
  - override hydra/job_logging: none
  - override hydra/hydra_logging: none

data_dir: ${oc.env:REVENGE_ML_DATA,null}
lexicons: null # a file or folder of word lists; null: the eleven that ship
tagger: null # a spaCy package or path, or plain; null: en_core_web_sm
identity_check: 40 # texts to rewrite for each of religion, ethnicity and gender; 0: none
seed: 0
workers: null # null: one for each core, eight at most
experiment_name: ${oc.env:MLFLOW_EXPERIMENT_NAME,revenge-ml}

# Keys that every choice in a group shares, so that a sweep over the group can set them.
dataset:
  positives: null
  controls: null
  path: null
  labels: null
  max_controls: null
  match_length: false
  cut_words: null
  shuffle_labels: false
  min_words: 100
  merge_authors: true
  quotes: keep
  repair: false
  text_column: null
  id_column: null
  author_column: null
  label_column: null
  positive_label: null
  encoding: null
  delimiter: null
  sheet: null
  speaker: null
  not_speaker: null
  gender: null
  min_age: null
  max_age: null

features:
  top_k: 100
  omit: []
  min_bayes_factor: null

model:
  class_weight: null

tune:
  trials: 15
  folds: 3
  storage: ${oc.env:REVENGE_ML_STUDIES,null} # a database URI; null: in memory

cv:
  folds: 10
  repeats: 1
  test_share: 0.2
  permutations: 0

vectors:
  path: null

hydra:
  job:
    name: revenge-ml
    chdir: false
  # Microseconds keep runs that start together out of each other's folder.
  run:
    dir: outputs/${now:%Y-%m-%d}/${now:%H-%M-%S-%f}
  sweep:
    dir: multirun/${now:%Y-%m-%d}/${now:%H-%M-%S-%f}
  help:
    template: |
      Run one experiment, or with -m a sweep over comma-separated values.

        python -m revenge_ml [-m] KEY=VALUE ...
        python -m revenge_ml -m dataset=shooters model=adaboost,lda

      Other commands: revenge-ml --help

      == Groups (GROUP=VALUE) ==
      $APP_CONFIG_GROUPS
      == Keys (a.b=VALUE) ==
      $CONFIG
