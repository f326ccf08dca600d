#pragma once

#include "clifford/shape.h"
#include "output/output.h"

/* Appends the floor of every flag, or else of every pattern: see clifford/flags.h and pivots.h. */
rs_status rs_write_graph_floors(rs_output *output, const rs_shape *shape, bool linear);
