/* region.h: who wins from a node. */
#ifndef ONUS_GAMES_REGION_H
#define ONUS_GAMES_REGION_H

/** For one coalition, or for all of them at once. With numbers, won is the best number that there
 *  is for Safe, and lost the worst. */
typedef enum onus_region { ONUS_OPEN, ONUS_WON, ONUS_LOST } onus_region;

#endif
