/* Chooses the cosets to count, and their order.
 *
 * NOTs and CNOTs link the cosets of one double coset. Its inverses are a double coset too, with as
 * many functions of each size, so one of the two is enough. Alike cosets then stand together, and
 * a task that takes every n-th is a stratified sample. */
#include "census_builder.h"
#include "table/checksum.h"

/* Adds the double coset of `first` to the queue, and returns the queue's new length. */
static uint32_t gather(const rs_census_table *table, uint32_t first, uint8_t *is_taken,
                       uint32_t *queue, uint32_t length) {
  uint32_t at = length;
  is_taken[queue[length++] = first] = true;
  for (; at < length; at++)
    for (unsigned gate = 0; gate < table->group.affine_gates; gate++) {
      uint32_t next = table->links[(size_t)queue[at] * RS_CENSUS_GATES + gate].coset;
      if (!is_taken[next]) is_taken[queue[length++] = next] = true;
    }
  return length;
}

rs_status rs_choose_representatives(rs_census_builder *builder) {
  rs_census_table *table = &builder->table;
  rs_census_layout *layout = &table->layout;
  uint8_t *is_taken = rs_census_hold(builder, layout->cosets, sizeof *is_taken);
  uint32_t *queue = rs_census_hold(builder, layout->cosets, sizeof *queue);
  rs_representative *representatives =
      rs_census_hold(builder, layout->cosets, sizeof *representatives);
  if (!is_taken || !queue || !representatives) return RS_NO_MEMORY;
  for (uint32_t first = 0; first < layout->cosets; first++) {
    if (is_taken[first]) continue;
    rs_status status = rs_check(builder->output.control, 0);
    if (status) return status;
    uint32_t length = gather(table, first, is_taken, queue, 0);
    rs_outputs inverse =
        rs_outputs_of(rs_invert(rs_function_of(table->keys[first], RS_KEY_MEMBER)));
    uint32_t mirror = rs_coset_of(builder, rs_least_key_of(builder->renamer, inverse).key);
    bool with_inverses = !is_taken[mirror];
    if (with_inverses) gather(table, mirror, is_taken, queue, length);
    for (uint32_t at = 0; at < length; at++) {
      rs_representative *representative = &representatives[layout->representative_count++];
      unsigned ties = rs_least_key_of(builder->renamer, table->keys[queue[at]]).ties;
      representative->coset = queue[at];
      representative->renamings = table->group.renaming_count / ties;
      representative->with_inverses = with_inverses;
    }
  }
  table->representatives = representatives;
  layout->numbering =
      rs_checksum(representatives, layout->representative_count * sizeof *representatives,
                  rs_checksum(table->keys, layout->cosets * sizeof(rs_outputs), 0));
  return RS_OK;
}
