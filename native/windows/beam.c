/* A beam search over steps. It goes by the rotations that are left, by how far each is from lying
 * on one wire, and by the exact distance to the block's Clifford, which also prunes it. */
#include <stdlib.h>
#include <string.h>

#include "block.h"
#include "run/random.h"

#define N RS_WINDOW_WIRES
#define INLINE static inline __attribute__((always_inline))
#define SEEN_SLOTS 4096
#define SCORES 128 /* above the best; worse candidates are dropped */

/* What a score counts. These were tuned on routed arithmetic, and the optimum is flat. */
enum { PER_ROTATION = 14, PER_GATHERING = 4, PER_READY_GATHERING = 4, PER_DISTANCE = 8, NOISE = 6 };

typedef struct {
  rs_axes axes;
  uint64_t left, ready; /* the rotations to come, and those that wait for no other */
  uint16_t coset;
} node;

typedef struct {
  uint16_t parent;
  uint8_t step;
} move;

typedef struct {
  uint64_t left, ready;
  uint32_t hash;
  int32_t score, next_alike;
  move made_by;
} candidate;

struct rs_beam {
  unsigned width;
  uint64_t earlier[RS_BLOCK_ROTATIONS], later[RS_BLOCK_ROTATIONS]; /* that anticommute */
  uint32_t seen[SEEN_SLOTS];
  node *now, *next;
  candidate *candidates;
  move *moves; /* `width` for each depth */
};

rs_beam *rs_beam_new(unsigned width) {
  size_t each =
      2 * sizeof(node) + RS_WINDOW_STEPS * sizeof(candidate) + (RS_BLOCK_STEPS + 1) * sizeof(move);
  rs_beam *beam = malloc(sizeof *beam + width * each);
  if (!beam) return NULL;
  beam->width = width;
  beam->now = (node *)(beam + 1), beam->next = beam->now + width;
  beam->candidates = (candidate *)(beam->next + width);
  beam->moves = (move *)(beam->candidates + width * RS_WINDOW_STEPS);
  return beam;
}

/* Where a search stands: `names` holds the block's own Pauli for each of the coset's names. */
typedef struct {
  uint16_t coset;
  rs_axes names;
} position;

static const position AT_IDENTITY = {0, {{{1, 2, 3}, {1, 2, 3}, {1, 2, 3}, {1, 2, 3}}}};

static void advance(const rs_double_cosets *cosets, position *at, unsigned step) {
  rs_rename_axes(&at->names, cosets->renaming[at->coset][step]);
  at->coset = cosets->next[at->coset][step];
}

static unsigned name_of(const position *at, unsigned wire, unsigned pauli) {
  const uint64_t *names = at->names.opposed[wire];
  return names[0] == (pauli & RS_LETTER) ? 0 : names[1] == (pauli & RS_LETTER) ? 1 : 2;
}

static unsigned step_for(const position *at, rs_op op) {
  static const uint8_t PAIR[N][N] = {{0, 0, 3, 5}, {0, 0, 1, 4}, {3, 1, 0, 2}, {5, 4, 2, 0}};
  unsigned p = name_of(at, op.a, op.p), q = name_of(at, op.b, op.q);
  return 9 * PAIR[op.a][op.b] + (op.a < op.b ? 3 * p + q : 3 * q + p);
}

/* Walks the block backwards, so that undoing its Clifford from there leads to the identity. */
static position start_of(const rs_double_cosets *cosets, const rs_block *block, node *root) {
  position at = AT_IDENTITY;
  *root = (node){0};
  for (const rs_op *op = block->ops + block->count; op-- > block->ops;) {
    if (op->kind == RS_STEP) {
      unsigned step = step_for(&at, *op);
      rs_conjugate_axes(&root->axes, rs_window_step(step));
      rs_rename_axes(&root->axes, cosets->renaming[at.coset][step]);
      advance(cosets, &at, step);
      continue;
    }
    uint64_t bit = root->left + 1; /* The last rotation has the lowest. */
    for (unsigned k = 0; k < 3; k++)
      if (k != name_of(&at, op->a, op->p)) root->axes.opposed[op->a][k] |= bit;
    root->left |= bit;
  }
  root->coset = at.coset;
  return at;
}

unsigned rs_block_distance(const rs_window_tables *tables, const rs_block *block, rs_shape shape) {
  node root;
  return tables->cosets.distance[shape][start_of(&tables->cosets, block, &root).coset];
}

static void order_rotations(rs_beam *beam, node *root) {
  for (uint64_t rest = root->left; rest; rest &= rest - 1) {
    unsigned i = (unsigned)__builtin_ctzll(rest);
    uint64_t opposed = 0, below = (1ull << i) - 1;
    for (unsigned wire = 0; wire < N; wire++) {
      const uint64_t *own = root->axes.opposed[wire];
      opposed ^= (own[0] >> i & 1 ? own[1] : 0) ^ (own[1] >> i & 1 ? own[0] : 0);
    }
    beam->later[i] = opposed & below, beam->earlier[i] = opposed & ~below;
    if (!beam->earlier[i]) root->ready |= 1ull << i;
  }
}

