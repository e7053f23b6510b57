/* index.h: the page that sums up the reports on several properties. */
#ifndef ONUS_HOST_REPORT_INDEX_H
#define ONUS_HOST_REPORT_INDEX_H

#include "host/report/report.h"

/** `links` has per report the name of its own page in the same folder, or NULL. */
void onus_write_index(onus_text *text, const onus_reports *reports, const char *const *links);

#endif
