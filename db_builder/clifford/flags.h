#pragma once

#include "clifford/shape.h"
#include "output/output.h"

/* Appends the floor of every flag; see clifford/floors.h. */
rs_status rs_write_flag_floors(rs_output *output, const rs_shape *shape);
