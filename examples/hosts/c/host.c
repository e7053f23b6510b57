/* A host in C. It loads the plugin with dlopen(), sends it a model made of plain arrays, and prints
 * who is responsible.
 *
 * Alice sends a train on to Bob or to Charlie, and each of those sends it to the open platform or
 * the closed one. This time it went past Bob into the closed platform.
 *
 * Usage: c_host [PATH_OF_LIBONUS] */
#include "onus.pb-c.h"

#include <dlfcn.h>
#include <onus/plugin.h>
#include <stdio.h>
#include <stdlib.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

enum { ALICE, BOB, CHARLIE, OPEN, CLOSED };
enum { ADVERSARY = -2 };

/* State s owns the choices from entry s up to entry s+1. The platforms have none. */
static uint32_t choice_offsets[] = {0, 2, 4, 6, 6, 6};
static uint32_t targets[] = {BOB, CHARLIE, OPEN, CLOSED, OPEN, CLOSED};
static uint32_t initial_states[] = {ALICE};

static uint32_t bad_states[] = {CLOSED};
static uint32_t path[] = {ALICE, BOB, CLOSED};
static char *actors[] = {"Alice", "Bob", "Charlie"};
static int32_t actor_of_state[] = {0, 1, 2, ADVERSARY, ADVERSARY};

/* The packed request, which the caller frees. Its data is NULL if memory ran out. */
static onus_bytes make_request(void)
{
    Onus__Model model = ONUS__MODEL__INIT;
    model.choice_offsets = choice_offsets;
    model.n_choice_offsets = COUNT(choice_offsets);
    model.targets = targets;
    model.n_targets = COUNT(targets);
    model.initial_states = initial_states;
    model.n_initial_states = COUNT(initial_states);

    Onus__StateSet bad = ONUS__STATE_SET__INIT;
    bad.states = bad_states;
    bad.n_states = COUNT(bad_states);

    Onus__Counterexample counterexample = ONUS__COUNTEREXAMPLE__INIT;
    counterexample.states = path;
    counterexample.n_states = COUNT(path);

    Onus__Query query = ONUS__QUERY__INIT;
    query.target = &bad;
    query.direction = ONUS__DIRECTION__DIRECTION_BACKWARD;
    query.counterexample = &counterexample;
    query.scheme = ONUS__SCHEME__SCHEME_SIGNATURE;
    query.scheme_names = actors;
    query.n_scheme_names = COUNT(actors);
    query.signature = actor_of_state;
    query.n_signature = COUNT(actor_of_state);

    Onus__Query *queries[] = {&query};
    Onus__Request request = ONUS__REQUEST__INIT;
    request.model = &model;
    request.queries = queries;
    request.n_queries = COUNT(queries);

    onus_bytes packed = {malloc(onus__request__get_packed_size(&request)), 0};
    if (packed.data != NULL)
        packed.size = onus__request__pack(&request, packed.data);
    return packed;
}

/* The response, which the caller frees, or NULL if memory ran out. */
static Onus__Response *ask(const onus_plugin *onus)
{
    const onus_bytes request = make_request();
    if (request.data == NULL)
        return NULL;
    onus_bytes packed;
    (void)onus->run(request.data, request.size, NULL, &packed); /* The response has the status. */
    free(request.data);
    Onus__Response *response =
        packed.data == NULL ? NULL : onus__response__unpack(NULL, packed.size, packed.data);
    onus->release(&packed);
    return response;
}

static int fail(const char *cause)
{
    (void)fprintf(stderr, "host: %s\n", cause);
    return EXIT_FAILURE;
}

static int print(const Onus__Response *response)
{
    if (response->status != ONUS__STATUS__STATUS_OK)
        return fail(response->message);
    const Onus__Result *result = response->results[0];
    for (size_t at = 0; at < result->n_actors; at++)
        printf("%s %s\n", result->actors[at]->name, result->actors[at]->exact);
    return EXIT_SUCCESS;
}

static int analyse(void *library)
{
    const onus_plugin *onus = dlsym(library, ONUS_ENTRY_SYMBOL);
    if (onus == NULL || onus->abi_major != ONUS_ABI_MAJOR)
        return fail("the library is not a version of Onus that this host knows");
    Onus__Response *response = ask(onus);
    if (response == NULL)
        return fail("out of memory");
    const int status = print(response);
    onus__response__free_unpacked(response, NULL);
    return status;
}

int main(int count, char **arguments)
{
    void *library = dlopen(count > 1 ? arguments[1] : "libonus.so.1", RTLD_NOW | RTLD_LOCAL);
    if (library == NULL)
        return fail(dlerror());
    const int status = analyse(library);
    dlclose(library);
    return status;
}
