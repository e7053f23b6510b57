/* graph.h: the nodes and arrows of a diagram, by what they mean and not yet by how they look. */
#ifndef ONUS_VIZ_GRAPH_GRAPH_H
#define ONUS_VIZ_GRAPH_GRAPH_H

#include "base/table.h"
#include "viz/graph/traversal.h"

typedef enum onus_diagram_node_kind {
    ONUS_NODE_START,
    ONUS_NODE_STATE,
    ONUS_NODE_TURN,      /* A decision on the way from one state to the next. */
    ONUS_NODE_OUTCOME,   /* Chance, luck or the adversary picks among the targets of a choice. */
    ONUS_NODE_SUMMARY,   /* Of vertices that are not shown. */
    ONUS_NODE_CONNECTOR, /* One of a pair, where an arrow goes on in another column. */
    ONUS_NODE_ACTOR,     /* This kind and the next two are for ONUS_VIEW_ACTORS. */
    ONUS_NODE_OTHER_ACTORS,
    ONUS_NODE_TARGETS,
} onus_diagram_node_kind;

/** What is certain on entering a summary. The first three match onus_region. */
typedef enum onus_prospect {
    ONUS_PROSPECT_OPEN,
    ONUS_PROSPECT_WON,
    ONUS_PROSPECT_LOST,
    ONUS_PROSPECT_TARGET,
    ONUS_PROSPECT_UNTOLD, /* It differs by entry, or has no bearing on the result. */
} onus_prospect;

/** A node of the diagram. */
typedef struct onus_diagram_node {
    onus_diagram_node_kind kind;
    uint32_t vertex; /* Of a summary: where arrows enter it, or ONUS_NONE if in several places. */
    uint32_t owner;  /* Who decides here, as in the arena; ONUS_NONE if nobody does. */
    uint32_t rank;
    uint32_t word;  /* What a turn, or a state that asks an action, is called; or ONUS_NONE. */
    uint32_t count; /* Of the vertices or actors that it stands for; a connector's number. */
    uint32_t steps; /* Of a summary: how many of them are on the counterexample. */
    onus_prospect prospect;
    bool on_path;
    bool in_loop; /* The counterexample comes back here for ever. */
} onus_diagram_node;

/** One of the moves that an arrow stands for. */
typedef struct onus_arrow_move {
    uint32_t word;
    uint32_t rank;   /* Of the actor that it belongs to. */
    uint32_t choice; /* The first that it stands for. */
} onus_arrow_move;

enum { ONUS_MOVES_PER_ARROW = 3 };

typedef struct onus_arrow {
    uint32_t from, to; /* Nodes. */
    bool on_path;
    bool indirect; /* It leads through what is folded. */
    bool unseen;   /* It only holds the layout together. */
    bool more;     /* Moves of less important actors were left out. */
    uint32_t move_count;
    onus_arrow_move moves[ONUS_MOVES_PER_ARROW];
    double probability; /* 0 unless chance takes it. */
} onus_arrow;

typedef struct onus_diagram_graph {
    onus_pool *pool;
    const onus_traversal *traversal;
    ONUS_LIST(onus_diagram_node) nodes; /* The start comes first. */
    ONUS_LIST(onus_arrow) arrows;
    onus_table arrow_numbers;
    onus_table words;
    onus_text word;        /* For onus_keep_word(). */
    uint32_t folded_count; /* Of vertices or actors. */
    bool thinned;          /* Some arrows between actors were left out. */
} onus_diagram_graph;

static inline onus_diagram_graph onus_diagram_graph_open(onus_pool *pool,
                                                         const onus_traversal *traversal)
{
    return (onus_diagram_graph){.pool = pool, .traversal = traversal, .word = onus_text_open(pool)};
}

typedef struct onus_room {
    uint32_t nodes, arrows;
    uint32_t surplus; /* Of arrows over states and summaries. It is what makes a tangle. */
} onus_room;

/** A view with more vertices, actors or arrows than this is folded. */
onus_room onus_whole_room(const onus_scene *scene);

/** The nodes and arrows that it may then have. */
onus_room onus_folded_room(const onus_scene *scene);

/** The new node's number, or ONUS_NONE. */
uint32_t onus_add_diagram_node(onus_diagram_graph *graph, onus_diagram_node_kind kind,
                               uint32_t vertex, uint32_t owner);

/** The one arrow of that description, new or not, or NULL. Adding arrows may move it. */
onus_arrow *onus_join(onus_diagram_graph *graph, uint32_t from, uint32_t to, bool on_path);

/** Adds an unseen arrow, which holds a node near the top and in one piece with the rest. */
bool onus_tie_to_start(onus_diagram_graph *graph, uint32_t node);

/** The number in `words` of what was written to `word`, which is emptied; ONUS_NONE on failure. */
uint32_t onus_keep_word(onus_diagram_graph *graph);

/** Adds a move unless the arrow has one with that word and rank. */
void onus_label_arrow(const onus_diagram_graph *graph, onus_arrow *arrow, onus_arrow_move move);

/** Appends "43 of 50 states are folded". */
void onus_write_folding(onus_text *text, const onus_diagram_graph *graph);

#endif
