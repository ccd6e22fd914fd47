/* classfile/parser.c: finds the parts of a class file (JVMS 4.1).
 * The header and the constant pool are read with care, since the format checks need them. What follows is
 * read only after those checks, or on trust. */
#include "classfile/format.h"

#include <stdlib.h>

enum {
    HEADER_SIZE = 10,
    FIRST_VERSION_WITH_PREVIEW = 56,
};

bool class_error(ClassError *error, const char *class_name, const char *format, ...)
{
    *error = (ClassError){.error = class_name};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&error->message, format, arguments);
    va_end(arguments);
    return false;
}

static bool truncated(ClassError *error)
{
    return class_error(error, CLASS_FORMAT_ERROR, "Truncated class file");
}

static void *allocate(const ClassFile *file, size_t size)
{
    return file->trusted ? permanent_alloc(size) : checked_calloc(1, size);
}

static bool check_version(const ClassFile *file, ParseOptions options, ClassError *error)
{
    unsigned major = file->major_version, minor = file->minor_version;
    unsigned newest = options.release ? (unsigned)options.release + CLASSFILE_VERSION_OVER_RELEASE
                                      : CLASSFILE_NEWEST_VERSION;
    if (major < CLASSFILE_OLDEST_VERSION)
        return class_error(error, VERSION_ERROR,
                           "%s (class file version %u.%u) was compiled with an invalid major version",
                           options.name, major, minor);
    if (major > newest)
        return class_error(error, VERSION_ERROR,
                           "%s has been compiled by a more recent version of the Java Runtime (class file "
                           "version %u.%u), this version of the Java Runtime only recognizes class file "
                           "versions up to %u.0; compile it with `javac --release %u`",
                           options.name, major, minor, newest, newest - CLASSFILE_VERSION_OVER_RELEASE);
    if (major < FIRST_VERSION_WITH_PREVIEW || minor == 0)
        return true;
    if (minor != CLASSFILE_PREVIEW_MINOR_VERSION)
        return class_error(
            error, VERSION_ERROR,
            "%s (class file version %u.%u) was compiled with an invalid non-zero minor version", options.name,
            major, minor);
    if (major != newest && options.release)
        return class_error(error, VERSION_ERROR,
                           "%s (class file version %u.%u) was compiled with preview features that are "
                           "unsupported. This version of the Java Runtime only recognizes preview features "
                           "for class file version %u.%u",
                           options.name, major, minor, newest, minor);
    return options.enable_preview ||
           class_error(error, VERSION_ERROR,
                       "Preview features are not enabled for %s (class file version %u.%u). "
                       "Try running with '--enable-preview'",
                       options.name, major, minor);
}

static bool parse_header(ClassFile *file, ParseOptions options, ClassError *error)
{
    if (file->length < 8 || file->length > INT32_MAX)
        return truncated(error);
    if (read_u4(file->bytes) != CLASSFILE_MAGIC)
        return class_error(error, CLASS_FORMAT_ERROR, "Incompatible magic value %u in class file %s",
                           read_u4(file->bytes), options.name);
    file->minor_version = read_u2(file->bytes + 4);
    file->major_version = read_u2(file->bytes + 6);
    if (!check_version(file, options, error))
        return false;
    if (file->length < HEADER_SIZE)
        return truncated(error);
    file->constant_count = read_u2(file->bytes + 8);
    return file->constant_count > 0 ||
           class_error(error, CLASS_FORMAT_ERROR, "Illegal constant pool size 0 in class file %s",
                       options.name);
}

/* Notes where each constant is, and where the pool ends. */
static bool parse_constants(ClassFile *file, const char *name, size_t *end, ClassError *error)
{
    static const uint8_t sizes[256] = {
        [CONSTANT_Utf8] = 3,        [CONSTANT_Integer] = 5,       [CONSTANT_Float] = 5,
        [CONSTANT_Long] = 9,        [CONSTANT_Double] = 9,        [CONSTANT_Class] = 3,
        [CONSTANT_String] = 3,      [CONSTANT_Fieldref] = 5,      [CONSTANT_Methodref] = 5,
        [CONSTANT_NameAndType] = 5, [CONSTANT_MethodHandle] = 4,  [CONSTANT_MethodType] = 3,
        [CONSTANT_Dynamic] = 5,     [CONSTANT_InvokeDynamic] = 5, [CONSTANT_InterfaceMethodref] = 5,
        [CONSTANT_Module] = 3,      [CONSTANT_Package] = 3,
    };
    const uint8_t *bytes = file->bytes;
    size_t count = file->constant_count, length = file->length, offset = HEADER_SIZE;
    file->symbols = allocate(file, count * (sizeof *file->symbols + sizeof *file->constant_offsets));
    uint32_t *offsets = file->constant_offsets = (uint32_t *)(file->symbols + count);

    for (size_t i = 1; i < count; i++) {
        if (offset + 3 > length)
            return truncated(error);
        unsigned tag = bytes[offset];
        offsets[i] = (uint32_t)offset;
        if (tag == CONSTANT_Utf8) {
            offset += sizes[CONSTANT_Utf8] + read_u2(bytes + offset + 1);
            continue;
        }
        if (!sizes[tag])
            return class_error(error, CLASS_FORMAT_ERROR, "Unknown constant tag %u in class file %s", tag,
                               name);
        if ((tag == CONSTANT_Long || tag == CONSTANT_Double) && ++i == count)
            return class_error(error, CLASS_FORMAT_ERROR, "Invalid constant pool entry %zu in class file %s",
                               i - 1, name);
        offset += sizes[tag];
    }
    *end = offset;
    return offset < length || truncated(error);
}