/* `on[w]` holds the rotations whose axes touch wire w. */
INLINE void take_rotations(const rs_beam *beam, const uint64_t on[N], uint64_t *left,
                           uint64_t *ready) {
  uint64_t spread = (on[0] & on[1]) | (on[2] & on[3]) | ((on[0] | on[1]) & (on[2] | on[3]));
  for (uint64_t done; (done = *ready & ~spread);) {
    uint64_t freed = 0;
    *left ^= done, *ready ^= done;
    for (; done; done &= done - 1) freed |= beam->later[__builtin_ctzll(done)];
    for (; freed; freed &= freed - 1)
      if (!(beam->earlier[__builtin_ctzll(freed)] & *left)) *ready |= freed & -freed;
  }
}

/* The steps that it takes to gather each of these axes on one wire: one for each further wire that
 * it touches, and two for each that it has to cross. */
INLINE int gathering(rs_shape shape, const uint64_t on[N], uint64_t among) {
  uint64_t a = on[0] & among, b = on[1] & among, c = on[2] & among, d = on[3] & among;
  uint64_t crossing = 0, crossing_again = 0;
  if (shape == RS_PATH || shape == RS_LINE) crossing = a & ~b & (c | d);
  if (shape == RS_LINE) crossing_again = d & ~c & (a | b);
  if (shape == RS_STAR) crossing = ~b & ((a & (c | d)) | (c & d));
  if (shape == RS_PAW) crossing = a & ~b & (c | d);
  if (shape == RS_RING) crossing = (a & c & ~(b | d)) | (b & d & ~(a | c));
  if (shape == RS_DIAMOND) crossing = a & d & ~(b | c);
  return __builtin_popcountll(a) + __builtin_popcountll(b) + __builtin_popcountll(c) +
         __builtin_popcountll(d) - __builtin_popcountll(among) +
         2 * (__builtin_popcountll(crossing) + __builtin_popcountll(crossing_again));
}

typedef struct {
  const rs_double_cosets *cosets;
  rs_beam *beam;
  uint64_t *chance;
  int most;
  unsigned depth, count, candidates;
  int least_score;
  /* The best end so far: the move after which no rotation is left, and at which depth. */
  int end_depth;
  move end;
} search;

INLINE void expand_pair(search *s, rs_shape shape, unsigned parent, const uint64_t before[N],
                        unsigned pair, unsigned a, unsigned b) {
  if (!(rs_shape_pairs[shape] >> pair & 1)) return;
  const node *from = &s->beam->now[parent];
  const uint16_t *next = s->cosets->next[from->coset] + 9 * pair;
  const uint64_t *of_a = from->axes.opposed[a], *of_b = from->axes.opposed[b];
  uint64_t on[N] = {before[0], before[1], before[2], before[3]}, noise = next_random(s->chance);
#pragma GCC unroll 9
  for (unsigned k = 0; k < 9; k++) {
    unsigned p = k / 3, q = k % 3;
    int distance = s->cosets->distance[shape][next[k]];
    if ((int)s->depth + 1 + distance > s->most) continue;
    on[a] = of_a[p] | (of_a[!p] ^ of_b[q]), on[b] = of_b[q] | (of_b[!q] ^ of_a[p]);
    uint64_t left = from->left, ready = from->ready;
    take_rotations(s->beam, on, &left, &ready);
    move made_by = {(uint16_t)parent, (uint8_t)(9 * pair + k)};
    if (!left) {
      s->end = made_by, s->end_depth = (int)s->depth + 1, s->most = (int)s->depth + distance;
      continue;
    }
    int score = PER_ROTATION * __builtin_popcountll(left) +
                PER_GATHERING * gathering(shape, on, left) +
                PER_READY_GATHERING * gathering(shape, on, ready) + PER_DISTANCE * distance +
                (int)((noise >> 7 * k & 127) * NOISE >> 7);
    uint64_t mixed =
        (on[0] & left) + 3 * (on[1] & left) + 11 * (on[2] & left) + 41 * (on[3] & left);
    uint64_t hash = (mixed * 0x9E3779B97F4A7C15 + left * 65537 + next[k]) * 0xD6E8FEB86659FD93;
    s->beam->candidates[s->candidates++] =
        (candidate){left, ready, (uint32_t)(hash >> 32), score, 0, made_by};
    if (score < s->least_score) s->least_score = score;
  }
}

INLINE void touched_wires(const rs_axes *axes, uint64_t on[N]) {
  for (unsigned wire = 0; wire < N; wire++)
    on[wire] = axes->opposed[wire][0] | axes->opposed[wire][1];
}

