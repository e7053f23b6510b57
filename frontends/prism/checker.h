/* checker.h: what the steps from a program's syntax to its network share. */
#ifndef ONUS_FRONTENDS_PRISM_CHECKER_H
#define ONUS_FRONTENDS_PRISM_CHECKER_H

#include "frontends/prism/prism.h"
#include "frontends/prism/scope.h"

typedef struct prism_checker {
    onus_pool *pool; /* Owns the network. */
    onus_pool *scratch;
    const prism_syntax *syntax;
    prism_scope scope;
    onus_network *network;
    onus_table module_names;
    ONUS_LIST(const prism_module_syntax *) renaming_steps; /* Of the module last entered. */
} prism_checker;

/** Declares the constants and formulas. The undefined constants get the values of --const. */
bool prism_declare_definitions(prism_checker *checker, const char *constants);

/** Numbers the modules by name. */
bool prism_declare_modules(prism_checker *checker);

/** Puts a module's renaming in force and returns the written module that it copies, which may be
 *  itself; or NULL. */
const prism_module_syntax *prism_enter_module(prism_checker *checker, uint32_t module);

/** Translates every module's commands. The variables must be declared. */
bool prism_check_commands(prism_checker *checker);

/** Adds the vectors by which the modules synchronise. The commands must be translated. */
bool prism_compose(prism_checker *checker);

/** Gives modules and actions to the players. The vectors must be there. */
bool prism_check_players(prism_checker *checker);

/** Translates the reward structures. One with a fault keeps its message, and is no failure. */
bool prism_check_rewards(prism_checker *checker);

#endif
