# The paper's word2vec vectors (1.7 GB): give vectors.path or allow the download.
name: google_news
download: false
