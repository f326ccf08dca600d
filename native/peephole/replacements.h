/* The exact check of each replacement. */
#pragma once

#include "ops.h"

/* False if they differ on some input, or have too many inputs to tell. `truth_tables` is scratch,
 * with a word for each wire. */
bool rs_do_the_same(const rs_op *old, size_t old_count, const rs_op *fresh, size_t fresh_count,
                    uint64_t *truth_tables);
