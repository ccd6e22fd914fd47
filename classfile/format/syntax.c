/* classfile/format/syntax.c: the grammar of names and descriptors.
 * Each skip function returns the character after what it matched, or NULL. */
#include "classfile/format/syntax.h"

#include "classfile/descriptor.h"

#include <string.h>

enum { FIRST_VERSION_WITH_SHORTEST_UTF8 = 48, FIRST_VERSION_WITH_FREE_NAMES = 49 };

bool syntax_is_modified_utf8(const uint8_t *bytes, size_t length, unsigned version)
{
    for (const uint8_t *end = bytes + length; bytes < end;) {
        unsigned first = *bytes++;
        if (LIKELY(first > 0 && first < 0x80))
            continue;
        int following = (first & 0xe0) == 0xc0 ? 1 : (first & 0xf0) == 0xe0 ? 2 : 0;
        if (!following || end - bytes < following)
            return false;
        unsigned value = first & 0x1f;
        for (int i = 0; i < following; i++) {
            if ((*bytes & 0xc0) != 0x80)
                return false;
            value = value << 6 | (*bytes++ & 0x3f);
        }
        bool shortest = following == 1 ? value == 0 || value >= 0x80 : value >= 0x800;
        if (!shortest && version >= FIRST_VERSION_WITH_SHORTEST_UTF8)
            return false;
    }
    return true;
}

/* Takes every character beyond ASCII for a letter, where Java asks the Unicode tables. */
static bool is_java_letter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || c == '$' || (uint8_t)c >= 0x80;
}

static const char *skip_java_name(const char *name, bool qualified)
{
    const char *at = name;
    for (;; at++) {
        if (qualified && at[0] == '/' && at[1] == '/')
            return NULL;
        if (!is_java_letter(*at) && !(at > name && *at >= '0' && *at <= '9') && !(qualified && *at == '/'))
            return at > name ? at : NULL;
    }
}

static const char *skip_unqualified_name(const char *name, const char *forbidden)
{
    size_t length = strcspn(name, forbidden);
    return length ? name + length : NULL;
}

static const char *skip_class_name(const char *name, unsigned version)
{
    if (version < FIRST_VERSION_WITH_FREE_NAMES)
        return skip_java_name(name, true);
    for (;; name++) {
        name = skip_unqualified_name(name, ".;[/");
        if (!name || *name != '/')
            return name;
    }
}

static const char *skip_field_type(const char *type, unsigned version)
{
    for (int dimensions = 1; *type == '['; type++, dimensions++)
        if (dimensions > MOST_ARRAY_DIMENSIONS)
            return NULL;
    if (*type != 'L')
        return *type != 'V' && type_keyword(*type) ? type + 1 : NULL;
    const char *end = skip_class_name(type + 1, version);
    return end && *end == ';' ? end + 1 : NULL;
}

static bool is_end(const char *rest)
{
    return rest && *rest == '\0';
}

static bool is_member_name(const char *name, unsigned version, const char *forbidden)
{
    return is_end(version < FIRST_VERSION_WITH_FREE_NAMES ? skip_java_name(name, false)
                                                          : skip_unqualified_name(name, forbidden));
}

bool syntax_is_class_name(const char *name, unsigned version)
{
    return is_end(*name == '[' ? skip_field_type(name, version) : skip_class_name(name, version));
}

bool syntax_is_field_name(const char *name, unsigned version)
{
    return is_member_name(name, version, ".;[/");
}

bool syntax_is_method_name(const char *name, unsigned version)
{
    if (*name == '<')
        return strcmp(name, "<init>") == 0 || strcmp(name, "<clinit>") == 0;
    return is_member_name(name, version, ".;[/<>");
}

bool syntax_is_field_descriptor(const char *descriptor, unsigned version)
{
    return is_end(skip_field_type(descriptor, version));
}

bool syntax_is_method_descriptor(const char *descriptor, unsigned version)
{
    const char *at = *descriptor == '(' ? descriptor + 1 : NULL;
    while (at && *at != ')')
        at = skip_field_type(at, version);
    return at && (strcmp(at, ")V") == 0 || syntax_is_field_descriptor(at + 1, version));
}
