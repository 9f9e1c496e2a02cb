#include <stdio.h>
#include <string.h>

#include "cli/command.h"
#include "io/case/keys.h"

typedef struct {
    char chars[160];
} phrase;

static void add(phrase *p, const char *before, const char *text) {
    const size_t used = strlen(p->chars);
    snprintf(p->chars + used, sizeof p->chars - used, "%s%s", used ? before : "", text);
}

/* What kind of value a key takes. */
static phrase takes(const fw_key *key) {
    static const char *const kinds[] = {[FW_NUMBER] = "number",
                                        [FW_INTEGER] = "whole number",
                                        [FW_DURATION] = "seconds, hh:mm:ss or never",
                                        [FW_FIELD] = "formula of",
                                        [FW_CHOICE] = "",
                                        [FW_SWITCH] = "on, off",
                                        [FW_CHOICES] = "any of",
                                        [FW_POINTS] = "list",
                                        [FW_LENGTHS] = "list",
                                        [FW_RANGE] = "two numbers",
                                        [FW_STRING] = "text",
                                        [FW_INPUT_PATH] = "path"};
    static const char *const variables[] = {"x", "z", "t", "h"};
    phrase p = {""};
    add(&p, "", kinds[key->kind]);
    for (int k = 0; key->choices && key->choices[k]; k++)
        add(&p, k == 0 ? " " : ", ", key->choices[k]);
    for (int k = 0, listed = 0; k < FW_COUNT(variables); k++)
        if (key->variables >> k & 1)
            add(&p, listed++ ? ", " : " ", variables[k]);
    return p;
}

static const char *unit_of(const fw_key *key) {
    return key->quantity == FW_PURE ? "" : fw_quantities[key->quantity].examples;
}

static const char *default_of(const fw_key *key) {
    return key->fallback ? key->fallback : key->derived ? key->derived : "";
}

static fw_status keys(const invocation *call, fw_error *error) {
    (void)error;
    const bool markdown = option_text(call, "markdown");
    json_t *list = json_array();
    json_object_set_new(call->report, "keys", list);
    if (markdown)
        say(call,
            "# Case keys\n\nThis page is the output of `filmwave keys --markdown`. "
            "[cases.md](cases.md) says how to write values.\nA number without a unit is "
            "dimensionless, except for `film.angle` and the wall-clock times.\n\n| key | takes | "
            "units such as | default | meaning |\n| --- | --- | --- | --- | --- |\n");
    for (const fw_key *key = fw_keys; key < fw_keys + fw_key_count; key++) {
        json_array_append_new(list, json_pack("{ssssssssss}", "name", key->name, "takes",
                                              takes(key).chars, "unit", unit_of(key), "default",
                                              default_of(key), "meaning", key->meaning));
        if (markdown)
            say(call, "| `%s` | %s | %s | %s | %s |\n", key->name, takes(key).chars, unit_of(key),
                default_of(key), key->meaning);
        else
            say(call, "%-26s %s%s%s%s%s\n%26s %s\n", key->name, takes(key).chars,
                *unit_of(key) ? "; unit: " : "", unit_of(key),
                *default_of(key) ? "; default: " : "", default_of(key), "", key->meaning);
    }
    if (!markdown)
        say(call, "\n[constants] NAME = value names a number for formulas.\n[sweep] section.key = "
                  "a, b, c or first:step:last makes a campaign.\n");
    return FW_OK;
}

const command keys_command = {
    .name = "keys",
    .operands = "",
    .purpose = "list every case key with its unit, default and meaning",
    .runs = WITHOUT_MPI,
    .options = {{"markdown", NULL, "as the manual's page"}},
    .act = keys,
};
