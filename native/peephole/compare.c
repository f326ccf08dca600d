#include "compare.h"

#include <stdlib.h>
#include <string.h>

#include "simulate.h"
#include "state.h"

#define WORD_INPUTS 6
#define BATCH_INPUTS 13 /* Truth tables this long stay in the processor's cache. */
#define SAMPLE_INPUTS 14
#define MOST_INPUTS 20
#define WIDE_CIRCUIT 256 /* Beyond, shorter truth tables do. */
#define WIDE_BATCH_INPUTS 10

typedef struct {
  rs_words circuits[2];
  const uint8_t *starts;
  bool *is_used;
  uint32_t width;
  unsigned batch_inputs;
  uint64_t *truth_tables[2];
} comparison;

/* Half the batches are mostly ones: evenly drawn rows would hardly ever fire a wide gate. */
static uint64_t sample_word(uint64_t batch, uint64_t place) {
  uint64_t seed = 4 * (batch << 40 | place) + 1, word = rs_scramble(seed);
  return batch % 2 ? word | rs_scramble(seed + 1) | rs_scramble(seed + 2) : word;
}

static uint64_t counting_word(uint64_t row_word, unsigned input) {
  return input < WORD_INPUTS ? rs_input_truth_table(input)
                             : -(row_word >> (input - WORD_INPUTS) & 1);
}

static bool agree_on_batch(const comparison *job, uint64_t batch, bool is_sample) {
  size_t words = (size_t)1 << (job->batch_inputs - WORD_INPUTS), all = words * job->width;
  for (uint32_t wire = 0, input = 0; wire < job->width; wire++) {
    bool is_free = job->is_used[wire] && job->starts[wire] == RS_FREE_INPUT;
    for (size_t i = 0, place = wire * words; i < words; i++, place++)
      job->truth_tables[0][place] = !is_free    ? -(uint64_t)(job->starts[wire] == 1)
                                    : is_sample ? sample_word(batch, place)
                                                : counting_word(batch * words + i, input);
    input += is_free;
  }
  memcpy(job->truth_tables[1], job->truth_tables[0], all * sizeof(uint64_t));
  for (unsigned side = 0; side < 2; side++) {
    const uint32_t *operations = job->circuits[side].words;
    for (size_t at = 0; at < job->circuits[side].count; at += 1 + rs_op_size(operations + at))
      rs_run_on_truth_tables(job->truth_tables[side], words, rs_op_kind_of(operations + at),
                             operations + at + 1, rs_op_size(operations + at));
  }
  return !memcmp(job->truth_tables[0], job->truth_tables[1], all * sizeof(uint64_t));
}

static rs_status compare(const comparison *job, unsigned inputs, rs_control *control,
                         rs_likeness *likeness) {
  *likeness = RS_DIFFERENT;
  bool takes_sample = inputs > SAMPLE_INPUTS;
  for (uint64_t batch = 0; takes_sample && batch << job->batch_inputs < 1 << SAMPLE_INPUTS; batch++)
    if (!agree_on_batch(job, batch, true)) return RS_OK;
  *likeness = RS_SAME_ON_SAMPLE;
  if (inputs > MOST_INPUTS) return RS_OK;
  for (uint64_t batch = 0; batch << job->batch_inputs < 1u << inputs; batch++) {
    rs_status status = takes_sample ? rs_check(control, 0) : RS_OK;
    if (status) return status;
    if (!agree_on_batch(job, batch, false)) {
      *likeness = RS_DIFFERENT;
      return RS_OK;
    }
  }
  *likeness = RS_SAME_ON_ALL;
  return RS_OK;
}

static bool note_wires(rs_words circuit, uint32_t width, bool *is_used) {
  size_t operations;
  if (!rs_words_fit(circuit, width, &operations)) return false;
  for (size_t at = 0; at < circuit.count;) {
    if (rs_op_kind_of(circuit.words + at) >= RS_OP_OTHER) return false;
    for (uint32_t size = rs_op_size(circuit.words + at++); size; size--)
      is_used[rs_wire_of(circuit.words[at++])] = true;
  }
  return true;
}

rs_status rs_compare_circuits(rs_words first, rs_words second, const uint8_t *starts,
                              uint32_t width, rs_control *control, rs_likeness *likeness) {
  comparison job = {{first, second}, starts, calloc(width, sizeof(bool)), width, 0, {NULL}};
  if (!job.is_used) return RS_NO_MEMORY;
  rs_status status = RS_BAD_MODEL;
  if (note_wires(first, width, job.is_used) && note_wires(second, width, job.is_used)) {
    unsigned inputs = 0, most = width > WIDE_CIRCUIT ? WIDE_BATCH_INPUTS : BATCH_INPUTS;
    for (uint32_t wire = 0; wire < width; wire++)
      inputs += job.is_used[wire] && starts[wire] == RS_FREE_INPUT;
    job.batch_inputs = RS_MAX(WORD_INPUTS, RS_MIN(inputs, most));
    size_t words = (size_t)width << (job.batch_inputs - WORD_INPUTS);
    status = RS_NO_MEMORY;
    if ((job.truth_tables[0] = malloc(2 * words * sizeof(uint64_t)))) {
      job.truth_tables[1] = job.truth_tables[0] + words;
      status = compare(&job, inputs, control, likeness);
    }
  }
  free(job.truth_tables[0]);
  free(job.is_used);
  return status;
}
