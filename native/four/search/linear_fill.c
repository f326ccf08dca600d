/* A shortest path through one copy of the affine group for each link of the chain.
 *
 * In frame M of layer i, the wires hold M . chain[i - 1] ... chain[0]. A linear gate changes the
 * frame. The next link can be crossed in any frame that turns it into a real gate. */
#include "linear_fill.h"

#include <stdlib.h>
#include <string.h>

/* An affine map as its values at 0, 1, 2, 4 and 8. */
typedef uint32_t frame;
#define FRAME_CODES (UINT32_C(1) << 20)
#define FRAME_LOW_BITS 0x11111u
#define IDENTITY_FRAME 0x84210u
#define AFFINE_MAPS 322560
#define UNREACHED 255

typedef struct {
  unsigned direction, moved_count, moved[4];
} link;

typedef struct {
  rs_gate linear[16];
  unsigned linear_count;
  bool is_gate[16][16]; /* by controls and target bit */
  frame queue[AFFINE_MAPS], entries[2][AFFINE_MAPS];
  size_t entry_count[2], reached;
  uint8_t distances[][FRAME_CODES];
} filler;

static frame apply_linear(frame m, rs_gate gate) {
  frame fires = gate.controls ? m >> __builtin_ctz(gate.controls) & FRAME_LOW_BITS : FRAME_LOW_BITS;
  return m ^ fires << gate.target;
}

static unsigned frame_at(frame m, unsigned x) {
  unsigned value = m & 15;
  for (unsigned bit = 0; bit < 4; bit++) value ^= -(x >> bit & 1) & (m >> (4 + 4 * bit) ^ m) & 15;
  return value;
}

static link link_of(rs_perm f) {
  link made = {0};
  for (unsigned x = 0; x < 16 && made.moved_count < 4; x++)
    if (rs_apply(f, x) != x) {
      made.direction = rs_apply(f, x) ^ x;
      made.moved[made.moved_count++] = x;
    }
  return made;
}

static bool is_real_gate(const filler *job, const link *next, frame m, rs_gate *gate) {
  unsigned target_bit = frame_at(m, next->direction) ^ (m & 15), controls = 15;
  if (!target_bit || target_bit & (target_bit - 1)) return false;
  for (unsigned i = 0; i < next->moved_count; i++) controls &= frame_at(m, next->moved[i]);
  *gate = (rs_gate){(uint8_t)controls, (uint8_t)__builtin_ctz(target_bit)};
  return job->is_gate[controls][target_bit] &&
         next->moved_count << __builtin_popcount(controls) == 16;
}

/* Breadth-first from entries that arrive in order of distance; lists the next layer's entries in
 * the same order. `arrivals` holds the entries' distances. */
static void explore(filler *job, size_t layer, const link *next, unsigned farthest) {
  uint8_t *distance = job->distances[layer + 1];
  const uint8_t *arrivals = job->distances[layer];
  const frame *entry = job->entries[layer % 2], *last_entry = entry + job->entry_count[layer % 2];
  size_t head = 0, tail = 0, exits = 0;
  memset(distance, UNREACHED, FRAME_CODES);
  for (unsigned now = 0; now <= farthest && (head < tail || entry < last_entry); now++) {
    for (; entry < last_entry && arrivals[*entry] == now; entry++)
      if (distance[*entry] == UNREACHED) distance[job->queue[tail++] = *entry] = (uint8_t)now;
    for (size_t end = tail; head < end; head++) {
      frame m = job->queue[head];
      rs_gate gate;
      if (next && is_real_gate(job, next, m, &gate)) job->entries[(layer + 1) % 2][exits++] = m;
      for (unsigned i = 0; i < job->linear_count && now < farthest && tail < AFFINE_MAPS; i++) {
        frame moved = apply_linear(m, job->linear[i]);
        if (distance[moved] == UNREACHED) distance[job->queue[tail++] = moved] = (uint8_t)(now + 1);
      }
    }
  }
  job->entry_count[(layer + 1) % 2] = exits;
  job->reached = tail;
}

/* The nearest frame of the last layer in which `f` matches a pattern, or 0. */
static frame nearest_match(const filler *job, rs_perm f, const rs_pattern *patterns, size_t count) {
  for (const frame *m = job->queue; m < job->queue + job->reached; m++) {
    rs_perm framed = (*m & 15) * RS_LOW_BITS;
    for (unsigned bit = 0; bit < 4; bit++)
      framed ^= (f >> bit & RS_LOW_BITS) * ((*m >> (4 + 4 * bit) ^ *m) & 15);
    for (size_t i = 0; i < count; i++)
      if ((framed & patterns[i].mask) == patterns[i].value) return *m;
  }
  return 0;
}

static void trace_back(const filler *job, const link *links, size_t count, frame m,
                       rs_filled *filled) {
  int at = filled->length = job->distances[count + 1][m] + (int)count;
  for (size_t layer = count; at > 0;) {
    const uint8_t *distance = job->distances[layer + 1];
    rs_gate *gate = &filled->gates[--at];
    if (layer && job->distances[layer][m] == distance[m] &&
        is_real_gate(job, &links[layer - 1], m, gate)) {
      layer--;
      continue;
    }
    const rs_gate *step = job->linear;
    while (distance[apply_linear(m, *step)] != distance[m] - 1) step++;
    m = apply_linear(m, *gate = *step);
  }
}

rs_status rs_fill_linear(const rs_gate *gates, size_t gate_count, const rs_perm *chain,
                         size_t count, const rs_pattern *patterns, size_t pattern_count,
                         int at_most, rs_control *control, rs_filled *filled) {
  int farthest = RS_MIN(at_most, UNREACHED - 1) - (int)count;
  filled->length = -1;
  if (count > RS_MAX_CHAIN) return RS_BAD_MODEL;
  if (farthest < 0) return RS_OK;
  filler *job = calloc(1, sizeof *job + (count + 2) * FRAME_CODES);
  if (!job) return RS_NO_MEMORY;
  for (size_t i = 0; i < gate_count; i++) {
    job->is_gate[gates[i].controls][1u << gates[i].target] = true;
    if (__builtin_popcount(gates[i].controls) < 2) job->linear[job->linear_count++] = gates[i];
  }
  job->entries[0][job->entry_count[0]++] = IDENTITY_FRAME;
  link links[RS_MAX_CHAIN];
  rs_status status = RS_OK;
  for (size_t layer = 0; layer <= count && !(status = rs_check(control, 0)); layer++) {
    if (layer < count) links[layer] = link_of(chain[layer]);
    explore(job, layer, layer < count ? &links[layer] : NULL, (unsigned)farthest);
  }
  rs_perm product = RS_IDENTITY;
  for (size_t i = 0; i < count; i++) product = rs_compose(chain[i], product);
  frame last = status ? 0 : nearest_match(job, product, patterns, pattern_count);
  if (last) trace_back(job, links, count, last, filled);
  free(job);
  return status;
}
