/* The colouring, for LANES tableaux at a time. NAMED and TARGET suit it to an instruction set. */

typedef uint16_t NAMED(lanes) __attribute__((vector_size(2 * LANES), aligned(2), may_alias));
typedef int16_t NAMED(signed_lanes) __attribute__((vector_size(2 * LANES)));
#define lanes NAMED(lanes)
#define SPREAD(value, bit) ((lanes)((NAMED(signed_lanes))((value) << (15 - (bit))) >> 15))

TARGET static inline lanes NAMED(stir)(lanes value, uint16_t odd) {
  value *= odd;
  return value ^ value >> 7;
}

/* reaches[0][i][p][j]: Pauli p of output i comes from something on input j.
 * reaches[1][j][p][i]: Pauli p of input j goes to something on output i. */
TARGET static inline void NAMED(find_supports)(const rs_brood *brood, unsigned first,
                                               lanes reaches[2][RS_QUBITS][3][RS_QUBITS]) {
  for (unsigned i = 0; i < RS_QUBITS; i++) {
    lanes x = *(const lanes *)&brood->x[i][first], z = *(const lanes *)&brood->z[i][first];
#pragma GCC unroll 6
    for (unsigned j = 0; j < RS_QUBITS; j++) {
      lanes a = SPREAD(x, 2 * j), b = SPREAD(x, 2 * j + 1);
      lanes c = SPREAD(z, 2 * j), d = SPREAD(z, 2 * j + 1);
      reaches[0][i][0][j] = a | b;
      reaches[0][i][1][j] = c | d;
      reaches[0][i][2][j] = (a ^ c) | (b ^ d);
      reaches[1][j][0][i] = a | c;
      reaches[1][j][1][i] = b | d;
      reaches[1][j][2][i] = (a ^ b) | (c ^ d);
    }
  }
}

TARGET static inline lanes NAMED(refined)(lanes reaches[3][RS_QUBITS], unsigned qubit, lanes own,
                                          const lanes *across, const rs_shape *shape) {
  lanes total = own + across[qubit] * 0x3B59, weighted[RS_QUBITS];
  for (unsigned other = 0; other < RS_QUBITS; other++)
    weighted[other] = across[other] * (uint16_t)(shape ? shape->weights[qubit][other] : 1);
  for (unsigned pauli = 0; pauli < 3; pauli++) {
    lanes sum = reaches[pauli][qubit] & 0x6A09;
    for (unsigned other = 0; other < RS_QUBITS; other++)
      sum += reaches[pauli][other] & weighted[other];
    total += NAMED(stir)(sum, 0x9E37);
  }
  return NAMED(stir)(total, 0xD6E9);
}

/* The shape is NULL for the complete graph, which gets code of its own. */
TARGET __attribute__((always_inline)) static inline void NAMED(colour_on)(rs_brood *brood,
                                                                          const rs_shape *shape) {
  for (unsigned first = 0; first < brood->count; first += LANES) {
    lanes reaches[2][RS_QUBITS][3][RS_QUBITS], colours[ROUNDS + 1][2][RS_QUBITS];
    NAMED(find_supports)(brood, first, reaches);
    for (unsigned i = 0; i < RS_QUBITS; i++) {
      lanes rank = reaches[0][i][0][i] + reaches[0][i][1][i] + reaches[0][i][2][i];
      colours[0][0][i] = colours[0][1][i] = NAMED(stir)(rank + 0x510E, 0xBB67);
    }
    for (unsigned round = 0; round < ROUNDS; round++)
      for (unsigned side = 0; side < 2; side++)
        for (unsigned i = 0; i < RS_QUBITS; i++)
          colours[round + 1][side][i] = NAMED(refined)(reaches[side][i], i, colours[round][side][i],
                                                       colours[round][!side], shape);
    for (unsigned side = 0; side < 2; side++) {
      lanes plain = {0}, paired = {0};
      for (unsigned i = 0; i < RS_QUBITS; i++) {
        lanes colour = colours[ROUNDS][side][i];
        *(lanes *)&brood->colours[side][i][first] = colour;
        plain += colour;
        paired += NAMED(stir)(colour + colours[ROUNDS][!side][i] * 0x1F83, 0xA54F);
      }
      *(lanes *)&brood->sums[side][0][first] = plain;
      *(lanes *)&brood->sums[side][1][first] = paired;
    }
  }
}

TARGET static void NAMED(colour)(rs_brood *brood, const rs_shape *shape) {
  if (shape->gaps)
    NAMED(colour_on)(brood, shape);
  else
    NAMED(colour_on)(brood, NULL);
}

#undef lanes
#undef SPREAD
#undef NAMED
#undef TARGET
#undef LANES
