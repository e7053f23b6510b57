#include "host/report/json_writer.h"

#include "host/report/escape.h"
#include "host/report/number.h"

#include <inttypes.h>
#include <math.h>

static void break_line(const onus_json *json)
{
    onus_text_format(json->text, "\n%*s", 2 * json->depth, "");
}

static void start_member(onus_json *json, const char *key)
{
    if (json->has_member)
        onus_text_add(json->text, json->inline_depth > 0 ? ", " : ",");
    if (json->depth > 0 && json->inline_depth == 0)
        break_line(json);
    if (key != NULL)
        onus_fill(json->text, ONUS_AS_JSON, "\"$\": ", key);
    json->has_member = true;
}

void onus_json_open(onus_json *json, const char *key, char bracket)
{
    start_member(json, key);
    onus_text_append(json->text, &bracket, 1);
    json->depth++;
    json->inline_depth += json->inline_depth > 0;
    json->has_member = false;
}

void onus_json_open_inline(onus_json *json, const char *key, char bracket)
{
    onus_json_open(json, key, bracket);
    json->inline_depth += json->inline_depth == 0;
}

void onus_json_close(onus_json *json, char bracket)
{
    json->depth--;
    if (json->inline_depth > 0)
        json->inline_depth--;
    else if (json->has_member)
        break_line(json);
    onus_text_append(json->text, &bracket, 1);
    json->has_member = true;
    if (json->depth == 0)
        onus_text_add(json->text, "\n");
}

void onus_json_string(onus_json *json, const char *key, const char *value)
{
    start_member(json, key);
    onus_fill(json->text, ONUS_AS_JSON, "\"$\"", value);
}

void onus_json_optional(onus_json *json, const char *key, const char *value)
{
    if (value != NULL && *value != '\0')
        onus_json_string(json, key, value);
}

void onus_json_literal(onus_json *json, const char *key, const char *literal)
{
    start_member(json, key);
    onus_text_add(json->text, literal);
}

void onus_json_number(onus_json *json, const char *key, double value)
{
    onus_json_literal(json, key, isfinite(value) ? onus_shortest(value).text : "null");
}

void onus_json_count(onus_json *json, const char *key, uint64_t value)
{
    start_member(json, key);
    onus_text_format(json->text, "%" PRIu64, value);
}

void onus_json_strings(onus_json *json, const char *key, char *const *values, size_t count)
{
    onus_json_open(json, key, '[');
    for (size_t at = 0; at < count; at++)
        onus_json_string(json, NULL, values[at]);
    onus_json_close(json, ']');
}
