/* The table of options. Words are in the order of the enums of onus.proto. */
#include "host/cli/options.h"

#include "base/parallel.h"
#include "model/model.h"

#define ANALYZE ONUS_BIT(ONUS_ANALYZE)
#define QUERY (ANALYZE | ONUS_BIT(ONUS_SUITE_ENTRY))
#define LOADING (QUERY | ONUS_BIT(ONUS_INFO) | ONUS_BIT(ONUS_CONVERT))
#define NIGHTLY (ONUS_BIT(ONUS_RECORD) | ONUS_BIT(ONUS_CHECK))
#define RESULT (ANALYZE | ONUS_BIT(ONUS_MERGE))
#define ANY_COMMAND (ONUS_BIT(ONUS_VERB_COUNT) - 1)

#define OPTION(name) ONUS_BIT(ONUS_OPTION_##name)
#define PROPERTY (OPTION(PROPERTY) | OPTION(PROPS))
#define DIAGRAM (OPTION(DOT) | OPTION(SVG) | OPTION(HTML))
#define BACKWARD (OPTION(BACKWARD) | OPTION(COUNTEREXAMPLE) | OPTION(OPTIMISTIC))
#define ESTIMATE (OPTION(SAMPLES) | OPTION(EPSILON))
#define WORDS(...)                                                                                 \
    (const char *const[])                                                                          \
    {                                                                                              \
        __VA_ARGS__, NULL                                                                          \
    }

