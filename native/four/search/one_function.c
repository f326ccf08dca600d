/* The commonest request in one call, because each step in Python takes as long as a short search.
 */
#include "search.h"

static unsigned number_of(const rs_model *model, rs_perm generator) {
  unsigned number = 0;
  while (number < model->generator_count && model->generators[number] != generator) number++;
  return number;
}

int rs_fewest_gates(rs_table *table, const uint8_t *values, int at_most, rs_control *control,
                    uint8_t *numbers) {
  const rs_gates *gates = &table->gates;
  rs_perm function = 0, replayed = RS_IDENTITY;
  for (unsigned x = 0; x < 16; x++) function |= (rs_perm)(values[x] & 15) << 4 * x;
  if (!gates->are_plain || !rs_is_permutation(function)) return RS_NO_CIRCUIT;
  rs_found found;
  rs_status status = rs_search(table, &function, 1, at_most, control, &found);
  if (status) return -(int)status;
  if (found.cost != found.lower_bound || found.cost != (int)found.path.length) return RS_NO_CIRCUIT;
  for (int i = 0; i < found.cost; i++) {
    numbers[i] = (uint8_t)number_of(&gates->model, found.path.steps[i]);
    if (numbers[i] == gates->model.generator_count) return RS_NO_CIRCUIT;
    replayed = rs_append_gate(replayed, gates->plain[numbers[i]]);
  }
  return replayed == function ? found.cost : RS_NO_CIRCUIT;
}

void rs_run_gates_job(void *argument) {
  rs_gates_job *job = argument;
  int at_most = RS_MIN(job->at_most, (int)sizeof job->numbers);
  job->count = rs_fewest_gates(job->table, job->values, at_most, job->control, job->numbers);
}
