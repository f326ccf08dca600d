/* A gate keeps half of a function's components, so a cheap function has some simple ones. A
 * component has grade k if a function of k TOFs or fewer may have it; grade 0 means affine. */
#pragma once

#include "conjugates.h"

#define RS_GRADES 3
#define RS_GRADED_COST 6 /* components say nothing of a greater cost */
#define RS_CUBIC_MONOMIALS 20

/* A set of ANF monomials has a bit for each of degree 2 and up, lowest degree first. */
typedef struct {
  uint32_t monomials_of_byte[4][256];
  uint64_t has_grade[RS_GRADES][(1 << RS_CUBIC_MONOMIALS) / 64]; /* by monomials */
} rs_grades;

/* Finds them, on the first call. */
const rs_grades *rs_all_grades(void);

/* False only if `f` costs more. */
bool rs_components_allow(const rs_grades *grades, const rs_truth_tables *f, int cost);

/* The dimension of the components of degree 3 or less, plus that of those of degree 2 or less. */
int rs_low_degree_dimensions(const rs_grades *grades, const rs_truth_tables *f);

/* For each flat of the kind, the directions whose conjugates may take a function with this span to
 * one of this cost or less. Returns false instead if there can be none. */
bool rs_allowed_directions(const rs_grades *grades, const rs_conjugates *conjugates,
                           const rs_kind *kind, const uint32_t span[RS_FORMS], int cost,
                           uint32_t *directions);
