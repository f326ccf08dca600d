/* What is left of a matrix during elimination: the cost of each image, and the best to clear. */
#pragma once

#include "clearing.h"

#define RS_MOST_CHOICES 8
#define RS_TIE_BITS 16 /* below a score, to tell equal ones apart */

typedef struct {
  rs_image image;
  uint8_t side;
} rs_choice;

typedef struct {
  int64_t outlook;       /* as a score; the lower, the fewer moves are likely to follow */
  unsigned choice_count; /* 0 once only one-qubit gates are left */
  rs_choice choices[RS_MOST_CHOICES]; /* the best first */
  unsigned cheap_count[2];
  rs_image cheap[2][RS_MOST_WATCHED]; /* of each side, in the order of their claim to be watched */
} rs_survey;

/* `blocks` holds the matrix and then its inverse. The clearer has the nodes that are left. */
void rs_make_survey(rs_clearer *clearer, const uint8_t *blocks, bool relabels,
                    rs_elimination_plan plan, rs_survey *survey);
