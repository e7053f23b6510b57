#include "tests/formats/support/expectations.h"

#define HEADER(type, states)                                                                       \
    "@type: " type "\n@parameters\n\n@reward_models\n\n@nr_states\n" #states "\n"
#define ONE_STATE HEADER("MDP", 1) "@model\nstate 0 init\n"
#define TWO_STATES HEADER("MDP", 2) "@model\nstate 0 init\n"

TEST(drn_has_labels_valuations_actions_and_rewards)
{
    CHECK_TEXT(
        outcome_of(pool, "// Exported by storm\n@type: MDP\n@value_type: double\n"
                         "@parameters\n\n@reward_models\ncost time \n@nr_states\n2\n"
                         "@nr_choices\n3\n@model\n"
                         "state 0 [0, 1] init\n//[!done\t& x=-3]\n"
                         "\taction go [1.5, 0]\n\t\t0 : 0.25\n\t\t1 : 3/4\n"
                         "\taction b\\N [0, 0]\n\t\t0 : 0\n\t\t1 : 1\n"
                         "state 1 [2, 0] \"(x = 1)\" deadlock\n//[done\t& x=70000]\n"
                         "\taction __NOLABEL__ [0, 0]\n\t\t1 : 1"),
        "mdp $'cost' $'time' | (done=false, x=-3) init $0/1 [go] $1.5/0 0:0.25 1:0.75 [b\\N] 1"
        " | (done=true, x=70000) deadlock (x = 1) $2/0 [] 1");
}

TEST(drn_learns_the_names_of_booleans_where_they_are_false)
{
    CHECK_TEXT(
        outcome_of(pool, TWO_STATES "//[\t& \t& r=2]\n1 : 1\n"
                                    "state 1\n//[!b\t& \t& r=1/3]\n1 : 1\n"),
        "mdp | (b=true, r=2) init [] 1 | (b=false, r=1/3) [] 1 | note: model: 1 Boolean variable "
        "is left out, since DRN does not name one that is true in every state; UMB does");
}

TEST(drn_variants_are_read)
{
    static const example examples[] = {
        {ONE_STATE "action 0\n0 : 1\naction 1\n0 : 1\naction\n0 : 1\naction 7\n0 : 1\n",
         "mdp | #0 init [] 0 [] 0 [] 0 [7] 0"},
        {HEADER("CTMC", 1) "@model\nstate 0 !2.5 [1] init\naction 0 [1]\n0 : 2.5\n",
         "ctmc $'' | #0 init $1 [] $1 0:2.5"},
        {HEADER("IDTMC",
                1) "@model\nstate 0 [[1, 2], 0] init\naction 0 [[1, 2], 0]\n0 : [1/5, 1]\n",
         "dtmc interval | #0 init [] 0"},
        {"@nr_states\n1\n@parameters\np\n@placeholders\n$0 : (-1)*p+1\n$1 : 0\n$2 : -4\n@type: "
         "DTMC\n"
         "@model\nstate 0 [$2] init\naction 0\n0 : $0\n0 : $1\n0 : (p)/(1)\n",
         "dtmc parametric | #0 init [] 0 0"},
        {HEADER("Markov Automaton", 1) "@model\nstate 0 !0 init\naction 0\n0 : 1\n",
         "mdp | #0 init [] 0 | note: model: the Markov automaton is read as an MDP"},
        {TWO_STATES "action 0\n1 : 0.5\nstate 1\n",
         "mdp | #0 init [] 1:0.5 | #1 deadlock | note: model: probabilities do not sum to 1 in 1 "
         "state (0.5 in state 0)"},
    };
    check_examples(pool, examples, ONUS_COUNT_OF(examples));
}

TEST(drn_faults_name_their_place_and_cause)
{
    static const example examples[] = {
        {"@type: POMDP\n", "invalid: model: the model's type is POMDP"},
        {"@type: TREE\n", "unknown model type 'TREE'"},
        {"@type: MDP\n@model\n", "model:2: @nr_states must come before @model"},
        {"@type: MDP\n@states\n", "model:2: expected a key"},
        {"@type: MDP\n@nr_states\nmany\n", "model:3: expected a count, not 'many'"},
        {HEADER("MDP", 1), "the file ends before @model"},
        {HEADER("MDP", 5000000000) "@model\n", "too large: model: the model has more states"},
        {HEADER("MDP", 199999999) "@model\nstate 0 init\n", "is 199999999, but there are 1 states"},
        {HEADER("MDP", 0) "@model\n", "the model has no states"},
        {HEADER("MDP", 1) "@model\n0 : 1\n", "model:9: expected state 0"},
        {HEADER("MDP", 1) "@model\nstate 0\n0 : 1\n", "no initial state"},
        {HEADER("MDP", 1) "@model\nstate 0 [1 init\n", "model:9: '[' has no ']'"},
        {HEADER("MDP", 1) "@model\nstate 0 \"init\n", "model:9: a label has no closing quote"},
        {HEADER("MDP", 1) "@nr_choices\n2\n@model\nstate 0 init\n0 : 1\n",
         "is the file cut short?"},
        {ONE_STATE "state 1\n", "model:10: there are more states than the 1 of @nr_states"},
        {TWO_STATES "state 2\n", "model:10: expected state 1"},
        {ONE_STATE "1 : 1\n", "model:10: there is no target state 1"},
        {ONE_STATE "0 : p\n", "model:10: expected a probability or rate, not 'p'"},
        {ONE_STATE "0 : $3\n", "model:10: $3 is not among the @placeholders"},
        {ONE_STATE "0 1\n", "model:10: expected 'state', 'action' or 'target : probability'"},
        {ONE_STATE "action a\n", "a choice of state 0 has no transition"},
        {ONE_STATE "//[x=1 & x=2]\n", "two variables are called 'x'"},
        {ONE_STATE "//[x=]\n", "model:10: expected 'name=value'"},
        {TWO_STATES "//[x=1]\nstate 1\n//[y=1]\n", "model:12: expected the variable x, not 'y=1'"},
        {TWO_STATES "//[x=1]\nstate 1\n//[x=1 & y=1]\n", "has 2 values, but state 0 has 1"},
        {TWO_STATES "//[x=1]\nstate 1\n", "state 1 has no valuation"},
        {TWO_STATES "state 1\n//[x=1]\n", "state 0 has no valuation"},
    };
    check_examples(pool, examples, ONUS_COUNT_OF(examples));
}
