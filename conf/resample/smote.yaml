# Add synthetic rows to the smaller class of each training fold.
name: smote
