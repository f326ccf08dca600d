/* The form is the least tableau among those whose qubits are in the order of their colours, and
 * whose inputs have their Paulis in the order of their supports. Both orders belong to the class,
 * and every tie is tried, so all its members reach the same form. On a graph, the qubits come as
 * near to that order as its renamings allow. */
#include "canonical.h"

#include <string.h>

/* What X, Z and Y of an input may become, as indices in that order. */
static const uint8_t LOCAL_GATES[6][3] = {{0, 1, 2}, {1, 0, 2}, {0, 2, 1},
                                          {2, 0, 1}, {1, 2, 0}, {2, 1, 0}};

typedef struct {
  rs_canonizer *canonizer;
  const rs_tableau *tableau;
  uint32_t colours[RS_QUBITS], sorted[RS_QUBITS];
  uint8_t order[RS_QUBITS];
  rs_form best;
} ordering;

static int compare(const rs_tableau *a, const rs_tableau *b) {
  uint64_t left[4], right[4];
  memcpy(left, a, sizeof left);
  memcpy(right, b, sizeof right);
  for (unsigned i = 0; i < 4; i++)
    if (left[i] != right[i]) return left[i] < right[i] ? -1 : 1;
  return 0;
}

static void keep_least(rs_form *best, rs_form form) {
  int order = best->ways ? compare(&form.tableau, &best->tableau) : -1;
  if (order < 0) *best = form;
  if (order == 0) best->ways += form.ways;
}

static rs_rows least(rs_rows a, rs_rows b) { return b ^ ((a ^ b) & (a < b)); }

/* A gate on an output chooses two of its three rows x, z and x + z. This takes the least two. */
static rs_tableau with_least_outputs(rs_rows x, rs_rows z) {
  rs_rows lowest = least(least(x, z), x ^ z), other = x ^ ((x ^ z) & (x == lowest));
  return (rs_tableau){lowest, least(other, other ^ lowest)};
}

/* `columns` has the X bit of each input that the gate acts on. */
static rs_rows after_local(rs_rows rows, int16_t columns, const uint8_t *gate) {
  rs_rows images[3] = {rows & columns, rows >> 1 & columns, (rows ^ rows >> 1) & columns};
  return (rows & (int16_t)~(3 * columns)) | images[gate[0]] | images[gate[1]] << 1;
}

/* For each one-qubit gate, the inputs whose supports it leaves in rising order. */
static void find_local_gates(const rs_tableau *tableau, int16_t allowed[6]) {
  rs_rows x = tableau->x, z = tableau->z;
  rs_rows supports[3] = {x | z, (x | z) >> 1, (x ^ x >> 1) | (z ^ z >> 1)};
  int greater[3][3];
  for (unsigned p = 0; p < 3; p++) {
    unsigned q = (p + 1) % 3;
    int differ = 0, above = 0;
    for (unsigned i = 0; i < RS_QUBITS; i++) {
      above |= supports[p][i] & ~supports[q][i] & ~differ;
      differ |= supports[p][i] ^ supports[q][i];
    }
    greater[p][q] = above;
    greater[q][p] = differ & ~above;
  }
  for (unsigned i = 0; i < 6; i++) {
    const uint8_t *gate = LOCAL_GATES[i];
    allowed[i] = (int16_t)(RS_X_COLUMNS & ~greater[gate[0]][gate[1]] & ~greater[gate[1]][gate[2]]);
  }
}

static unsigned add_tie(rs_form *ties, unsigned count, rs_form form) {
  for (unsigned i = 0; i < count; i++)
    if (rs_same_tableau(&ties[i].tableau, &form.tableau)) {
      ties[i].ways += form.ways;
      return count;
    }
  ties[count] = form;
  return count + 1;
}

/* Inputs with a choice are settled one by one, keeping what is least on those settled so far. */
static rs_form local_form(rs_canonizer *job, rs_tableau tableau) {
  int16_t allowed[6], open = 0, seen = 0, used = (int16_t)((1 << 2 * job->shape->qubits) - 1);
  find_local_gates(&tableau, allowed);
  for (unsigned i = 0; i < 6; i++) {
    open |= seen & allowed[i] & used;
    seen |= allowed[i];
  }
  for (unsigned i = 1; i < 6; i++) {
    tableau.x = after_local(tableau.x, allowed[i] & ~open & used, LOCAL_GATES[i]);
    tableau.z = after_local(tableau.z, allowed[i] & ~open & used, LOCAL_GATES[i]);
  }
  rs_form *ties = job->ties[0], *next = job->ties[1];
  ties[0] = (rs_form){with_least_outputs(tableau.x, tableau.z), 1};
  for (unsigned count = 1; open;) {
    int16_t column = open & -open;
    open ^= column;
    int16_t settled = (int16_t)~(3 * open);
    rs_tableau best = tableau;
    unsigned kept = 0;
    for (unsigned i = 0; i < 6; i++)
      for (unsigned tie = 0; allowed[i] & column && tie < count; tie++) {
        rs_rows x = after_local(ties[tie].tableau.x, column, LOCAL_GATES[i]);
        rs_rows z = after_local(ties[tie].tableau.z, column, LOCAL_GATES[i]);
        rs_tableau part = with_least_outputs(x & settled, z & settled);
        int order = kept ? compare(&part, &best) : -1;
        if (order > 0) continue;
        best = part;
        kept = add_tie(next, order ? 0 : kept, (rs_form){with_least_outputs(x, z), ties[tie].ways});
      }
    rs_form *spare = ties;
    ties = next;
    next = spare;
    count = kept;
  }
  return ties[0];
}

