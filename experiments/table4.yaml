title: "Table 4: Django and the Joker"
about: >-
  The two characters' speech, MinMax-scaled against the controls. You must supply the screenplays,
  as django.txt and joker.txt in the folder "screenplays" of data_dir. The paper gives one
  Humiliated row, which stands here beside both lists of that name.
paper_controls: true
characters:
  - label: Django
    screenplay: django
    speaker: DJANGO
    paper:
      revenge_adj_max: 0.56
      revenge_verb_max: 0.57
      revenge_noun_max: 0.41
      unjust_adj_avg: 0.40
      immoral_adj_avg: 0.54
      lonely_adj_avg: 0.56
      humiliate_verb_max: 0.59
      unfair_adj_avg: 0.35
      humiliated_verb_avg: 0.52
      humiliated_adj_avg: 0.52
  - label: Joker
    screenplay: joker
    speaker: JOKER
    paper:
      revenge_adj_max: 0.34
      revenge_verb_max: 0.35
      revenge_noun_max: 0.37
      unjust_adj_avg: 0.18
      immoral_adj_avg: 0.28
      lonely_adj_avg: 0.49
      humiliate_verb_max: 0.40
      unfair_adj_avg: 0.37
      humiliated_verb_avg: 0.42
      humiliated_adj_avg: 0.42
