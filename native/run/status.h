#pragma once

typedef enum {
  RS_OK,
  RS_CANCELLED,
  RS_TIMED_OUT,
  RS_OVER_BUDGET,
  RS_NO_MEMORY,
  RS_NO_ADDRESSES, /* for a mapping */
  RS_SYSTEM_ERROR, /* errno says which */
  RS_BAD_MODEL,
  RS_FOREIGN,
  RS_WRONG_VERSION,
  RS_TRUNCATED,
  RS_DAMAGED,
  RS_OTHER_INVARIANTS, /* see table/known.h */
} rs_status;