static void try_order(ordering *job) {
  rs_tableau by_output = {{0}, {0}}, renamed = {{0}, {0}};
  for (unsigned i = 0; i < RS_QUBITS; i++) {
    by_output.x[i] = job->tableau->x[job->order[i]];
    by_output.z[i] = job->tableau->z[job->order[i]];
  }
  for (unsigned j = 0; j < RS_QUBITS; j++) {
    renamed.x |= (by_output.x >> 2 * job->order[j] & 3) << 2 * j;
    renamed.z |= (by_output.z >> 2 * job->order[j] & 3) << 2 * j;
  }
  if (job->canonizer->linear) {
    rs_tableau dual = {renamed.z >> 1, renamed.x << 1};
    keep_least(&job->best, (rs_form){renamed, 1});
    keep_least(&job->best, (rs_form){dual, 1});
  } else {
    keep_least(&job->best, local_form(job->canonizer, renamed));
  }
}

static void try_orders(ordering *job, unsigned place, unsigned unplaced) {
  if (!unplaced) try_order(job);
  for (unsigned left = unplaced; left && place < RS_QUBITS; left &= left - 1) {
    unsigned qubit = (unsigned)__builtin_ctz(left);
    if (job->colours[qubit] != job->sorted[place]) continue;
    job->order[place] = (uint8_t)qubit;
    try_orders(job, place + 1, unplaced ^ 1u << qubit);
  }
}

static int compare_colours(const ordering *job, const uint8_t *one, const uint8_t *other) {
  for (unsigned i = 0; i < RS_QUBITS; i++)
    if (job->colours[one[i]] != job->colours[other[i]])
      return job->colours[one[i]] < job->colours[other[i]] ? -1 : 1;
  return 0;
}

static void try_renamings(ordering *job, const rs_shape *shape) {
  unsigned first = 0;
  for (unsigned i = 1; i < shape->renaming_count; i++)
    if (compare_colours(job, shape->renamings[i], shape->renamings[first]) < 0) first = i;
  for (unsigned i = first; i < shape->renaming_count; i++) {
    if (compare_colours(job, shape->renamings[i], shape->renamings[first])) continue;
    memcpy(job->order, shape->renamings[i], sizeof job->order);
    try_order(job);
  }
}

static void try_side(ordering *job, const rs_brood *brood, unsigned child, unsigned side) {
  const rs_shape *shape = job->canonizer->shape;
  unsigned qubits = shape->qubits;
  for (unsigned i = 0; i < qubits; i++) {
    uint32_t colour = job->colours[i] =
        (uint32_t)brood->colours[side][i][child] << 16 | brood->colours[!side][i][child];
    for (unsigned at = 0; at < i; at++) {
      uint32_t other = job->sorted[at];
      job->sorted[at] = RS_MIN(colour, other);
      colour = RS_MAX(colour, other);
    }
    job->sorted[i] = colour;
  }
  if (shape->gaps)
    try_renamings(job, shape);
  else
    try_orders(job, 0, (1u << qubits) - 1);
}

rs_form rs_canonical_form(rs_canonizer *canonizer, const rs_tableau *tableau, const rs_brood *brood,
                          unsigned child) {
  ordering job = {.canonizer = canonizer, .tableau = tableau, .order = {0, 1, 2, 3, 4, 5}};
  try_side(&job, brood, child, 0);
  if (rs_side_sum(brood, 0, child) == rs_side_sum(brood, 1, child)) {
    rs_tableau inverse = rs_inverse_tableau(tableau);
    job.tableau = &inverse;
    try_side(&job, brood, child, 1);
  }
  return job.best;
}

uint64_t rs_symmetry_count(const rs_shape *shape, bool linear) {
  uint64_t count = (linear ? 4u : 2u) * shape->renaming_count;
  for (unsigned i = 0; i < shape->qubits && !linear; i++) count *= 6;
  return count;
}
