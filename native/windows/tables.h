/* What every search of windows reads, and none writes. */
#pragma once

#include "cosets.h"
#include "locals.h"
#include "windows.h"

struct rs_window_tables {
  rs_isa isa;
  rs_locals locals;
  rs_double_cosets cosets;
};
