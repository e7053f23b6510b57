/* valuations.c: the values of a UMB model's variables, packed into a record per state. */
#include "frontends/formats/umb/parts.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { LONGEST_NUMBER = 48, LONGEST_RECORD = 1 << 17 };

typedef enum field_kind { BOOLEAN, SIGNED, UNSIGNED, DOUBLE, RATIONAL, STRING } field_kind;

typedef struct field {
    uint32_t variable;
    field_kind kind;
    uint64_t position, bits; /* Of the value in its record. */
    bool optional;           /* The bit below the value says whether it is there. */
    int64_t offset;
} field;

typedef struct layout {
    ONUS_LIST(field) fields;
    uint64_t bits;
} layout;

typedef struct reader {
    const onus_umb *umb;
    onus_umb_array records, classes;
    onus_umb_strings strings;
    ONUS_LIST(layout) layouts;   /* Per class. */
    char number[LONGEST_NUMBER]; /* The text of the value at hand. */
} reader;

static const onus_given_value absent = {.type = ONUS_VALUE_NAMED, .text = {"none", 4}};

static bool read_kind(const onus_umb *umb, const json_t *given, const char *name, field *read)
{
    static const struct {
        const char *name;
        uint64_t least_bits, most_bits;
    } kinds[] = {
        [BOOLEAN] = {"bool", 1, 64},  [SIGNED] = {"int", 0, 64},
        [UNSIGNED] = {"uint", 0, 64}, [DOUBLE] = {"double", 64, 64},
        [STRING] = {"string", 0, 64}, [RATIONAL] = {"rational", 2, 128},
    };
    onus_umb_type type;
    if (!onus_umb_read_type(umb, json_object_get(given, "type"), &type))
        return false;
    read->bits = type.bits;
    for (read->kind = 0; read->kind < ONUS_COUNT_OF(kinds); read->kind++)
        if (strcmp(type.name, kinds[read->kind].name) == 0 &&
            type.bits >= kinds[read->kind].least_bits && type.bits <= kinds[read->kind].most_bits)
            return true;
    return ONUS_BAD_UMB(
        umb, "the variable %s has the type %s with %" PRIu64 " bits, which Onus cannot hold", name,
        type.name, type.bits);
}

static bool read_field(const onus_umb *umb, const json_t *given, layout *record)
{
    onus_model_builder *builder = umb->builder;
    const char *name = json_string_value(json_object_get(given, "name"));
    if (name == NULL) {
        uint64_t padding = UINT64_MAX;
        if (!onus_umb_number(umb, given, "padding", &padding))
            return false;
        record->bits += padding;
        return padding <= LONGEST_RECORD ||
               ONUS_BAD_UMB(umb, "index.json: a variable has neither a name nor a fit padding");
    }
    field read = {.variable = onus_table_find(&builder->variable_names, name, strlen(name)),
                  .optional = json_is_true(json_object_get(given, "is-optional")),
                  .offset = json_integer_value(json_object_get(given, "offset"))};
    if (read.variable == ONUS_NONE) {
        read.variable = (uint32_t)builder->variables.count;
        if (!onus_builder_add_variable(builder) ||
            !onus_builder_name_variable(builder, read.variable, onus_word_of(name)))
            return false;
    }
    if (!read_kind(umb, given, name, &read))
        return false;
    read.position = record->bits + read.optional;
    record->bits = read.position + read.bits;
    return ONUS_PUSH(builder->scratch, &record->fields, read);
}

static bool read_layouts(reader *file, const json_t *classes)
{
    for (size_t at = 0; at < json_array_size(classes); at++) {
        const json_t *fields = json_object_get(json_array_get(classes, at), "variables");
        layout record = {0};
        for (size_t place = 0; place < json_array_size(fields); place++)
            if (!read_field(file->umb, json_array_get(fields, place), &record))
                return false;
        if (record.bits % 8 != 0)
            return ONUS_BAD_UMB(file->umb, "index.json: the variables do not fill whole bytes");
        if (!ONUS_PUSH(file->umb->builder->scratch, &file->layouts, record))
            return false;
    }
    return true;
}

/* At most 64 bits of a little-endian string of bits. */
static uint64_t read_bits(const uint8_t *record, uint64_t position, uint64_t count)
{
    if (count == 0)
        return 0;
    const uint8_t *byte = record + position / 8;
    uint64_t bits = *byte >> position % 8;
    for (uint64_t have = 8 - position % 8; have < count; have += 8)
        bits |= (uint64_t) * ++byte << have;
    return count == 64 ? bits : bits & ((UINT64_C(1) << count) - 1);
}

static int64_t read_signed(const uint8_t *record, uint64_t position, uint64_t count)
{
    const uint64_t sign = count == 0 ? 0 : UINT64_C(1) << (count - 1);
    return (int64_t)((read_bits(record, position, count) ^ sign) - sign);
}

