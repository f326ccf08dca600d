#include "components.h"

#include <pthread.h>

#include "group/perm.h"

#define QUADRATIC_MONOMIALS 10
#define BUCKETS 256

/* So many components must have this grade. */
typedef struct {
  unsigned grade;
  int count;
} demand;

static rs_grades all_grades;

static inline uint32_t monomials_of(const rs_grades *grades, uint32_t truth_table) {
  const uint32_t (*of_byte)[256] = grades->monomials_of_byte;
  return of_byte[0][truth_table & 255] ^ of_byte[1][truth_table >> 8 & 255] ^
         of_byte[2][truth_table >> 16 & 255] ^ of_byte[3][truth_table >> 24];
}

static inline bool has_grade(const rs_grades *grades, uint32_t monomials, unsigned grade) {
  return monomials >> RS_CUBIC_MONOMIALS == 0 &&
         grades->has_grade[grade][monomials / 64] >> monomials % 64 & 1;
}

static void give_grade(uint32_t monomials, unsigned grade) {
  for (; grade < RS_GRADES; grade++)
    all_grades.has_grade[grade][monomials / 64] |= UINT64_C(1) << monomials % 64;
}

static uint32_t find_monomials(uint32_t truth_table) {
  for (unsigned wire = 0; wire < RS_SBOX_WIRES; wire++)
    truth_table ^= truth_table << (1u << wire) & RS_INPUT_TRUTH_TABLES.wire[wire];
  uint32_t monomials = 0;
  for (int degree = RS_SBOX_WIRES; degree >= 2; degree--)
    for (unsigned monomial = 0; monomial < RS_SBOX_ROWS; monomial++)
      if (__builtin_popcount(monomial) == degree)
        monomials = monomials << 1 | (truth_table >> monomial & 1);
  return monomials;
}

/* After one TOF, a component is affine but for that gate's product. A second may add its own. */
static void find_grades(void) {
  for (unsigned place = 0; place < 4; place++)
    for (uint32_t byte = 0; byte < 256; byte++)
      all_grades.monomials_of_byte[place][byte] = find_monomials(byte << 8 * place);
  give_grade(0, 0);
  const rs_kind *kind = &rs_all_conjugates()->kinds[RS_TOF];
  for (const rs_flat *first = kind->flats; first < kind->flats + kind->count; first++) {
    uint32_t first_monomials = monomials_of(&all_grades, first->values), span[RS_FORMS];
    give_grade(first_monomials, 1);
    for (uint32_t rest = first->directions; rest; rest &= rest - 1) {
      rs_truth_tables f = rs_flip_rows(RS_INPUT_TRUTH_TABLES, first->values, rs_lowest(rest));
      rs_span(&f, span);
      for (const rs_flat *second = kind->flats; second < kind->flats + kind->count; second++) {
        uint32_t second_monomials = monomials_of(&all_grades, rs_flat_rows(second, span));
        give_grade(second_monomials, 2);
        give_grade(second_monomials ^ first_monomials, 2);
      }
    }
  }
}

const rs_grades *rs_all_grades(void) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, find_grades);
  return &all_grades;
}

/* Of a function of this cost or less. Its last n gates keep 2^(5 - n) - 1 components. */
static demand demand_of(int cost) {
  return cost < RS_SBOX_WIRES ? (demand){0, (RS_SBOX_ROWS >> cost) - 1}
                              : (demand){(unsigned)cost - 4, 1};
}

static inline void list_monomials(const rs_grades *grades, const rs_truth_tables *f,
                                  uint32_t monomials[RS_FORMS]) {
  rs_truth_tables of_wires;
  for (unsigned wire = 0; wire < RS_SBOX_WIRES; wire++)
    of_wires.wire[wire] = monomials_of(grades, f->wire[wire]);
  rs_span(&of_wires, monomials);
}

/* A bit for each component of the grade. */
static uint32_t graded(const rs_grades *grades, const uint32_t monomials[RS_FORMS],
                       unsigned grade) {
  uint32_t components = 0;
  for (unsigned form = 1; form < RS_NEGATED; form++)
    components |= (uint32_t)has_grade(grades, monomials[form], grade) << form;
  return components;
}

