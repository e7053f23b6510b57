/* term.h: the old names of frontends/terms/, until their last users have moved. */
#ifndef ONUS_FRONTENDS_PRISM_TERM_H
#define ONUS_FRONTENDS_PRISM_TERM_H

#include "frontends/terms/index.h"

#define prism_source source_file
#define prism_source_new source_new
#define prism_term onus_term
#define prism_term_new term_new
#define prism_term_of_variable term_of_variable
#define prism_interval term_range
#define onus_prism_program onus_network
#define prism_place source_place
#define prism_line source_line
#define prism_report source_report
#define prism_check_nesting source_check_nesting
#define PRISM_FAIL SOURCE_FAIL
#define PRISM_REFUSE SOURCE_REFUSE
#define prism_type term_type
#define prism_operator term_operator
#define prism_machine term_machine
#define prism_spend term_spend
#define prism_report_fault term_report_fault
#define prism_indexer term_indexer
#define prism_index term_index
#define prism_matches term_matches
#define prism_indexer_new term_indexer_new
#define prism_index_new term_index_new
#define prism_index_find term_index_find
#define PRISM_BOOLEAN TERM_BOOLEAN
#define PRISM_INTEGER TERM_INTEGER
#define PRISM_REAL TERM_REAL
#define PRISM_CONSTANT TERM_CONSTANT
#define PRISM_NAME TERM_NAME
#define PRISM_LABEL TERM_LABEL
#define PRISM_LOOKUP TERM_LOOKUP
#define PRISM_NOT TERM_NOT
#define PRISM_AND TERM_AND
#define PRISM_OR TERM_OR
#define PRISM_IFF TERM_IFF
#define PRISM_COMPARE TERM_COMPARE
#define PRISM_SUM TERM_SUM
#define PRISM_PRODUCT TERM_PRODUCT
#define PRISM_CASES TERM_CASES
#define PRISM_MIN TERM_MIN
#define PRISM_MAX TERM_MAX
#define PRISM_MOD TERM_MOD
#define PRISM_POWER TERM_POWER
#define PRISM_LOG TERM_LOG
#define PRISM_FLOOR TERM_FLOOR
#define PRISM_CEIL TERM_CEIL
#define PRISM_ROUND TERM_ROUND
#define PRISM_LESS TERM_LESS
#define PRISM_EQUAL TERM_EQUAL
#define PRISM_GREATER TERM_GREATER
#define PRISM_UNEQUAL TERM_UNEQUAL
#define PRISM_NO_VALUE TERM_NO_VALUE
#define PRISM_32_BITS TERM_32_BITS
#define PRISM_64_BITS TERM_64_BITS
#define PRISM_MAX_EXPRESSION_SIZE TERM_MAX_SIZE

#endif
