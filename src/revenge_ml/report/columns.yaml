# What the columns of each table mean, for the sheet that a workbook carries.
# A name may be a pattern with *, and the first that fits is used.
texts:
  id: The text's id in the input, or its place there.
  question: The column of the input that this answer came from.
  status: ok, or why the text has no score. The values are listed below. A text without a score may still hold the theme.
  words: The text's length in words.
  author: The author, as the input names them.
  date: The date, as the input writes it.
  judged: 1 if the judge reread the text, and 0 if it did not.
  judge: The served judge's model, a fingerprint of its prompt, and its mark in the exam.
  reader: The edition of the reader that gave the first reading.
  language: The text's language as an ISO 639 code, such as de.
  start: Where the strongest stretch starts, in characters of the input's text, counted from 0.
  end: Where it ends.

statuses:
  ok: The text was scored.
  empty: There is no text, or only a missing answer, a notice of removal or filler.
  only_quoted: The text was nothing but a quotation of someone else's words.
  too_short: It has fewer words than --min-words, or than the model can judge.
  too_long: It is past the limit on length.
  not_english: It is mostly in another language. The multilingual reader may read it.
  unknown_language: It is in a language that no reader knows.
  no_text: It has only numbers or symbols, or is a PDF without a text layer.
  unreadable: The file, line or row is damaged.
  notice: A chat app wrote it, and not a person.
  truncated: The input holds only its start.
  filtered: A filter that you gave, such as on gender, age or speaker, left it out.
  low_coverage: The word vectors know under 20% of its content words.
  passed_over: --quick left it out, or the judge did not get to it.
  judge_refused: The served judge refused to rate it.
  judge_cut_off: The served judge's answer was cut off.
  judge_unreadable: The served judge's answer held no rating.
  judge_failed: The judge's server gave an error.

passages:
  passage: The passage's number within its text, from 1.
  start: Where the passage starts, in characters of the input's text, counted from 0.
  text: The passage as it was scored, after cleaning.

themes:
  "*_avg": >-
    The mean cosine between the text's top words and the word list of this name. It depends on the
    other texts of the input, so compare it only within this table.
  "*_max": >-
    The largest cosine between one of the text's top words and a word of the list of this name.
    Compare it only within this table.

verdicts:
  label: 1 for yes and 0 for no. It is empty if the outcome is unsure or disputed, or the text has changed.
  outcome: yes, no, unsure, or disputed where a yes stands against a no and nobody has settled it.
  chosen: How the text came to be read. It is ranked, search, random or sample; only the last two are fair draws.
  status: ok, or text_changed if the text that was judged is no longer in the input.
  settled_by: The coder who settled a disagreement.
  settling_note: That coder's note.
  "verdict:*": This coder's yes, no or unsure.
  "time:*": When this coder answered, in UTC.
  "note:*": This coder's note.
  "start:*": Where the passage that this coder marked starts, in characters of the input's text, counted from 0.
  "end:*": Where it ends.
  round: The round of the sample in which the text was drawn.
  chance: The chance that it had of being drawn in that round.

reading_order:
  label: The input's own label, 1 for a positive and 0 for a control. The rows are in the order in which review would offer them.

runs:
  dataset_fingerprint: Identifies the texts and labels. Compare only runs that share it.
  rank: The run's place among those that had the same data and were validated alike.
  run_id: The run's id in MLflow.
  name: The run's name. SAMPLE marks the bundled sample, whose figures mean nothing.
  documents: How many documents the run used.
  positives: How many of them were positives.
  auc: The chance that a positive outscores a control. 0.5 is a coin toss.
  average_precision: The mean precision down the ranked list. Chance is the share of positives.
  precision: The share of flagged texts that are positives.
  recall: The share of positives that are flagged.
  f1: The harmonic mean of precision and recall.
  false_positive_rate: The share of controls that are flagged.
  tp: Positives that were flagged.
  fp: Controls that were flagged.
  fn: Positives that were missed.
  tn: Controls that were not flagged.
  permutation_p: How often the whole procedure reached this AUC on shuffled labels.
  "*_low": The lower end of this figure's 95% interval.
  "*_high": The upper end of this figure's 95% interval.
  "tuned.*": A value that tuning chose for the final model.
  "*.*": &setting A setting of the run, under the key that you would type.
  "*_macro": The mean of this figure over positives and controls.
  "*_weighted": The mean of this figure over positives and controls, weighted by their numbers.
  "length_*": This figure for a model that knows only each text's length.
  "swap_*_texts": How many texts were rewritten with other terms of identity of this kind.
  "swap_*_shift": How far those rewritings moved a score, on average or at most.
  "swap_*_flips": The share of those texts whose flag changed.
  "swap_*_gap": The gap between the mean scores of the highest and the lowest group.
  "*": *setting
