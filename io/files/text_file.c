#include "io/files/text_file.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "io/files/files.h"

static fw_status read_bytes(FILE *file, const char *path, size_t limit, char **bytes, size_t *size,
                            fw_error *error) {
    for (size_t capacity = 1 << 16;; capacity *= 4) { /* a pipe has no size to ask for */
        capacity = capacity > limit ? limit + 1 : capacity;
        char *grown = realloc(*bytes, capacity);
        if (!grown)
            return FW_NO_MEMORY(error);
        *bytes = grown;
        *size += fread(grown + *size, 1, capacity - *size, file);
        if (ferror(file))
            return FW_REFUSE(error, "%s: cannot read it: %s", path, strerror(errno));
        if (*size > limit)
            return FW_REFUSE(error, "%s: larger than the limit of %zu MiB; is it the right file?",
                             path, limit >> 20);
        if (*size < capacity)
            return FW_OK;
    }
}

/* By the byte-order mark, or by where the zero bytes of ASCII characters fall. */
static const char *wide_encoding(const char *bytes, size_t size) {
    if (size >= 4 &&
        (memcmp(bytes, "\xff\xfe\0\0", 4) == 0 || memcmp(bytes, "\0\0\xfe\xff", 4) == 0))
        return "UTF-32";
    if (size >= 2 && (memcmp(bytes, "\xff\xfe", 2) == 0 || memcmp(bytes, "\xfe\xff", 2) == 0))
        return "UTF-16";
    if (size >= 4 && bytes[0] && !bytes[1] && bytes[2] && !bytes[3])
        return "UTF-16LE";
    if (size >= 4 && !bytes[0] && bytes[1] && !bytes[2] && bytes[3])
        return "UTF-16BE";
    return NULL;
}

/* `text` has room for 3 size + 1 bytes. Fails on bytes that are not text in that encoding. */
static bool decode(const char *encoding, char *bytes, size_t size, char *text) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return false;
    char *end = text;
    size_t room = 3 * size;
    const bool whole = iconv(converter, &bytes, &size, &end, &room) != (size_t)-1;
    iconv_close(converter);
    *end = '\0';
    return whole && strlen(text) == (size_t)(end - text);
}

static void plain_line_ends(char *text) {
    char *to = text;
    for (const char *from = text; *from; from++) {
        if (fw_starts_with(from, "\xef\xbb\xbf")) /* byte-order marks, also of joined files */
            from += 2;
        else if (*from == '\r' && from[1] != '\n')
            *to++ = '\n';
        else if (*from != '\r' && *from != '\x1a') /* the end mark of DOS */
            *to++ = *from;
    }
    *to = '\0';
}

static fw_status to_utf8(const char *path, char *bytes, size_t size, char **text, fw_error *error) {
    FW_TRY(FW_NEW(*text, 3 * size + 1, error));
    const char *wide = wide_encoding(bytes, size);
    if (wide ? decode(wide, bytes, size, *text)
             : decode("UTF-8", bytes, size, *text) || decode("WINDOWS-1252", bytes, size, *text)) {
        plain_line_ends(*text);
        return FW_OK;
    }
    free(*text);
    *text = NULL;
    return FW_REFUSE(error, "%s: not a text file; save it as plain text in UTF-8", path);
}

fw_status fw_read_text(const char *path, size_t limit, char **text, fw_error *error) {
    FILE *file = fopen(path, "rb");
    if (!file)
        return FW_REFUSE(error, "%s: cannot open it: %s", path, strerror(errno));
    char *bytes = NULL;
    size_t size = 0;
    fw_status status = read_bytes(file, path, limit, &bytes, &size, error);
    fclose(file);
    if (status == FW_OK)
        status = to_utf8(path, bytes, size, text, error);
    free(bytes);
    return status;
}

void fw_plain_signs(char *text) {
    static const char *const signs[][2] = {
        {"\u2212", "-"},  {"\u2013", "-"}, {"\u2010", "-"}, {"\u2011", "-"}, {"\u00a0", " "},
        {"\u202f", " "},  {"\u2009", " "}, {"\u3000", " "}, {"\u200b", ""},  {"\u201c", "\""},
        {"\u201d", "\""}, {"\u2018", "'"}, {"\u2019", "'"}, {"\u00d7", "*"}, {"\u00b7", "*"},
        {"\u22c5", "*"},  {"\u03c0", "pi"}};
    char *to = text;
    for (const char *from = text; *from;) {
        int k = (unsigned char)*from < 0x80 ? FW_COUNT(signs) : 0;
        while (k < FW_COUNT(signs) && !fw_starts_with(from, signs[k][0]))
            k++;
        if (k == FW_COUNT(signs)) {
            *to++ = *from++;
            continue;
        }
        from += strlen(signs[k][0]);
        for (const char *plain = signs[k][1]; *plain; plain++)
            *to++ = *plain;
    }
    *to = '\0';
}

fw_status fw_write_text(const char *path, const char *text, fw_error *error) {
    fw_path partial;
    const fw_path target = fw_through_links(path);
    FW_TRY(fw_path_with(&partial, target.chars, ".partial", error));
    FILE *file = fopen(partial.chars, "w");
    if (!file)
        return fw_system_failure(path, "write", error);
    const bool written = fputs(text, file) >= 0;
    if (fclose(file) == 0 && written && rename(partial.chars, target.chars) == 0)
        return FW_OK;
    const fw_status status = fw_system_failure(path, "write", error);
    remove(partial.chars);
    return status;
}
