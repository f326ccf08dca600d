/* The cosets {A r : A affine}, their members, and the links between them.
 *
 * Three wires are the first of four, and no gate or renaming touches the last. */
#pragma once

#include "group/perm.h"

#define RS_CENSUS_GATES 32
#define RS_RENAMINGS 24

/* A function as four truth tables of 16 bits, one for each output. A coset's key is the member r
 * whose tables are 0 at 0, in reduced echelon form, and sorted. */
typedef uint64_t rs_outputs;

/* The member A r, as four rows of five bits: which of r's outputs each sums, and a constant. */
typedef uint32_t rs_member;
#define RS_MEMBER_CODES (1u << 20)
#define RS_ROW_LOW_BITS 0x8421u
#define RS_KEY_MEMBER (1u | 2u << 5 | 4u << 10 | 8u << 15)

/* Where gates h, put before a key r, lead: r h t = B r', for a renaming t and the key r' of
 * `coset`. So if M r' has size n, then t M B^-1 r has size at most n + |h|. */
typedef struct {
  uint32_t coset;
  uint32_t back : 20, renaming : 5; /* B^-1, and t */
} rs_link;

/* The tables have 32 rows, so that no five bits from a file can leave them. */
typedef struct {
  unsigned wires, gate_count, affine_gates, renaming_count;
  uint32_t members;               /* of a coset */
  rs_perm gates[RS_CENSUS_GATES]; /* the NOTs and CNOTs first */
  rs_perm renamings[32];          /* the identity first */
  uint8_t new_wire[32][4], inverse[32], product[32][32];
  uint8_t renamed_gate[32][RS_CENSUS_GATES]; /* t^-1 g t */
} rs_census_group;

void rs_census_group_init(rs_census_group *group, unsigned wires);

rs_outputs rs_outputs_of(rs_perm f);
rs_perm rs_function_of(rs_outputs key, rs_member member);

static inline unsigned rs_output_at(rs_outputs f, unsigned wire) { return f >> 16 * wire & 0xFFFF; }
static inline unsigned rs_row(rs_member member, unsigned wire) { return member >> 5 * wire & 31; }

/* First `inner`, then `outer`. */
static inline rs_member rs_substitute(rs_member outer, rs_member inner) {
  rs_member result = outer & RS_ROW_LOW_BITS << 4;
  for (unsigned wire = 0; wire < 4; wire++)
    result ^= (outer >> wire & RS_ROW_LOW_BITS) * rs_row(inner, wire);
  return result;
}