INLINE void expand_all(search *s, rs_shape shape) {
  for (unsigned parent = 0; parent < s->count; parent++) {
    uint64_t on[N];
    touched_wires(&s->beam->now[parent].axes, on);
    expand_pair(s, shape, parent, on, 0, 0, 1), expand_pair(s, shape, parent, on, 1, 1, 2);
    expand_pair(s, shape, parent, on, 2, 2, 3), expand_pair(s, shape, parent, on, 3, 0, 2);
    expand_pair(s, shape, parent, on, 4, 1, 3), expand_pair(s, shape, parent, on, 5, 0, 3);
  }
}

static void expand_portable(search *s, rs_shape shape) { expand_all(s, shape); }

#if defined(__x86_64__)
/* With a loop of their own for the two commonest shapes. */
__attribute__((target("popcnt,bmi"))) static void expand_popcnt(search *s, rs_shape shape) {
  if (shape == RS_LINE)
    expand_all(s, RS_LINE);
  else if (shape == RS_COMPLETE)
    expand_all(s, RS_COMPLETE);
  else
    expand_all(s, shape);
}
#endif

/* Makes the best candidates that differ into the next level. */
static void keep_best(search *s) {
  rs_beam *beam = s->beam;
  int32_t first[SCORES];
  memset(first, 0xFF, sizeof first);
  for (unsigned at = s->candidates; at--;) {
    int rank = beam->candidates[at].score - s->least_score;
    if (rank < SCORES) beam->candidates[at].next_alike = first[rank], first[rank] = (int32_t)at;
  }
  s->depth++, s->count = 0;
  for (unsigned rank = 0; rank < SCORES && s->count < beam->width; rank++)
    for (int32_t at = first[rank]; at >= 0 && s->count < beam->width;
         at = beam->candidates[at].next_alike) {
      const candidate *chosen = &beam->candidates[at];
      uint32_t *seen = &beam->seen[chosen->hash >> 20];
      if (*seen == chosen->hash) continue;
      *seen = chosen->hash;
      const node *from = &beam->now[chosen->made_by.parent];
      unsigned step = chosen->made_by.step;
      node *to = &beam->next[s->count];
      *to = (node){from->axes, chosen->left, chosen->ready, s->cosets->next[from->coset][step]};
      __builtin_prefetch(s->cosets->next[to->coset]),
          __builtin_prefetch(s->cosets->renaming[to->coset]);
      rs_conjugate_axes(&to->axes, rs_window_step(step));
      rs_rename_axes(&to->axes, s->cosets->renaming[from->coset][step]);
      beam->moves[s->depth * beam->width + s->count++] = chosen->made_by;
    }
  node *old = beam->now;
  beam->now = beam->next, beam->next = old;
}

static void append_step(const rs_double_cosets *cosets, position *at, unsigned step,
                        rs_path *path) {
  rs_controlled_pauli own = rs_window_step(step);
  own.p = (uint8_t)at->names.opposed[own.a][own.p - 1];
  own.q = (uint8_t)at->names.opposed[own.b][own.q - 1];
  path->steps[path->count++] = own;
  advance(cosets, at, step);
}

/* Past the last rotation, any shortest way to the identity will do. */
static void write_path(const search *s, rs_shape shape, position at, rs_path *path) {
  uint8_t steps[RS_BLOCK_STEPS];
  move last = s->end;
  for (int depth = s->end_depth; depth--;) {
    steps[depth] = last.step;
    if (depth) last = s->beam->moves[(unsigned)depth * s->beam->width + last.parent];
  }
  path->count = 0;
  for (int depth = 0; depth < s->end_depth; depth++)
    append_step(s->cosets, &at, steps[depth], path);
  const uint8_t *distance = s->cosets->distance[shape];
  while (at.coset) {
    unsigned step = random_below(s->chance, RS_WINDOW_STEPS);
    if (rs_shape_pairs[shape] >> step / 9 & 1 &&
        distance[s->cosets->next[at.coset][step]] < distance[at.coset])
      append_step(s->cosets, &at, step, path);
  }
}

bool rs_search_block(const rs_window_tables *tables, rs_beam *beam, const rs_block *block,
                     rs_shape shape, unsigned most, uint64_t *chance, rs_path *path) {
  search s = {&tables->cosets, beam, chance, (int)most, .count = 1, .end_depth = -1};
  node *root = beam->now;
  position start = start_of(s.cosets, block, root);
  if (s.cosets->distance[shape][root->coset] > most) return false;
  uint64_t on[N];
  order_rotations(beam, root);
  touched_wires(&root->axes, on);
  take_rotations(beam, on, &root->left, &root->ready);
  if (!root->left) s.end_depth = 0, s.count = 0;
  memset(beam->seen, 0, sizeof beam->seen);
  while (s.count) {
    s.candidates = 0, s.least_score = INT32_MAX;
    RS_FOR_ISA(tables->isa, expand_popcnt, expand_popcnt, expand_portable, expand_portable)(&s,
                                                                                            shape);
    keep_best(&s);
  }
  if (s.end_depth >= 0) write_path(&s, shape, start, path);
  return s.end_depth >= 0;
}
