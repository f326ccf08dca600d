#include "revisits.h"

#include <stdlib.h>

#define MAPS (1u << 21)
#define CLASSES (1u << 19)
#define BUDGET RS_QUBITS /* a row that no qubit has */

struct rs_revisits {
  union {
    uint64_t maps[MAPS];
    rs_tableau classes[CLASSES];
  };
  rs_canonizer canonizer;
};

static bool has_room(rs_revisits **memory) {
  return *memory || (*memory = calloc(1, sizeof **memory));
}

/* The key is the whole map: the bits of its x rows lie on even places, and two rows fit into each
 * other. */
bool rs_is_map_revisited(rs_revisits **memory, const rs_tableau *map, int budget) {
  if (!has_room(memory)) return false;
  uint64_t key = 0;
  for (unsigned i = 0; i < RS_QUBITS; i += 2)
    key = key << 16 | (uint16_t)(map->x[i] | map->x[i + 1] << 1);
  uint64_t *place = &(*memory)->maps[rs_place(rs_hash(key), MAPS)], before = *place;
  if (before >> 16 == key && (uint16_t)before >= budget) return true;
  *place = key << 16 | (unsigned)budget;
  return false;
}

static void colour_alone(const rs_shape *shape, rs_colouring *colour, rs_brood *brood,
                         const rs_tableau *tableau) {
  brood->count = 1;
  rs_set_child(brood, 0, tableau);
  colour(brood, shape);
}

bool rs_is_class_revisited(rs_revisits **memory, const rs_shape *shape, rs_colouring *colour,
                           rs_brood *brood, const rs_tableau *clifford, int budget) {
  if (!has_room(memory)) return false;
  rs_tableau member = *clifford;
  colour_alone(shape, colour, brood, &member);
  if (!rs_faces_forward(brood, 0)) {
    member = rs_inverse_tableau(clifford);
    colour_alone(shape, colour, brood, &member);
  }
  (*memory)->canonizer.shape = shape;
  rs_tableau key = rs_canonical_form(&(*memory)->canonizer, &member, brood, 0).tableau;
  rs_tableau *place = &(*memory)->classes[rs_place(rs_hash_tableau(&key), CLASSES)];
  key.x[BUDGET] = place->x[BUDGET];
  if (rs_same_tableau(place, &key) && key.x[BUDGET] >= budget) return true;
  key.x[BUDGET] = (int16_t)budget;
  *place = key;
  return false;
}
