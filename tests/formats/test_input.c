#include "frontends/formats/files.h"
#include "frontends/formats/input/stream.h"
#include "tests/formats/support/expectations.h"

#include <sys/stat.h>
#include <unistd.h>

#define BYTES(literal) ((fixture){"file", (literal), sizeof(literal) - 1})

static const char *text_of(onus_pool *pool, fixture file)
{
    onus_file read;
    return onus_read_text(pool, write_fixture(pool, file), &read) ? read.bytes : take_failure(pool);
}

TEST(every_encoding_and_line_end_gives_the_same_text)
{
    const fixture files[] = {
        BYTES("x \xc3\xa9\xe2\x82\xac\ny\n"),
        BYTES("\xef\xbb\xbfx \xc3\xa9\xe2\x82\xac\r\ny\r\n\x1a"),
        BYTES("x \xe9\x80\ry\r"),
        BYTES("\xff\xfex\0 \0\xe9\0\xac\x20\r\0\n\0y\0\n\0"),
        BYTES("\xfe\xff\0x\0 \0\xe9\x20\xac\0\n\0y\0\n"),
        BYTES("x\0 \0\xe9\0\xac\x20\n\0y\0\n\0"),
        BYTES("\0x\0 \0\xe9\x20\xac\0\n\0y\0\n"),
        BYTES("\xff\xfe\0\0x\0\0\0 \0\0\0\xe9\0\0\0\xac\x20\0\0\n\0\0\0y\0\0\0\n\0\0\0"),
    };
    for (size_t at = 0; at < ONUS_COUNT_OF(files); at++)
        CHECK_TEXT(text_of(pool, files[at]), "x \xc3\xa9\xe2\x82\xac\ny\n");
    CHECK_TEXT(text_of(pool, BYTES("\xff\xfe\x3d\xd8\x00\xde\x3d\xd8")),
               "\xf0\x9f\x98\x80\xef\xbf\xbd");
    CHECK_TEXT(text_of(pool, BYTES("")), "");
}

TEST(characters_and_line_ends_survive_the_borders_of_chunks)
{
    onus_text saved = onus_text_open(pool);
    onus_text clean = onus_text_open(pool);
    for (int line = 0; line < 20000; line++) {
        onus_text_format(&saved, "%*d\xe2\x86\xaf\r\n", line % 199, line);
        onus_text_format(&clean, "%*d\xe2\x86\xaf\n", line % 199, line);
    }
    const char *read = text_of(pool, text_fixture("file", onus_text_finish(&saved)));
    CU_ASSERT(strcmp(read, onus_text_finish(&clean)) == 0);
}

TEST(packed_files_are_known_by_content)
{
    const fixture text = text_fixture("inner.drn", "text\n");
    const fixture with_finder_data[] = {text_fixture("._inner.drn", "?"), text};
    for (packing method = PLAIN; method <= XZ; method++) {
        CHECK_TEXT(text_of(pool, compressed(pool, "file", method, text)), "text\n");
        CHECK_TEXT(text_of(pool, archived(pool, "file", method, &text, 1)), "text\n");
        CHECK_TEXT(text_of(pool, archived(pool, "file", method, with_finder_data, 2)), "text\n");

        const fixture once = compressed(pool, "file", method, text);
        onus_text twice = onus_text_open(pool);
        onus_text_append(&twice, once.bytes, once.size);
        onus_text_append(&twice, once.bytes, once.size);
        CHECK_TEXT(text_of(pool, (fixture){"file", twice.bytes.items, twice.bytes.count}),
                   "text\ntext\n");
    }
}

TEST(damaged_packing_is_noticed)
{
    const fixture texts[] = {text_fixture("a", "text\n"), text_fixture("b", "more\n")};
    for (packing method = GZIP; method <= XZ; method++) {
        fixture file = archived(pool, "file", method, texts, 1);
        file.size--;
        CHECK_CONTAINS(text_of(pool, file), "data is cut short");
        file.size++;
        ((char *)file.bytes)[file.size - 6] ^= 1;
        CHECK_CONTAINS(text_of(pool, file), "data is damaged");
    }
    fixture archive = archived(pool, "file", PLAIN, texts, 2);
    CHECK_TEXT(text_of(pool, archive),
               "invalid: file: the archive holds several files; unpack it first");
    archive.size = 514;
    CHECK_CONTAINS(text_of(pool, archive), "the tar archive is damaged or cut short");
}

