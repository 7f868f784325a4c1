# BibTeX fields of what a methods paragraph can cite. Authors are "Family, Initials".
revenge-ml:
  type: misc
  author: ["{The revenge-ml contributors}"]
  title: "revenge-ml: An experiment platform for measuring themes of revenge in text"
  howpublished: Computer software
  year: 2026
neuman:
  type: misc
  author: ["Neuman, Y.", "Erez, E. S.", "Tschantret, J.", "Weiss, H."]
  title: "Themes of revenge: Automatic identification of vengeful content in textual data"
  howpublished: "arXiv:2205.01731"
  year: 2022
spacy:
  type: misc
  author: ["Honnibal, M.", "Montani, I.", "Van Landeghem, S.", "Boyd, A."]
  title: "spaCy: Industrial-strength natural language processing in Python"
  howpublished: "doi:10.5281/zenodo.1212303"
  year: 2020
glove:
  type: inproceedings
  author: ["Pennington, J.", "Socher, R.", "Manning, C. D."]
  title: "GloVe: Global vectors for word representation"
  booktitle: Proceedings of EMNLP
  pages: 1532-1543
  year: 2014
word2vec:
  type: misc
  author: ["Mikolov, T.", "Chen, K.", "Corrado, G.", "Dean, J."]
  title: Efficient estimation of word representations in vector space
  howpublished: "arXiv:1301.3781"
  year: 2013
encoder:
  type: inproceedings
  author: ["Reimers, N.", "Gurevych, I."]
  title: "Sentence-BERT: Sentence embeddings using Siamese BERT-networks"
  booktitle: Proceedings of EMNLP-IJCNLP
  pages: 3982-3992
  year: 2019
lora:
  type: inproceedings
  author: ["Hu, E. J.", "Shen, Y.", "Wallis, P.", others]
  title: "LoRA: Low-rank adaptation of large language models"
  booktitle: International Conference on Learning Representations
  year: 2022
scikit-learn:
  type: article
  author: ["Pedregosa, F.", "Varoquaux, G.", "Gramfort, A.", others]
  title: "Scikit-learn: Machine learning in Python"
  journal: Journal of Machine Learning Research
  volume: 12
  pages: 2825-2830
  year: 2011
lightgbm:
  type: inproceedings
  author: ["Ke, G.", "Meng, Q.", "Finley, T.", others]
  title: "LightGBM: A highly efficient gradient boosting decision tree"
  booktitle: Advances in Neural Information Processing Systems
  volume: 30
  year: 2017
licht:
  type: inproceedings
  author: ["Licht, H.", "Sarkar, R.", "Wu, P. Y.", "Goel, P.", "Stoehr, N.", "Ash, E.", "Hoyle, A. M."]
  title: Measuring scalar constructs in social science with LLMs
  booktitle: Proceedings of EMNLP
  year: 2025
imbalanced-learn:
  type: article
  author: ["Lemaître, G.", "Nogueira, F.", "Aridas, C. K."]
  title: "Imbalanced-learn: A Python toolbox to tackle the curse of imbalanced datasets in machine learning"
  journal: Journal of Machine Learning Research
  volume: 18
  pages: 1-5
  year: 2017
optuna:
  type: inproceedings
  author: ["Akiba, T.", "Sano, S.", "Yanase, T.", "Ohta, T.", "Koyama, M."]
  title: "Optuna: A next-generation hyperparameter optimization framework"
  booktitle: Proceedings of KDD
  pages: 2623-2631
  year: 2019
dsl:
  type: misc
  author: ["Egami, N.", "Hinck, M.", "Stewart, B. M.", "Wei, H."]
  title: "dsl: Design-based supervised learning"
  howpublished: R package
  year: 2023
rounds:
  type: inproceedings
  author: ["Farquhar, S.", "Gal, Y.", "Rainforth, T."]
  title: "On statistical bias in active learning: How and when to fix it"
  booktitle: International Conference on Learning Representations
  year: 2021
cohen:
  type: article
  author: ["Cohen, J."]
  title: A coefficient of agreement for nominal scales
  journal: Educational and Psychological Measurement
  volume: 20
  pages: 37-46
  year: 1960
krippendorff:
  type: article
  author: ["Krippendorff, K."]
  title: "Reliability in content analysis: Some common misconceptions and recommendations"
  journal: Human Communication Research
  volume: 30
  pages: 411-433
  year: 2004
wilson:
  type: article
  author: ["Wilson, E. B."]
  title: Probable inference, the law of succession, and statistical inference
  journal: Journal of the American Statistical Association
  volume: 22
  pages: 209-212
  year: 1927
reforms:
  type: article
  author: ["Kapoor, S.", "Cantrell, E. M.", "Peng, K.", others]
  title: "REFORMS: Consensus-based recommendations for machine-learning-based science"
  journal: Science Advances
  volume: 10
  pages: eadk3452
  year: 2024
