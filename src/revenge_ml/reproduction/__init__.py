"""Run the studies in ``experiments/``, and set their figures beside the paper's."""
