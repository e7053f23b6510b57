/* The request decoder, and all that a request that passes it can set off. */
#include "onus/plugin.h"
#include "proto/onus.pb-c.h"

#include <stdlib.h>

enum { PATIENCE = 4 }; /* Questions from the plugin, which come 10 ms apart. */

static int32_t lose_patience(void *questions)
{
    return ++*(int *)questions > PATIENCE;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    int questions = 0;
    onus_bytes bytes;
    const int32_t status =
        onus_entry.run(data, size, &(onus_callbacks){&questions, NULL, lose_patience}, &bytes);
    Onus__Response *response = onus__response__unpack(NULL, bytes.size, bytes.data);
    if (response == NULL || (int32_t)response->status != status ||
        (status != 0) != (response->message[0] != '\0'))
        abort();
    onus__response__free_unpacked(response, NULL);
    onus_entry.release(&bytes);
    return 0;
}
