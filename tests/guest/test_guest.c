/* A host that loads the real shared object, and treats it as awkward hosts do. */
#include "tests/support/models.h"
#include "tests/support/requests.h"
#include "tests/support/runner.h"

#include <dlfcn.h>
#include <fenv.h>
#include <locale.h>
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct guest {
    void *library;
    const onus_plugin *plugin;
} guest;

static guest load(void)
{
    void *library = dlopen(ONUS_LIBRARY, RTLD_NOW | RTLD_LOCAL);
    REQUIRE(library != NULL);
    const onus_plugin *plugin = dlvsym(library, ONUS_ENTRY_SYMBOL, "ONUS_1");
    REQUIRE(plugin != NULL && plugin->abi_major == ONUS_ABI_MAJOR);
    return (guest){library, plugin};
}

/* A request with the response that it must get. */
typedef struct exchange {
    const onus_plugin *plugin;
    ProtobufCBinaryData request;
    char *response;
    size_t size;
} exchange;

static exchange rehearse(onus_pool *pool, const onus_plugin *plugin, const Onus__Request *request)
{
    exchange exchange = {.plugin = plugin, .request = pack_request(pool, request)};
    onus_bytes response;
    REQUIRE(plugin->run(exchange.request.data, exchange.request.len, NULL, &response) == 0);
    exchange.response = onus_copy_string(pool, (const char *)response.data, response.size);
    exchange.size = response.size;
    plugin->release(&response);
    REQUIRE(exchange.response != NULL && response.data == NULL);
    return exchange;
}

/* Returns the exchange if it went as rehearsed, and otherwise NULL. */
static void *repeat(void *data)
{
    const exchange *exchange = data;
    onus_bytes response;
    exchange->plugin->run(exchange->request.data, exchange->request.len, NULL, &response);
    const bool same = response.size == exchange->size &&
                      memcmp(response.data, exchange->response, response.size) == 0;
    exchange->plugin->release(&response);
    return same ? data : NULL;
}

/* Large enough for the plugin to start threads of its own. */
static Onus__Request *threaded_request(onus_pool *pool, Onus__Engine engine)
{
    const onus_model model = tangled_model(pool, 3000, 15);
    Onus__Request *request = new_request(pool, &model, ONUS__SCHEME__SCHEME_VARIABLES);
    request->resources->threads = 3;
    request->queries[0]->engine = engine;
    request->queries[0]->samples = 300;
    request->queries[0]->diagram = onus_new_message(pool, &onus__diagram__descriptor);
    return request;
}

TEST(one_versioned_symbol_is_exported)
{
    FILE *listing =
        popen("'" ONUS_NM "' -D --defined-only --format=just-symbols '" ONUS_LIBRARY "'", "r");
    REQUIRE(listing != NULL);
    char symbols[256] = "";
    const size_t length = fread(symbols, 1, sizeof symbols - 1, listing);
    CU_ASSERT(pclose(listing) == 0 && length > 0);
    CHECK_TEXT(symbols, "ONUS_1\nonus_entry@@ONUS_1\n"); /* The first names the version. */
}

TEST(eight_threads_may_call_at_once)
{
    enum { THREADS = 8 };
    const guest guest = load();
    exchange exchanges[] = {
        rehearse(pool, guest.plugin, request_everything(pool)),
        rehearse(pool, guest.plugin, threaded_request(pool, ONUS__ENGINE__ENGINE_ENUMERATE)),
        rehearse(pool, guest.plugin, threaded_request(pool, ONUS__ENGINE__ENGINE_SAMPLE)),
    };
    pthread_t threads[THREADS];
    for (size_t at = 0; at < THREADS; at++)
        REQUIRE(pthread_create(&threads[at], NULL, repeat, &exchanges[at % 3]) == 0);
    for (size_t at = 0; at < THREADS; at++) {
        void *outcome = NULL;
        CU_ASSERT(pthread_join(threads[at], &outcome) == 0 && outcome != NULL);
    }
    dlclose(guest.library);
}

static size_t count_lines(const char *path)
{
    FILE *file = fopen(path, "r");
    REQUIRE(file != NULL);
    size_t lines = 0;
    for (int byte = getc(file); byte != EOF; byte = getc(file))
        lines += byte == '\n';
    REQUIRE(fclose(file) == 0);
    return lines;
}

TEST(a_thousand_cycles_of_loading_and_unloading_leave_nothing_behind)
{
    enum { WARM_UP = 50, CYCLES = 1000 };
    Onus__Request *request = request_everything(pool);
    request->n_queries = 6;
    guest guest = load();
    exchange exchange = rehearse(pool, guest.plugin, request);
    size_t heap = 0;
    size_t mappings = 0;
    for (int cycle = 0; cycle < WARM_UP + CYCLES; cycle++) {
        REQUIRE(dlclose(guest.library) == 0 &&
                dlopen(ONUS_LIBRARY, RTLD_NOW | RTLD_NOLOAD) == NULL);
        guest = load();
        exchange.plugin = guest.plugin;
        REQUIRE(repeat(&exchange) != NULL);
        if (cycle == WARM_UP) {
            mappings = count_lines("/proc/self/maps");
            heap = mallinfo2().uordblks;
        }
    }
    /* The smallest block, lost in each cycle, would be four times as much. */
    CU_ASSERT(mallinfo2().uordblks < heap + (size_t)8 * CYCLES);
    CU_ASSERT(count_lines("/proc/self/maps") < mappings + CYCLES / 10);
    dlclose(guest.library);
}