TEST(what_cannot_be_read_is_named)
{
    CHECK_CONTAINS(text_of(pool, BYTES("PK\x03\x04 and more")), "file: this is a zip file");
    CHECK_CONTAINS(text_of(pool, BYTES("some long text\0with a zero")), "has a zero byte");
    CHECK_CONTAINS(text_of(pool, BYTES("\xff\xfex\0y")), "ends in the middle of a character");
    CHECK_TEXT(outcome_of_path(pool, fixture_path(pool, "n\xf6ne")),
               "invalid: n?ne: cannot open the file: No such file or directory");
    CHECK_CONTAINS(outcome_of_path(pool, fixture_path(pool, ".")), "this is a directory");

    onus_file file;
    REQUIRE(onus_read_bytes(pool, write_fixture(pool, BYTES("\0\r\n\xff")), &file));
    CU_ASSERT(file.size == 4 && memcmp(file.bytes, "\0\r\n\xff", 4) == 0);
}

TEST(a_dash_is_standard_input)
{
    int ends[2];
    const int saved = dup(STDIN_FILENO);
    REQUIRE(pipe(ends) == 0 && write(ends[1], "1 1\n0 0 1\n", 10) == 10);
    REQUIRE(dup2(ends[0], STDIN_FILENO) >= 0 && close(ends[1]) == 0);
    CHECK_CONTAINS(outcome_of_path(pool, "-"), "dtmc | #0 init [] 0 | note: <stdin> has no .lab");
    CU_ASSERT(saved < 0 || (dup2(saved, STDIN_FILENO) >= 0 && close(saved) == 0));
}

static int32_t cancel_when_asked_again(void *count)
{
    return ++*(int *)count > 2;
}

TEST(a_silent_pipe_can_be_cancelled)
{
    const char *path = fixture_path(pool, "pipe");
    REQUIRE(mkfifo(path, 0600) == 0);
    int count = 0;
    pool->context->cancelled = cancel_when_asked_again;
    pool->context->user = &count;
    onus_file file;
    CU_ASSERT(!onus_read_text(pool, path, &file) && pool->context->status == ONUS_CANCELLED);
}

TEST(a_small_file_cannot_unpack_into_an_endless_line)
{
    enum { PIECE = 1 << 20, PIECES = 17 };
    char *digits = ONUS_NEW(pool, char, PIECE);
    REQUIRE(digits != NULL);
    const fixture piece =
        compressed(pool, "file", GZIP, (fixture){"line", memset(digits, '1', PIECE), PIECE});
    onus_text bomb = onus_text_open(pool);
    for (int at = 0; at < PIECES; at++)
        onus_text_append(&bomb, piece.bytes, piece.size);
    CHECK_TEXT(outcome_of_file(pool, (fixture){"file", bomb.bytes.items, bomb.bytes.count}),
               "too large: file:1: the line is longer than the limit of 16 MiB");
}

static bool read_forever(void *source, char *chunk, size_t *size)
{
    (void)source;
    chunk[0] = '\n';
    *size = ONUS_STREAM_CHUNK;
    return true;
}

TEST(an_endless_stream_meets_its_limits)
{
    onus_stream *stream = onus_stream_new(pool, "endless", read_forever, NULL);
    REQUIRE(stream != NULL && !onus_stream_fill_all(stream, 1 << 20));
    CHECK_TEXT(take_failure(pool), "too large: endless: the limit for this kind of file is 1 MiB");
    while (onus_stream_fill(stream, 1))
        stream->start += onus_stream_size(stream);
    CHECK_CONTAINS(take_failure(pool), "unpacks to more than the limit of 16 GiB");
}

TEST(a_name_that_depends_on_the_code_page_is_noted)
{
#define LABELLED(label) "@type: MDP\n@nr_states\n1\n@model\nstate 0 init " label "\n0 : 1\n"
    CHECK_CONTAINS(outcome_of(pool, LABELLED("caf\xe9")),
                   "note: model is not UTF-8, so it is read in the code page Windows-1252 "
                   "(Latin-1), which gives the name \"café\"");
    CHECK_TEXT(outcome_of(pool, "// \xfc\n" LABELLED("café")), "mdp | #0 init café [] 0");
    write_fixture(pool, text_fixture("m.lab", "0=\"init\" 1=\"\x80\"\n0: 0\n"));
    CHECK_CONTAINS(outcome_of_file(pool, text_fixture("m.tra", "1 1\n0 0 1\n")), "m.lab is not");

    static const example texts[] = {{"// \"\xe9\"\n\"a\\\"/\" / \xe9", ""},
                                    {"\"a\": \"\xe9t\xe9\"", "the name \"été\""}};
    for (size_t at = 0; at < ONUS_COUNT_OF(texts); at++) {
        onus_file file;
        onus_strings notes = {0};
        const char *path = write_fixture(pool, text_fixture("p", texts[at].text));
        REQUIRE(onus_read_text_with_notes(pool, path, &file, &notes) && notes.count == at);
        CHECK_CONTAINS(at == 0 ? "" : notes.items[0], texts[at].outcome);
    }
}
