#include "frontends/formats/advice.h"

static const char no_modules[] = "exported files do not record modules: give Onus the PRISM "
                                 "source, or pass a stormpy model to its Python package";
static const char storm_actions[] = "Storm exports actions with --buildchoicelab";

const onus_advice onus_drn_advice = {
    .modules = no_modules,
    .actions = storm_actions,
    .variables = "Storm exports variables with --buildstateval, and keeps those that never change "
                 "with --no-simplify; PRISM exports them to .umb and .sta, not to DRN",
    .labels = "Storm exports all labels with --buildfull, but DRN omits one that holds nowhere",
};

const onus_advice onus_umb_advice = {
    .modules = no_modules,
    .actions = storm_actions,
    .variables = "Storm 1.14 and later export variables with --buildstateval, and keep those that "
                 "never change with --no-simplify",
    .labels = "Storm exports all labels with --buildfull",
};

const onus_advice onus_explicit_advice = {
    .modules = no_modules,
    .variables = "variables come from the .sta file beside the .tra, which PRISM writes with "
                 "-exportmodel model.tra,sta,lab",
    .labels = "labels come from the .lab file beside the .tra, which PRISM writes with "
              "-exportmodel model.tra,sta,lab",
};

const onus_advice onus_storm_explicit_advice = {
    .modules = no_modules,
    .actions = "actions come from a .chlab file beside the .tra",
    .variables = "variables come from a .sta file beside the .tra",
    .labels = "labels come from the .lab file beside the .tra",
};
