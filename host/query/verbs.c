/* The table of commands. */
#include "host/query/options.h"

/* clang-format off */
const onus_verb onus_verbs[ONUS_VERB_COUNT] = {
    [ONUS_ANALYZE] = {
        "analyze", "MODEL [PROPS]", 2, "compute each actor's responsibility",
        "MODEL is a PRISM program, a JANI, DRN or UMB file, a .tra file with its .sta and .lab "
        "beside it, or a file from 'onus convert'; - is standard input. PROPS is a file of "
        "properties, as after --props. EXPR is a label's bare name, or an expression over "
        "variables, constants, formulas and \"labels\".",
        .examples = {
         {"Which module is to blame for the broken window, and why?",
          "onus analyze window.prism --bad broken --backward --explain"},
         {"How likely is a parcel lost, and who can lower that?",
          "onus analyze delivery.prism --property 'Pmin=? [ F \"lost\" ]'"},
         {"Which buttons matter, as a page to explore?",
          "onus analyze puzzle.prism --const FACTOR=6 --bad locked --actors actions --html p.html"},
         {"At which hours is it decided whether we are late?",
          "onus analyze drive.prism --bad late --actors vars:t --format csv"},
         {"Does Rebeca bear at least half?",
          "onus analyze window.prism --bad broken --threshold 'Rebeca>=1/2'"},
         {"An estimate per state, to within 0.01:",
          "onus analyze drive.prism --bad late --actors states --engine sample --epsilon 0.01"}},
        .second_operand = ONUS_OPTION_PROPS},
    [ONUS_INFO] = {
        "info", "MODEL", 1, "show a model's sizes and the names that it defines",
        "Lists the modules, actions, variables, labels, rewards and players, and a JANI file's "
        "properties. The sizes are those of the whole reachable model.",
        .examples = {
         {"What is there to ask about?", "onus info window.prism"}}},
    [ONUS_CONVERT] = {
        "convert", "MODEL [FILE]", 2, "save a model in a form that loads fast",
        "Writes the built model, with its PRISM source if it has one, to FILE or to --output. "
        "Every command that takes a MODEL reads such a file.",
        .examples = {
         {"Build once, to ask many questions:", "onus convert window.prism window.onus"}},
        .second_operand = ONUS_OPTION_OUTPUT},
    [ONUS_MERGE] = {
        "merge", "PART...", SIZE_MAX, "join the parts of a sharded run",
        "Prints exactly what the run would have printed without --shard. Each PART is a file of "
        "one or more parts; - is standard input. Missing, repeated and foreign parts are refused.",
        .examples = {
         {"Compute one half,", "onus analyze window.prism --bad broken --shard 1/2 -o 1.part"},
         {"and the other,", "onus analyze window.prism --bad broken --shard 2/2 -o 2.part"},
         {"and join them:", "onus merge 1.part 2.part"}}},
    [ONUS_RECORD] = {
        "record", "SUITE", 1, "run a suite and store its results as baselines",
        "SUITE is a JSON file that lists models and queries. The baselines of NAME.json go into "
        "the folder NAME.baselines beside it. Limits given here apply to each check that sets "
        "none of its own.",
        .examples = {
         {"Accept today's values:", "onus record nightly/suite.json"}}},
    [ONUS_CHECK] = {
        "check", "SUITE", 1, "run a suite and compare it with its baselines and rules",
        "Exits with 1 on a regression. Writes junit.xml, summary.md and a diagram per regression "
        "into the folder NAME.report beside the suite NAME.json. Limits given here apply to each "
        "check that sets none of its own.",
        .examples = {
         {"Did last night's change move anything?", "onus check nightly/suite.json"}}},
};
/* clang-format on */
