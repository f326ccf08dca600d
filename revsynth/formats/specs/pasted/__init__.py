"""Lists, tables and matrices that have no format of their own. Five rules read them all.

1. Unwrap. Markup, comments, titles, a declaration and a harmless call come off. Code that could
   change the content is refused, never run. (`markup`, `wrapping`)
2. Cut into cells, at the brackets or at the delimiter that yields most values. (`cells`)
3. Text is the list f(0), f(1), ... unless it shows what a list would not: a sign between input and
   output, names, a square of bits, or cells that count 0, 1, 2, ... and so are inputs or labels.
   The first layout to find its evidence owns the text, and a slip in it is an error. (`layouts`)
4. Where two readings remain, the customary one is taken. If neither is, or the text is another
   notation, it is refused with the way to write it. (`lookalikes`, `digits`)
5. Whatever was skipped or chosen is said in a remark.
"""
