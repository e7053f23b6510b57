/* ranking.h: the actors of a report as rows with bars, for a terminal. */
#ifndef ONUS_HOST_REPORT_RANKING_H
#define ONUS_HOST_REPORT_RANKING_H

#include "host/report/report.h"

/** Appends the rows after an empty line, and names the actors that are not responsible. The pool is
 *  for what is needed meanwhile. */
void onus_write_ranking(onus_text *text, onus_pool *pool, const onus_report *report,
                        onus_style style);

#endif
