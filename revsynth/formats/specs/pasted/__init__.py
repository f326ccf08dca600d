"""Lists, tables and matrices that have no format of their own, as people paste them."""