static onus_given_value read_double(reader *file, uint64_t bits)
{
    double number = 0;
    memcpy(&number, &bits, sizeof number);
    for (int digits = 15; digits <= 17; digits++) {
        (void)snprintf(file->number, sizeof file->number, "%.*g", digits, number);
        if (strtod(file->number, NULL) == number)
            break;
    }
    return onus_parse_value(onus_word_of(file->number));
}

static onus_given_value read_rational(reader *file, const uint8_t *record, const field *place)
{
    const uint64_t half = place->bits / 2;
    const int64_t numerator = read_signed(record, place->position, half);
    const uint64_t denominator = read_bits(record, place->position + half, half);
    if (denominator == 1)
        return (onus_given_value){.type = ONUS_VALUE_INTEGER, .number = numerator};
    (void)snprintf(file->number, sizeof file->number, "%" PRId64 "/%" PRIu64, numerator,
                   denominator);
    return (onus_given_value){.type = ONUS_VALUE_NAMED, .text = onus_word_of(file->number)};
}

static bool read_value(reader *file, const uint8_t *record, const field *place,
                       onus_given_value *value)
{
    *value = absent;
    if (place->optional && read_bits(record, place->position - 1, 1) == 0)
        return true;
    if (place->kind == RATIONAL) {
        *value = read_rational(file, record, place);
        return true;
    }
    const uint64_t bits = read_bits(record, place->position, place->bits);
    if (place->kind == STRING)
        return onus_umb_string(file->umb, &file->strings, bits, &value->text);
    if (place->kind == DOUBLE) {
        *value = read_double(file, bits);
        return true;
    }
    value->type = place->kind == BOOLEAN ? ONUS_VALUE_BOOLEAN : ONUS_VALUE_INTEGER;
    value->number = bits != 0;
    const bool overflows =
        place->kind == SIGNED
            ? __builtin_add_overflow(read_signed(record, place->position, place->bits),
                                     place->offset, &value->number)
            : place->kind == UNSIGNED &&
                  __builtin_add_overflow(bits, place->offset, &value->number);
    return !overflows || ONUS_BAD_UMB(file->umb, "a value of %s does not fit into 64 bits",
                                      file->umb->builder->variables.items[place->variable].name);
}

static bool read_record(reader *file, const layout *record, const uint8_t *bytes, uint64_t state)
{
    onus_model_builder *builder = file->umb->builder;
    for (size_t at = 0; at < record->fields.count; at++) {
        const field *place = &record->fields.items[at];
        const onus_collected_variable *variable = &builder->variables.items[place->variable];
        if (variable->column.count > state)
            return ONUS_BAD_UMB(file->umb, "two variables are called '%s'", variable->name);
        onus_given_value value;
        if (!read_value(file, bytes, place, &value) ||
            !onus_builder_add_value(builder, place->variable, value))
            return false;
    }
    /* Variables that only other classes have. */
    for (size_t at = 0; file->layouts.count > 1 && at < builder->variables.count; at++)
        if (builder->variables.items[at].column.count == state &&
            !onus_builder_add_value(builder, at, absent))
            return false;
    return true;
}

static bool read_records(reader *file)
{
    const onus_umb *umb = file->umb;
    const uint64_t states_per_poll = 1 + (1 << 16) / umb->builder->variables.count;
    size_t start = 0;
    for (uint64_t state = 0; state < umb->state_count; state++) {
        const uint64_t class = onus_umb_item(file->classes, state, sizeof(uint32_t));
        if (class >= file->layouts.count)
            return ONUS_BAD_UMB(umb, "%s: there is no class %" PRIu64, file->classes.name, class);
        const layout *record = &file->layouts.items[class];
        if (record->bits / 8 > file->records.size - start)
            return ONUS_BAD_UMB(umb, "%s ends before state %" PRIu64, file->records.name, state);
        if (!read_record(file, record, file->records.bytes + start, state) ||
            (state % states_per_poll == 0 && !onus_poll(umb->builder->pool->context)))
            return false;
        start += record->bits / 8;
    }
    return onus_umb_check_size(umb, file->records, start, 1);
}

bool onus_umb_read_valuations(const onus_umb *umb)
{
    const json_t *states = json_object_get(json_object_get(umb->index, "valuations"), "states");
    reader file = {.umb = umb,
                   .records = onus_umb_member(umb, "valuations/states/valuations.bin"),
                   .classes = onus_umb_member(umb, "valuations/states/valuation-to-class.bin")};
    if (!read_layouts(&file, json_object_get(states, "classes")))
        return false;
    return umb->builder->variables.count == 0 ||
           (onus_umb_require(umb, file.records) &&
            onus_umb_check_size(umb, file.classes, umb->state_count, sizeof(uint32_t)) &&
            onus_umb_find_strings(umb, "valuations/states", &file.strings) && read_records(&file));
}
