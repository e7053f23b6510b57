/* parts.h: the parts of a UMB model. Each function reads one into the builder, in linear time. */
#ifndef ONUS_FRONTENDS_FORMATS_UMB_PARTS_H
#define ONUS_FRONTENDS_FORMATS_UMB_PARTS_H

#include "frontends/formats/umb/members.h"

/** States, choices, branches and their actions. The builder's kind must be set. */
bool onus_umb_read_graph(const onus_umb *umb);

bool onus_umb_read_valuations(const onus_umb *umb);

/** Whether some reward is on branches, so that the builder has to number them. */
bool onus_umb_has_branch_rewards(const onus_umb *umb);

/** These two come after the graph. */
bool onus_umb_read_rewards(const onus_umb *umb);
bool onus_umb_read_players(const onus_umb *umb);

#endif