uint16_t class_access(const ClassFile *file, unsigned flags)
{
    flags &= ACC_PUBLIC | ACC_FINAL | ACC_SUPER | ACC_INTERFACE | ACC_ABSTRACT | ACC_SYNTHETIC |
             ACC_ANNOTATION | ACC_ENUM;
    if (flags & ACC_INTERFACE && file->major_version < 50)
        flags |= ACC_ABSTRACT;
    return (uint16_t)flags;
}

uint16_t field_access(unsigned flags)
{
    return flags & (ACC_PUBLIC | ACC_PRIVATE | ACC_PROTECTED | ACC_STATIC | ACC_FINAL | ACC_VOLATILE |
                    ACC_TRANSIENT | ACC_SYNTHETIC | ACC_ENUM);
}

uint16_t method_access(const ClassFile *file, Symbol name, unsigned flags)
{
    if (name != symbol_clinit)
        return flags & (ACC_PUBLIC | ACC_PRIVATE | ACC_PROTECTED | ACC_STATIC | ACC_FINAL | ACC_SYNCHRONIZED |
                        ACC_BRIDGE | ACC_VARARGS | ACC_NATIVE | ACC_ABSTRACT | ACC_STRICT | ACC_SYNTHETIC);
    if (file->major_version < 51)
        return ACC_STATIC;
    return flags & (file->major_version < 61 ? ACC_STATIC | ACC_STRICT : ACC_STATIC);
}

/* Before version 49 an attribute did the work of the flag. */
static bool is_synthetic(const ClassFile *file, const AttributeWalk *walk)
{
    return walk->body.length == 0 && constant_utf8_is(file, walk->name, "Synthetic");
}

/* at is the count of a table of fields or methods. Returns the address past the table. */
static const uint8_t *parse_members(ClassFile *file, const uint8_t *at, MemberInfo *members, bool methods)
{
    const MemberInfo *end = members + read_u2(at);
    at += 2;
    for (MemberInfo *member = members; member < end; member++) {
        member->name = constant_utf8(file, read_u2(at + 2));
        member->descriptor = constant_utf8(file, read_u2(at + 4));
        member->access = methods ? method_access(file, member->name, read_u2(at)) : field_access(read_u2(at));
        member->attributes = at + 6;
        AttributeWalk walk = attributes_walk(member->attributes);
        while (attribute_next(&walk)) {
            if (methods && !member->code_offset && constant_utf8_is(file, walk.name, "Code"))
                member->code_offset = (uint32_t)(walk.body.bytes - file->bytes);
            else if (is_synthetic(file, &walk))
                member->access |= ACC_SYNTHETIC;
        }
        at = walk.body.bytes + walk.body.length;
    }
    return at;
}

/* at is just past the constant pool. */
static void parse_body(ClassFile *file, const uint8_t *at)
{
    file->access = class_access(file, read_u2(at));
    file->this_class = read_u2(at + 2);
    file->super_class = read_u2(at + 4);
    file->name = constant_text(file, file->this_class);
    file->super_name = file->super_class ? constant_text(file, file->super_class) : NULL;
    file->interface_count = read_u2(at + 6);
    file->interfaces = at + 8;

    const uint8_t *fields = file->interfaces + 2 * (size_t)file->interface_count, *methods = fields + 2;
    file->field_count = read_u2(fields);
    for (unsigned i = 0; i < file->field_count; i++)
        methods = attributes_end(methods + 6);
    file->method_count = read_u2(methods);
    file->fields = allocate(file, ((size_t)file->field_count + file->method_count) * sizeof(MemberInfo));
    file->methods = file->fields + file->field_count;
    parse_members(file, fields, file->fields, false);
    file->attributes = parse_members(file, methods, file->methods, true);

    for (AttributeWalk walk = attributes_walk(file->attributes); attribute_next(&walk);)
        if (is_synthetic(file, &walk))
            file->access |= ACC_SYNTHETIC;
}

bool classfile_parse(ClassFile *file, const uint8_t *bytes, size_t length, ParseOptions options,
                     ClassError *error)
{
    symbols_init();
    *file = (ClassFile){.bytes = bytes, .length = length, .trusted = options.trusted};
    if (!options.name)
        options.name = "<Unknown>";
    size_t body = 0;
    if (!parse_header(file, options, error) || !parse_constants(file, options.name, &body, error) ||
        (!options.trusted && !format_check(file, body, options.name, error))) {
        classfile_free(file);
        return false;
    }
    parse_body(file, bytes + body);
    return true;
}

void classfile_free(ClassFile *file)
{
    if (!file->trusted) {
        free((void *)file->symbols);
        free(file->fields);
    }
    *file = (ClassFile){0};
}
