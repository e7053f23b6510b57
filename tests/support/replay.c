/* replay.c: feeds the files on the command line to a fuzz target, without libFuzzer. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static int replay(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return 0;
    const size_t size = (size_t)status.st_size;
    FILE *file = fopen(path, "rb");
    uint8_t *data = malloc(size == 0 ? 1 : size);
    const int read = file != NULL && data != NULL && fread(data, 1, size, file) == size;
    if (read)
        LLVMFuzzerTestOneInput(data, size);
    free(data);
    return file != NULL && fclose(file) == 0 && read;
}

int main(int count, char **arguments)
{
    for (int at = 1; at < count; at++) {
        if (!replay(arguments[at])) {
            perror(arguments[at]);
            return EXIT_FAILURE;
        }
    }
    printf("replayed %d seeds\n", count - 1);
    return count > 1 ? EXIT_SUCCESS : EXIT_FAILURE;
}
