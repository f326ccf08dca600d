#include "model.h"

#include <string.h>

static int index_of(rs_perm f, const rs_perm *list, unsigned count) {
  for (unsigned i = 0; i < count; i++)
    if (list[i] == f) return (int)i;
  return -1;
}

static bool is_wire_permutation(rs_perm f) {
  if (!rs_is_permutation(f) || rs_apply(f, 0)) return false;
  for (unsigned x = 1; x < 16; x++)
    if (rs_apply(f, x) != (rs_apply(f, x & (x - 1)) | rs_apply(f, x & -x))) return false;
  return true;
}

static bool symmetries_form_group(const rs_model *model) {
  const rs_perm *list = model->symmetries;
  unsigned count = model->symmetry_count;
  for (unsigned i = 0; i < count; i++) {
    if (!is_wire_permutation(list[i]) || index_of(list[i], list, i) >= 0) return false;
    for (unsigned j = 0; j < count; j++)
      if (index_of(rs_compose(list[i], list[j]), list, count) < 0) return false;
  }
  return true;
}

/* The generator that equals `f` and costs as much as generator `like`, or -1. */
static int equally_dear(const rs_model *model, rs_perm f, unsigned like) {
  int at = index_of(f, model->generators, model->generator_count);
  return at >= 0 && model->costs[at] == model->costs[like] ? at : -1;
}

static bool find_plain_gate(rs_perm generator, rs_plain_gate *gate) {
  for (unsigned target = 0; target < 4; target++)
    for (unsigned idle = 0; idle < 16; idle++) {
      *gate = (rs_plain_gate){(idle | 1u << target) * RS_LOW_BITS, target, 0};
      if (rs_append_gate(RS_IDENTITY, *gate) == generator) return true;
    }
  return false;
}

static bool find_plain_gates(const rs_model *model, rs_plain_gate *gates) {
  const rs_perm *generators = model->generators;
  if (model->generator_count > RS_MAX_PLAIN || model->free_affine || model->odd_discount)
    return false;
  for (unsigned i = 0; i < model->generator_count; i++) {
    if (model->costs[i] != 1 || !find_plain_gate(generators[i], &gates[i])) return false;
    for (unsigned j = 0; j < model->generator_count; j++)
      if (j > i ||
          rs_compose(generators[i], generators[j]) != rs_compose(generators[j], generators[i]))
        gates[i].followers |= UINT32_C(1) << j;
  }
  return true;
}

bool rs_gates_init(rs_gates *gates, const rs_model *model) {
  unsigned most_symmetries = model->free_affine ? 1 : RS_MAX_SYMMETRIES;
  if (model->wires < 1 || model->wires > 4 || model->generator_count > RS_MAX_GENERATORS ||
      model->symmetry_count < 1 || model->symmetry_count > most_symmetries ||
      !symmetries_form_group(model))
    return false;
  memset(gates, 0, sizeof *gates);
  gates->model = *model;
  for (unsigned i = 0; i < model->generator_count; i++) {
    rs_perm generator = model->generators[i];
    int inverse = equally_dear(model, rs_invert(generator), i);
    if (!rs_is_permutation(generator) || inverse < 0) return false;
    if (index_of(generator, model->generators, i) >= 0) return false;
    gates->inverse_of[i] = (uint16_t)inverse;
    gates->is_odd[i] = rs_is_odd(generator);
    gates->has_odd |= gates->is_odd[i];
    if (rs_rank_step(gates, i, false) < 1) return false;
    for (unsigned s = 0; s < model->symmetry_count; s++)
      if (equally_dear(model, rs_conjugate(generator, model->symmetries[s]), i) < 0) return false;
  }
  gates->are_plain = find_plain_gates(model, gates->plain);
  rs_symmetries_init(&gates->symmetries, model->symmetries, model->symmetry_count);
  return true;
}
