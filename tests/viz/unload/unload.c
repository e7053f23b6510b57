/* A host that loads the plugin, has it draw and unloads it again does not grow. */
#include "tests/support/runner.h"

#include "onus/plugin.h"
#include "wire/message.h"

#include <dlfcn.h>
#include <malloc.h>
#include <string.h>

/* The per-thread cache of malloc() counts as memory in use, so the test runs without it. */
enum { WARM_UP = 100, CYCLES = 1000, NOISE_BYTES = 4 << 10 };

/* State 0 picks between 1, which is bad, and 2. */
static ProtobufCBinaryData pack_request(onus_pool *pool)
{
    Onus__Model model = ONUS__MODEL__INIT;
    model.n_choice_offsets = 4;
    model.choice_offsets = (uint32_t[]){0, 2, 2, 2};
    model.n_targets = 2;
    model.targets = (uint32_t[]){1, 2};
    model.n_initial_states = 1;
    model.initial_states = (uint32_t[]){0};
    Onus__StateSet bad = ONUS__STATE_SET__INIT;
    bad.n_states = 1;
    bad.states = (uint32_t[]){1};
    Onus__Diagram diagram = ONUS__DIAGRAM__INIT;
    Onus__Query query = ONUS__QUERY__INIT;
    query.target = &bad;
    query.scheme = ONUS__SCHEME__SCHEME_STATES;
    query.diagram = &diagram;
    Onus__Request request = ONUS__REQUEST__INIT;
    request.model = &model;
    request.n_queries = 1;
    request.queries = (Onus__Query *[]){&query};
    ProtobufCBinaryData packed;
    REQUIRE(onus_pack(pool, &request.base, &packed));
    return packed;
}

static void load_draw_unload(ProtobufCBinaryData request, int cycles)
{
    for (int cycle = 0; cycle < cycles; cycle++) {
        void *library = dlopen(ONUS_LIBRARY, RTLD_NOW | RTLD_LOCAL);
        REQUIRE(library != NULL);
        const onus_plugin *plugin = dlsym(library, ONUS_ENTRY_SYMBOL);
        onus_bytes response;
        REQUIRE(plugin != NULL && plugin->run(request.data, request.len, NULL, &response) == 0);
        REQUIRE(memmem(response.data, response.size, "digraph", strlen("digraph")) != NULL);
        plugin->release(&response);
        REQUIRE(dlclose(library) == 0);
    }
}

TEST(a_thousand_cycles_leave_nothing_behind)
{
    const ProtobufCBinaryData request = pack_request(pool);
    load_draw_unload(request, WARM_UP);
    const size_t before = mallinfo2().uordblks;
    load_draw_unload(request, CYCLES);
    CU_ASSERT(mallinfo2().uordblks <= before + NOISE_BYTES);
    CU_ASSERT_PTR_NULL(dlopen(ONUS_LIBRARY, RTLD_NOW | RTLD_NOLOAD));
}
