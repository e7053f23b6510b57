#include "frontends/formats/input/decode.h"

#include "base/utf8.h"

#include <string.h>

enum {
    SAMPLE_BYTES = 4096,
    BLOCK = 64, /* Bytes that are tested together for being plain ASCII. */
    LONGEST_CHARACTER = 4,
    BYTE_ORDER_MARK = 0xfeff,
    REPLACEMENT = 0xfffd,
    DOS_END_OF_FILE = 0x1a,
};

typedef struct decoder {
    onus_stream *raw;
    size_t unit; /* 1, 2 or 4 bytes. */
    bool big_endian;
    bool after_return; /* The last character was a carriage return. */
    onus_guessed_bytes guessed;
} decoder;

static uint32_t unit_at(const decoder *text, const char *bytes)
{
    uint32_t code = 0;
    for (size_t at = 0; at < text->unit; at++)
        code = code << 8 | (uint8_t)bytes[text->big_endian ? at : text->unit - 1 - at];
    return code;
}

/* Whether the start, read in the decoder's units, has a byte-order mark or is much ASCII. */
static bool encoding_fits(const decoder *text)
{
    const size_t size = onus_stream_size(text->raw);
    const size_t units = (size < SAMPLE_BYTES ? size : SAMPLE_BYTES) / text->unit;
    size_t ascii = 0;
    for (size_t at = 0; at < units; at++) {
        const uint32_t code = unit_at(text, onus_stream_bytes(text->raw) + at * text->unit);
        if (at == 0 && code == BYTE_ORDER_MARK)
            return true;
        ascii += code > 0 && code < 0x80;
    }
    return ascii > units / 4;
}

static decoder decoder_for(onus_stream *raw)
{
    for (size_t unit = 4; unit > 1; unit /= 2) {
        for (int big_endian = 0; big_endian < 2; big_endian++) {
            const decoder wide = {.raw = raw, .unit = unit, .big_endian = big_endian};
            if (encoding_fits(&wide))
                return wide;
        }
    }
    return (decoder){.raw = raw, .unit = 1};
}

uint32_t onus_character_at(const char *bytes, size_t length)
{
    uint32_t code = (uint8_t)bytes[0] & 0x7fU >> (length == 1 ? 0 : length);
    for (size_t at = 1; at < length; at++)
        code = code << 6 | ((uint8_t)bytes[at] & 0x3f);
    return code;
}

static uint32_t take_narrow(decoder *text)
{
    onus_stream *raw = text->raw;
    const char *bytes = onus_stream_bytes(raw);
    const size_t length =
        (uint8_t)bytes[0] < 0x80 ? 1 : onus_utf8_length(bytes, onus_stream_size(raw));
    raw->start += length == 0 ? 1 : length;
    return length == 0 ? onus_guess_character(&text->guessed, (uint8_t)bytes[0])
                       : onus_character_at(bytes, length);
}

static uint32_t take_wide(const decoder *text)
{
    onus_stream *raw = text->raw;
    const uint32_t code = unit_at(text, onus_stream_bytes(raw));
    raw->start += text->unit;
    if (code < 0xd800 || code > 0xdfff)
        return code > 0x10ffff ? REPLACEMENT : code;
    const bool paired = code < 0xdc00 && onus_stream_size(raw) >= text->unit;
    const uint32_t second = paired ? unit_at(text, onus_stream_bytes(raw)) : 0;
    if (second < 0xdc00 || second > 0xdfff)
        return REPLACEMENT;
    raw->start += text->unit;
    return 0x10000 + ((code - 0xd800) << 10) + (second - 0xdc00);
}

static char *put_utf8(char *out, uint32_t code)
{
    if (code < 0x80) {
        *out = (char)code;
        return out + 1;
    }
    const int following = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    *out++ = (char)(0xff80U >> following | code >> (6 * following));
    for (int at = following - 1; at >= 0; at--)
        *out++ = (char)(0x80 | (code >> (6 * at) & 0x3f));
    return out;
}

/* Written without a branch, so that the compiler vectorises it. */
static bool is_plain(const char *block)
{
    uint8_t special = 0;
    for (size_t at = 0; at < BLOCK; at++)
        special |= ((int8_t)block[at] <= 0) | (block[at] == '\r') | (block[at] == DOS_END_OF_FILE);
    return special == 0;
}

/* Copies the printable ASCII that the next `size` bytes start with, and says how much that is. */
static size_t copy_printable(const char *bytes, size_t size, char *out)
{
    size_t length = 0;
    for (; length < size && (int8_t)bytes[length] >= ' '; length++)
        out[length] = bytes[length];
    return length;
}

/* Decodes the characters that start in the next block, or else the rest of the file. */
static bool decode_block(decoder *text, char **out)
{
    onus_stream *raw = text->raw;
    const size_t size = onus_stream_size(raw) < BLOCK ? onus_stream_size(raw) : BLOCK;
    if (text->unit == 1 && size == BLOCK && !text->after_return &&
        is_plain(onus_stream_bytes(raw))) {
        *out = mempcpy(*out, onus_stream_bytes(raw), BLOCK);
        raw->start += BLOCK;
        return true;
    }
    for (const size_t end = raw->start + size; raw->start < end;) {
        if (text->unit == 1 && !text->after_return) {
            const size_t length =
                copy_printable(onus_stream_bytes(raw), end - 1 - raw->start, *out);
            *out += length;
            raw->start += length;
        }
        if (onus_stream_size(raw) < text->unit)
            return ONUS_BAD_FILE(raw, "the file ends in the middle of a character");
        const uint32_t code = text->unit == 1 ? take_narrow(text) : take_wide(text);
        if (code == 0)
            return ONUS_BAD_FILE(raw, "the file has a zero byte, so it is damaged, or neither "
                                      "text nor a binary format that Onus knows");
        if (code != BYTE_ORDER_MARK && code != DOS_END_OF_FILE &&
            !(code == '\n' && text->after_return))
            *out = put_utf8(*out, code == '\r' ? '\n' : code);
        text->after_return = code == '\r';
    }
    return true;
}

static bool read_text(void *source, char *chunk, size_t *size)
{
    decoder *text = source;
    char *out = chunk;
    while (out - chunk <= ONUS_STREAM_CHUNK - BLOCK * LONGEST_CHARACTER) {
        if (onus_stream_size(text->raw) < BLOCK + LONGEST_CHARACTER &&
            !onus_stream_fill(text->raw, BLOCK + LONGEST_CHARACTER))
            return false;
        if (onus_stream_size(text->raw) == 0)
            break;
        if (!decode_block(text, &out))
            return false;
    }
    *size = (size_t)(out - chunk);
    return true;
}

onus_stream *onus_decode_text(onus_stream *raw)
{
    decoder *text = ONUS_NEW(raw->pool, decoder, 1);
    if (text == NULL || !onus_stream_fill(raw, SAMPLE_BYTES))
        return NULL;
    *text = decoder_for(raw);
    return onus_stream_new(raw->pool, raw->name, read_text, text);
}

onus_guessed_bytes onus_guessed_in(const onus_stream *text)
{
    return ((const decoder *)text->source)->guessed;
}
