/* What a long search has met, and with how many steps left. A later entry may push an earlier out,
 * and without memory nothing is remembered. A match is always exact. */
#pragma once

#include "canonical.h"

typedef struct rs_revisits rs_revisits;

/* Whether it was met with as many steps left, or more. If not, it is noted now.
 * Both allocate `*memory` on first use, and the caller frees it. */
bool rs_is_map_revisited(rs_revisits **memory, const rs_tableau *map, int budget);
/* This one knows a Clifford by its class, and overwrites the brood. */
bool rs_is_class_revisited(rs_revisits **memory, const rs_shape *shape, rs_colouring *colour,
                           rs_brood *brood, const rs_tableau *clifford, int budget);
