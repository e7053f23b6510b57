/* Refuses automata, which frontends/automata/ declares and cannot make yet. */
#include "frontends/automata/automata.h"

static void *refuse(onus_pool *pool)
{
    onus_record_failure(pool->context, ONUS_INVALID, "", "automata are not supported");
    return NULL;
}

__attribute__((weak)) Onus__Automaton *onus_translate_ltl(onus_pool *pool, const onus_ltl *formula,
                                                          const onus_atoms *atoms)
{
    (void)formula, (void)atoms;
    return refuse(pool);
}

__attribute__((weak)) bool onus_read_hoa(onus_pool *pool, const char *file_name, const char *text,
                                         size_t length, onus_hoa *hoa)
{
    (void)file_name, (void)text, (void)length, (void)hoa;
    return refuse(pool) != NULL;
}

__attribute__((weak)) Onus__Automaton *onus_hoa_automaton(onus_pool *pool, const onus_hoa *hoa,
                                                          const onus_atoms *atoms)
{
    (void)hoa, (void)atoms;
    return refuse(pool);
}