bool rs_components_allow(const rs_grades *grades, const rs_truth_tables *f, int cost) {
  if (cost > RS_GRADED_COST) return true;
  uint32_t monomials[RS_FORMS];
  list_monomials(grades, f, monomials);
  demand wanted = demand_of(cost);
  if (__builtin_popcount(graded(grades, monomials, wanted.grade)) < wanted.count) return false;
  /* The last three gates of five keep three components. */
  return cost != 5 || __builtin_popcount(graded(grades, monomials, 2)) >= 3;
}

/* Of the XORs of the wires' monomials that have none but the first `low`. */
static int dimension_within(rs_truth_tables monomials, unsigned low) {
  int dimension = 0;
  for (unsigned wire = 0; wire < RS_SBOX_WIRES; wire++) {
    dimension += !(monomials.wire[wire] >> low);
    for (unsigned later = wire + 1; later < RS_SBOX_WIRES; later++)
      monomials.wire[later] =
          RS_MIN(monomials.wire[later], monomials.wire[later] ^ monomials.wire[wire]);
  }
  return dimension;
}

int rs_low_degree_dimensions(const rs_grades *grades, const rs_truth_tables *f) {
  rs_truth_tables monomials;
  for (unsigned wire = 0; wire < RS_SBOX_WIRES; wire++)
    monomials.wire[wire] = monomials_of(grades, f->wire[wire]);
  return dimension_within(monomials, RS_CUBIC_MONOMIALS) +
         dimension_within(monomials, QUADRATIC_MONOMIALS);
}

/* Two truth tables whose sum has the grade agree in all monomials of too high a degree for it. */
static inline unsigned bucket_of(uint32_t monomials, unsigned grade) {
  return (monomials >> QUADRATIC_MONOMIALS * grade) * UINT32_C(0x9E3779B1) >> 24;
}

bool rs_allowed_directions(const rs_grades *grades, const rs_conjugates *conjugates,
                           const rs_kind *kind, const uint32_t span[RS_FORMS], int cost,
                           uint32_t *directions) {
  if (cost > RS_GRADED_COST) {
    for (unsigned at = 0; at < kind->count; at++) directions[at] = kind->flats[at].directions;
    return true;
  }
  uint32_t monomials[RS_FORMS];
  list_monomials(grades, &(rs_truth_tables){{span[1], span[2], span[4], span[8], span[16]}},
                 monomials);
  demand wanted = demand_of(cost);
  uint32_t already = graded(grades, monomials, wanted.grade);
  /* Affine components form a space, of which a conjugate keeps a hyperplane at least. */
  if (!wanted.grade && __builtin_popcount(already) < wanted.count / 2) return false;

  uint32_t by_bucket[BUCKETS] = {0}, good_anyway = 0;
  for (unsigned form = 1; form < RS_NEGATED; form++)
    by_bucket[bucket_of(monomials[form], wanted.grade)] |= UINT32_C(1) << form;
  for (unsigned direction = 1; already && direction < RS_SBOX_ROWS; direction++)
    if (__builtin_popcount(already & ~conjugates->ones[direction]) >= wanted.count)
      good_anyway |= UINT32_C(1) << direction;

  for (unsigned at = 0; at < kind->count; at++) {
    const rs_flat *flat = &kind->flats[at];
    uint32_t product = monomials_of(grades, rs_flat_rows(flat, span)), if_changed = 0;
    for (uint32_t rest = by_bucket[bucket_of(product, wanted.grade)]; rest; rest &= rest - 1)
      if (has_grade(grades, monomials[rs_lowest(rest)] ^ product, wanted.grade))
        if_changed |= rest & -rest;
    directions[at] = flat->directions & good_anyway;
    for (uint32_t rest = if_changed ? flat->directions : 0; rest; rest &= rest - 1) {
      uint32_t changed = conjugates->ones[rs_lowest(rest)];
      if (__builtin_popcount((already & ~changed) | (if_changed & changed)) >= wanted.count)
        directions[at] |= rest & -rest;
    }
  }
  return true;
}
