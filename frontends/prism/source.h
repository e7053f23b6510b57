#include "frontends/prism/term.h"