/* clang-format off */
const onus_option onus_options[ONUS_OPTION_COUNT] = {
    [ONUS_OPTION_CONST] = {"const", "N=4,MAX=2", "values for the undefined constants",
        .section = "Model", .type = ONUS_TAKES_LIST, .verbs = LOADING},
    [ONUS_OPTION_MAX_STATES] = {"max-states", "N", "give up on a model with more states",
        .type = ONUS_TAKES_COUNT, .least = 1, .most = ONUS_MAX_STATES, .verbs = LOADING},

    [ONUS_OPTION_BAD] = {"bad", "EXPR",
        "the states to avoid (default: the label \"lightning\")",
        .section = "Objective", .type = ONUS_TAKES_TEXT, .verbs = QUERY,
        .excludes = OPTION(REACH) | OPTION(RECUR) | PROPERTY},
    [ONUS_OPTION_REACH] = {"reach", "EXPR", "the states to reach",
        .type = ONUS_TAKES_TEXT, .verbs = QUERY, .excludes = OPTION(RECUR) | PROPERTY | BACKWARD},
    [ONUS_OPTION_RECUR] = {"recur", "EXPR", "the states to visit infinitely often",
        .type = ONUS_TAKES_TEXT, .verbs = QUERY, .excludes = PROPERTY | BACKWARD},
    [ONUS_OPTION_PROPERTY] = {"property", "PROPERTY",
        "the objective as a property such as 'Pmax=? [ F x=1 ]'; with --props, the name or "
        "number of one",
        .type = ONUS_TAKES_TEXT, .verbs = QUERY},
    [ONUS_OPTION_PROPS] = {"props", "FILE", "a file of properties",
        .type = ONUS_TAKES_INPUT, .verbs = QUERY},

    [ONUS_OPTION_ACTORS] = {"actors", "SCHEME",
        "modules (default), actions, vars:X,Y, labels:A,B, states or transitions",
        .section = "Question", .type = ONUS_TAKES_WORD, .verbs = QUERY,
        .words = WORDS("modules", "actions", "vars:", "labels:", "states", "transitions")},
    [ONUS_OPTION_HELPERS] = {"helpers", "EXPR",
        "states that always play for the objective (with vars, labels or states)",
        .type = ONUS_TAKES_TEXT, .verbs = QUERY},
    [ONUS_OPTION_ADVERSARY] = {"adversary", "EXPR", "states that always play against it (likewise)",
        .type = ONUS_TAKES_TEXT, .verbs = QUERY},
    [ONUS_OPTION_BACKWARD] = {"backward", NULL,
        "responsibility for one counterexample, by default a shortest one", .verbs = QUERY},
    [ONUS_OPTION_COUNTEREXAMPLE] = {"counterexample", "FILE",
        "the counterexample, a state per line; implies --backward",
        .type = ONUS_TAKES_INPUT, .verbs = QUERY},
    [ONUS_OPTION_OPTIMISTIC] = {"optimistic", NULL,
        "off the counterexample, all actors play for safety; implies --backward", .verbs = QUERY},
    [ONUS_OPTION_CHANCE] = {"chance", "MODE",
        "who picks among a choice's outcomes: choice (default), adversary or probability",
        .type = ONUS_TAKES_WORD, .words = WORDS("choice", "adversary", "probability"),
        .verbs = QUERY},
    [ONUS_OPTION_INDEX] = {"index", "INDEX", "shapley (default) or banzhaf",
        .type = ONUS_TAKES_WORD, .words = WORDS("shapley", "banzhaf"), .verbs = QUERY},
    [ONUS_OPTION_POSITIVE] = {"positive", "[ACTOR]",
        "ask only whether the actor is responsible at all; without one, who is",
        .type = ONUS_TAKES_OPTIONAL_TEXT, .verbs = ANALYZE,
        .excludes = OPTION(THRESHOLD) | ESTIMATE | DIAGRAM},
    [ONUS_OPTION_THRESHOLD] = {"threshold", "'ACTOR>=Q'",
        "ask only whether the actor's value is at least Q, such as 1/2 or 0.25",
        .type = ONUS_TAKES_TEXT, .verbs = ANALYZE, .excludes = ESTIMATE | DIAGRAM},

    [ONUS_OPTION_ENGINE] = {"engine", "ENGINE",
        "auto (default: exact if that is in reach), enumerate, symbolic or sample",
        .section = "Engine", .type = ONUS_TAKES_WORD, .verbs = QUERY,
        .words = WORDS("auto", "enumerate", "symbolic", "sample")},
    [ONUS_OPTION_SAMPLES] = {"samples", "N", "how many samples an estimate draws",
        .type = ONUS_TAKES_COUNT, .least = 1, .most = INT64_MAX, .verbs = QUERY,
        .excludes = OPTION(EPSILON)},
    [ONUS_OPTION_EPSILON] = {"epsilon", "E",
        "the error that an estimate guarantees for all actors at once, with 99% confidence",
        .type = ONUS_TAKES_FRACTION, .verbs = QUERY},
    [ONUS_OPTION_SEED] = {"seed", "S", "the same seed gives the same estimate (default 0)",
        .type = ONUS_TAKES_COUNT, .most = UINT64_MAX, .verbs = QUERY},
    [ONUS_OPTION_PRECISION] = {"precision", "P",
        "the width of the brackets under --chance probability (default 1e-6)",
        .type = ONUS_TAKES_FRACTION, .verbs = QUERY},
    [ONUS_OPTION_SHARD] = {"shard", "K/N",
        "compute only part K (from 1) of N, for 'onus merge'; auto asks mpirun or Slurm",
        .type = ONUS_TAKES_TEXT, .words = WORDS("auto"), .verbs = ANALYZE,
        .excludes = DIAGRAM | OPTION(EXPLAIN) | OPTION(POSITIVE) | OPTION(THRESHOLD) | OPTION(TOP)},

    [ONUS_OPTION_ONLY] = {"only", "NAME", "run just this check",
        .section = "Suite", .type = ONUS_TAKES_TEXT, .verbs = NIGHTLY},
    [ONUS_OPTION_REPORT] = {"report", "FOLDER", "another folder for the reports and diagrams",
        .type = ONUS_TAKES_FOLDER, .verbs = ONUS_BIT(ONUS_CHECK)},
    [ONUS_OPTION_JUNIT] = {"junit", "FILE", "another file for the JUnit XML",
        .type = ONUS_TAKES_OUTPUT, .verbs = ONUS_BIT(ONUS_CHECK)},
    [ONUS_OPTION_MARKDOWN] = {"markdown", "FILE", "another file for the Markdown summary",
        .type = ONUS_TAKES_OUTPUT, .verbs = ONUS_BIT(ONUS_CHECK)},

    [ONUS_OPTION_FORMAT] = {"format", "FORMAT", "table (default), json or csv",
        .section = "Output", .type = ONUS_TAKES_WORD, .words = WORDS("table", "json", "csv"),
        .verbs = RESULT | NIGHTLY | ONUS_BIT(ONUS_INFO)},
    [ONUS_OPTION_OUTPUT] = {"output", "FILE", "write there instead of to standard output",
        .letter = 'o', .type = ONUS_TAKES_OUTPUT,
        .verbs = RESULT | ONUS_BIT(ONUS_INFO) | ONUS_BIT(ONUS_CONVERT)},
    [ONUS_OPTION_TOP] = {"top", "N",
        "the most rows of the table; 0 for all (default: 30 on a terminal, otherwise all)",
        .type = ONUS_TAKES_COUNT, .most = UINT32_MAX, .verbs = RESULT},
    [ONUS_OPTION_EXPLAIN] = {"explain", NULL,
        "say with whom and by which decisions each actor makes the difference", .verbs = QUERY},
    [ONUS_OPTION_STATS] = {"stats", NULL, "add the seconds spent on loading and computing",
        .verbs = RESULT},
    [ONUS_OPTION_DOT] = {"dot", "FILE", "write the diagram as Graphviz DOT",
        .type = ONUS_TAKES_OUTPUT, .verbs = ANALYZE},
    [ONUS_OPTION_SVG] = {"svg", "FILE", "write it as SVG, laid out by Graphviz's dot",
        .type = ONUS_TAKES_OUTPUT, .verbs = ANALYZE},
    [ONUS_OPTION_HTML] = {"html", "FILE",
        "write one page with the ranking, the diagram, the explanations and the source",
        .type = ONUS_TAKES_OUTPUT, .verbs = ANALYZE},
    [ONUS_OPTION_VIEW] = {"view", "VIEW",
        "what the diagram shows: model (default), arena, actors, or full to fold nothing",
        .type = ONUS_TAKES_WORD, .words = WORDS("model", "arena", "actors", "full"),
        .verbs = QUERY, .needs = DIAGRAM},
    [ONUS_OPTION_MAX_NODES] = {"max-nodes", "N", "fold a diagram that would have more nodes",
        .type = ONUS_TAKES_COUNT, .least = 1, .most = UINT32_MAX, .verbs = QUERY, .needs = DIAGRAM},

    [ONUS_OPTION_THREADS] = {"threads", "N", "how many threads to use (default: one per core)",
        .section = "Resources", .type = ONUS_TAKES_COUNT, .least = 1, .most = ONUS_MAX_THREADS,
        .verbs = LOADING | NIGHTLY},
    [ONUS_OPTION_TIME_LIMIT] = {"time-limit", "SECONDS",
        "stop after this long, loading included: 90, 1.5, 10m or 2h",
        .type = ONUS_TAKES_SECONDS, .verbs = ANY_COMMAND | QUERY},
    [ONUS_OPTION_MEMORY_LIMIT] = {"memory-limit", "SIZE",
        "stop rather than allocate more, loading included: 500M or 4G",
        .type = ONUS_TAKES_SIZE, .verbs = ANY_COMMAND | QUERY},
    [ONUS_OPTION_KERNEL] = {"kernel", "KERNEL",
        "the vector instructions: auto (default), portable, avx2 or avx512",
        .type = ONUS_TAKES_WORD, .words = WORDS("auto", "portable", "avx2", "avx512"),
        .verbs = QUERY | NIGHTLY},
    [ONUS_OPTION_PLUGIN] = {"plugin", "PATH", "load this libonus.so instead of the program's own",
        .type = ONUS_TAKES_INPUT, .verbs = ANY_COMMAND},

    [ONUS_OPTION_HELP] = {"help", NULL, "show the help",
        .section = "About", .letter = 'h', .verbs = ANY_COMMAND | ONUS_BIT(ONUS_NO_VERB)},
    [ONUS_OPTION_VERSION] = {"version", NULL, "show the version",
        .verbs = ANY_COMMAND | ONUS_BIT(ONUS_NO_VERB)},
};
/* clang-format on */
