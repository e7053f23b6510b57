/* properties.h: reads properties, and lowers them to the queries of onus.proto.
 *
 * A host reads a list and narrows it before it loads the model, so that mistakes show before a long
 * build, and so that the loader builds no more than the list needs. Then it lowers each property.
 * Texts, messages and failures are as in frontends/prism/prism.h. Results live in the pool, and
 * reading takes time linear in the text. */
#ifndef ONUS_FRONTENDS_PROPERTIES_PROPERTIES_H
#define ONUS_FRONTENDS_PROPERTIES_PROPERTIES_H

#include "frontends/prism/prism.h"
#include "proto/onus.pb-c.h"

typedef struct onus_property {
    const char *name; /* NULL if it has none. */
    uint32_t number;  /* In its file, from 1. */
    const char *text; /* As written, on one line and without its name. */
    /* NULL, or why no model could answer it. The first line has the place and the cause, and the
     * others the source line, a caret and perhaps advice. */
    const char *unsupported;
    const struct property_question *question; /* NULL if it is unsupported. */
} onus_property;

typedef struct onus_properties {
    const char *file_name;
    onus_property *items;
    size_t count;
    /* The given constants but for those that the file declares, so those that are meant for the
     * model; NULL if there are none. */
    const char *model_constants;
} onus_properties;

/** Whether the text can only be the name or number of a property in some file. */
bool onus_is_property_name(const char *text);

/** Reads a properties file, or what the user typed (then `file_name` is "--property"). `constants`
 *  is NULL or like "N=4,T=0.5". A property that is unsupported or malformed is listed with the
 *  reason, and is no failure. */
bool onus_read_properties(onus_pool *pool, const char *file_name, const char *text, size_t length,
                          const char *constants, onus_properties *properties);

/** Reads an automaton in HOA. An empty list gets one property, which asks for acceptance and has no
 *  operator. In a list of one, the automaton takes the place of the path formula. */
bool onus_read_automaton_property(onus_pool *pool, const char *file_name, const char *text,
                                  size_t length, const char *constants,
                                  onus_properties *properties);

/** Narrows the list to the property with that name or number; NULL keeps them all. Fails if none
 *  is left, or just one that is unsupported. */
bool onus_pick_property(onus_pool *pool, const char *name, onus_properties *properties);

/** How reports speak of a lowered property. */
typedef struct onus_property_words {
    /* "avoid", "reach" or "recur", with the states as `target`, for `A [ G e ]`, `E [ F e ]`,
     * `P>=1` of `G e`, `F e` and `G F e`, and `Pmin=?` and `Pmax=?` of `F e`. Otherwise "property"
     * with its text, or "automaton" with the file's last name. Definitions are written out. */
    const char *objective, *target;
    const char *reading; /* `read A [ G e ] as: avoid !e`; NULL if there is nothing to explain. */
    onus_strings notes;
} onus_property_words;

/** Sets the query's objective, target, through, windows, steps, automaton and property, and leaves
 *  its other fields alone. `program` is NULL for an imported model. A property that is unsupported,
 *  at all or on this model, fails with ONUS_INVALID; after onus_recover() the next can be tried.
 *  What is set does not refer to the model. Takes time linear in the states, for each atom. */
bool onus_lower_property(onus_pool *pool, const onus_property *property,
                         const onus_network *program, const onus_model *model, Onus__Query *query,
                         onus_property_words *words);

/** The states of the label called `expression`, or else those where it holds, as a message; NULL
 *  on failure. `what` names it in messages, as in "--bad". It refers to `expression`. */
Onus__StateSet *onus_select_states_message(onus_pool *pool, const onus_network *program,
                                           const onus_model *model, const char *what,
                                           const char *expression);

/** What a list of properties needs of a program's model. */
typedef struct onus_needs {
    onus_bits *rewards; /* The program's reward structures that they count. */
    /* NULL, or a condition on the program's variables under which a state decides them all, so
     * that its successors do not matter. */
    const struct onus_term *decided;
} onus_needs;

/** For the loader, between parsing and building. Passes over properties that will not lower. */
bool onus_find_needs(onus_pool *pool, const onus_properties *properties,
                     const onus_network *program, onus_needs *needs);

/** Likewise for avoiding or reaching the states of an expression, as in onus_prism_select(). */
bool onus_find_needs_of_target(onus_pool *pool, const char *expression, const onus_network *program,
                               onus_needs *needs);

#endif
