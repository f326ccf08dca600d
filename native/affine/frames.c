#include "frames.h"

rs_fits rs_fitting_forms(const uint32_t span[RS_FORMS], const rs_sbox_pattern *pattern) {
  rs_fits fits = {{0}};
  for (unsigned wire = 0; wire < RS_SBOX_WIRES; wire++)
    for (unsigned form = 0; form < RS_FORMS; form++)
      if (!((span[form] ^ pattern->values.wire[wire]) & pattern->cares.wire[wire]))
        fits.forms[wire] |= UINT64_C(1) << form;
  return fits;
}

/* `dependent` has a bit for each form that the wires chosen so far, and negation, can make. */
static size_t choose(const rs_fits *fits, unsigned open_wires, uint64_t dependent,
                     rs_sbox_frame frame, size_t room, rs_sbox_frame *frames) {
  if (!open_wires) {
    *frames = frame;
    return 1;
  }
  /* The wire with the fewest choices goes first, so that a dead end shows early. */
  unsigned wire = rs_lowest(open_wires);
  for (unsigned rest = open_wires; rest; rest &= rest - 1)
    if (__builtin_popcountll(fits->forms[rs_lowest(rest)] & ~dependent) <
        __builtin_popcountll(fits->forms[wire] & ~dependent))
      wire = rs_lowest(rest);
  size_t count = 0;
  for (uint64_t rest = fits->forms[wire] & ~dependent; rest && count < room; rest &= rest - 1) {
    unsigned form = rs_lowest(rest);
    uint64_t larger = dependent;
    for (uint64_t made = dependent; made; made &= made - 1)
      larger |= UINT64_C(1) << (rs_lowest(made) ^ form);
    count += choose(fits, open_wires ^ 1u << wire, larger, frame | form << RS_FORM_BITS * wire,
                    room - count, frames + count);
  }
  return count;
}

size_t rs_list_frames(const rs_fits *fits, size_t room, rs_sbox_frame *frames) {
  uint64_t constants = 1 | UINT64_C(1) << RS_NEGATED;
  return room ? choose(fits, (1u << RS_SBOX_WIRES) - 1, constants, 0, room, frames) : 0;
}
