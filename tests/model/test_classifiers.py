import numpy as np
import pytest
from scipy.sparse import csr_array
from sklearn.linear_model import LogisticRegression
from sklearn.preprocessing import normalize

from revenge_ml.model.classifiers import fit_classifier


@pytest.mark.filterwarnings("error::sklearn.exceptions.ConvergenceWarning")
@pytest.mark.parametrize("c", [0.1, 50, 1000])
def test_logistic_regression_on_terms_converges_over_the_tuned_range(c):
    draw = np.random.default_rng(0)
    terms = csr_array(normalize(draw.random((1000, 200)) < 0.1))
    labels = (draw.random(1000) < 0.2).astype(int)
    exact = LogisticRegression(C=c, solver="liblinear", tol=1e-10).fit(terms, labels)
    fitted = fit_classifier("logistic", {"class_weight": 1.0, "C": c}, terms, labels, seed=0)
    np.testing.assert_allclose(fitted.margin(terms), exact.decision_function(terms), atol=0.1)
