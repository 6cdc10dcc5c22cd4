"""A smaller formula with the same count, and the steps of mice+ that prove it."""
