/* Turns a chain of Toffoli-like maps into real gates, with the fewest NOTs and CNOTs between. */
#pragma once

#include "partial.h"

#define RS_MAX_CHAIN 16
#define RS_MAX_FILLED 256

typedef struct {
  uint8_t controls; /* a bit for each wire */
  uint8_t target;
} rs_gate;

typedef struct {
  int length; /* -1 if the gates cannot do it in `at_most` */
  rs_gate gates[RS_MAX_FILLED];
} rs_filled;

/* The shortest circuit of `gates` that computes A . chain[count - 1] ... chain[0], for any affine A
 * that makes it match a pattern. Each link of the chain is an affine conjugate of a TOF or TOF4,
 * and becomes one such gate. */
rs_status rs_fill_linear(const rs_gate *gates, size_t gate_count, const rs_perm *chain,
                         size_t count, const rs_pattern *patterns, size_t pattern_count,
                         int at_most, rs_control *control, rs_filled *filled);
