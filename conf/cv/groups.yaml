# Cross-validation that holds out whole groups, such as forums, by the values of a column.
name: groups
column: null
