# Logistic regression. A null value is tuned, or takes its default under tune=none.
name: logistic
C: null
