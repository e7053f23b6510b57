/* The onus program. */
#include "host/cli/commands.h"
#include "host/cli/terminal.h"

int main(int count, char **arguments)
{
    onus_catch_signals();
    return (int)onus_run(count > 0 ? (size_t)count - 1 : 0, arguments + 1);
}