TEST(a_forked_child_may_call)
{
    const guest guest = load();
    exchange exchange =
        rehearse(pool, guest.plugin, threaded_request(pool, ONUS__ENGINE__ENGINE_ENUMERATE));
    const pid_t child = fork();
    if (child == 0)
        _exit(repeat(&exchange) == NULL);
    int status = 1;
    CU_ASSERT(waitpid(child, &status, 0) == child && status == 0);
    dlclose(guest.library);
}

TEST(the_hosts_locale_and_rounding_change_nothing_and_stay)
{
    const guest guest = load();
    exchange exchange = rehearse(pool, guest.plugin, request_everything(pool));
    REQUIRE(setenv("LOCPATH", ONUS_LOCALES, true) == 0 && setlocale(LC_NUMERIC, "de_DE") != NULL);
    REQUIRE(unsetenv("LOCPATH") == 0 && fesetround(FE_UPWARD) == 0);
    CU_ASSERT_PTR_NOT_NULL(repeat(&exchange));
    CU_ASSERT_EQUAL(fegetround(), FE_UPWARD);
    CHECK_TEXT(onus_format(pool, "%.1f", 0.5), "0,5");
    REQUIRE(setlocale(LC_NUMERIC, "C") != NULL && fesetround(FE_TONEAREST) == 0);
    dlclose(guest.library);
}

static void *call_once(void *data)
{
    const exchange *exchange = data;
    onus_bytes response;
    const int32_t status =
        exchange->plugin->run(exchange->request.data, exchange->request.len, NULL, &response);
    exchange->plugin->release(&response);
    return status == 0 ? data : NULL;
}

TEST(a_small_stack_suffices_for_a_path_of_a_million_states)
{
    const guest guest = load();
    const onus_model model = chain_model(pool, 1000000, 3);
    Onus__Request *request = new_request(pool, &model, ONUS__SCHEME__SCHEME_VARIABLES);
    Onus__Query queries[] = {*request->queries[0], *request->queries[0]};
    queries[0].direction = ONUS__DIRECTION__DIRECTION_BACKWARD;
    queries[0].engine = ONUS__ENGINE__ENGINE_SYMBOLIC;
    queries[0].explain = true;
    queries[0].diagram = onus_new_message(pool, &onus__diagram__descriptor);
    queries[1].chance = ONUS__CHANCE__CHANCE_PROBABILITY;
    request->n_queries = 2;
    request->queries = (Onus__Query *[]){&queries[0], &queries[1]};
    exchange exchanges[] = {{guest.plugin, pack_request(pool, request), NULL, 0},
                            {guest.plugin, pack_request(pool, request_everything(pool)), NULL, 0}};
    pthread_attr_t attributes;
    REQUIRE(pthread_attr_init(&attributes) == 0 &&
            pthread_attr_setstacksize(&attributes, 256 << 10) == 0);
    for (size_t at = 0; at < ONUS_COUNT_OF(exchanges); at++) {
        pthread_t thread;
        void *outcome = NULL;
        REQUIRE(pthread_create(&thread, &attributes, call_once, &exchanges[at]) == 0);
        CU_ASSERT(pthread_join(thread, &outcome) == 0 && outcome != NULL);
    }
    pthread_attr_destroy(&attributes);
    dlclose(guest.library);
}

TEST(nothing_is_printed)
{
    const ProtobufCBinaryData request = pack_request(pool, request_everything(pool));
    const int capture = memfd_create("output", 0);
    const int saved[] = {dup(STDOUT_FILENO), dup(STDERR_FILENO)};
    REQUIRE(fflush(NULL) == 0 && dup2(capture, STDOUT_FILENO) >= 0 &&
            dup2(capture, STDERR_FILENO) >= 0);
    const guest guest = load();
    exchange sound = {guest.plugin, request, NULL, 0};
    exchange broken = {guest.plugin, {request.len / 2, request.data}, NULL, 0};
    const bool as_expected = call_once(&sound) != NULL && call_once(&broken) == NULL;
    dlclose(guest.library);
    REQUIRE(fflush(NULL) == 0 && dup2(saved[0], STDOUT_FILENO) >= 0 &&
            dup2(saved[1], STDERR_FILENO) >= 0);
    CU_ASSERT(as_expected && lseek(capture, 0, SEEK_END) == 0);
    close(capture);
    close(saved[0]);
    close(saved[1]);
}

typedef struct listener {
    pthread_t caller;
    int reports;
    bool faulty;
} listener;

static void listen_to_progress(void *data, const char *phase, double fraction)
{
    listener *listener = data;
    listener->reports++;
    listener->faulty = listener->faulty || !pthread_equal(listener->caller, pthread_self()) ||
                       phase[0] == '\0' || !(fraction == -1 || (fraction >= 0 && fraction <= 1));
}

static int32_t cancel_after_three_reports(void *data)
{
    listener *listener = data;
    listener->faulty = listener->faulty || !pthread_equal(listener->caller, pthread_self());
    return listener->reports >= 3;
}

TEST(callbacks_run_on_the_calling_thread)
{
    const guest guest = load();
    const Onus__Request *request = threaded_request(pool, ONUS__ENGINE__ENGINE_SAMPLE);
    request->queries[0]->samples = UINT64_C(1) << 50;
    listener listener = {.caller = pthread_self()};
    const onus_callbacks callbacks = {&listener, listen_to_progress, cancel_after_three_reports};
    CU_ASSERT_EQUAL(send_bytes(pool, guest.plugin, pack_request(pool, request), &callbacks)->status,
                    ONUS__STATUS__STATUS_CANCELLED);
    CU_ASSERT_FALSE(listener.faulty);
    dlclose(guest.library);
}
