"""Problems in every form: truth tables, expressions, matrices and Python objects."""
