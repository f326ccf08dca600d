#include "tables.h"

#include <stdlib.h>

rs_window_tables *rs_window_tables_new(rs_isa isa) {
  rs_window_tables *tables = malloc(sizeof *tables);
  if (!tables || !rs_double_cosets_init(&tables->cosets)) {
    free(tables);
    return NULL;
  }
  tables->isa = isa;
  rs_locals_init(&tables->locals);
  return tables;
}

void rs_window_tables_free(rs_window_tables *tables) { free(tables); }
