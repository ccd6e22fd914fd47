/* classfile/format/attribute_checks.c: checks the predefined attributes (JVMS 4.7).
 * Each check reads one attribute's body, and the caller sees that it read all of it and no more. */
#include "classfile/descriptor.h"
#include "classfile/format/checker.h"

#include <stdlib.h>
#include <string.h>

static bool take_index(Checker *checker, ConstantTag tag, const char *role)
{
    return format_check_index(checker, take_u2(checker), tag, role);
}

static bool check_index_or_zero(Checker *checker, unsigned index, ConstantTag tag, const char *role)
{
    return index == 0 || format_check_index(checker, index, tag, role);
}

static bool check_nothing(Checker *checker)
{
    checker->at = checker->end;
    return true;
}

static bool check_empty(Checker *checker)
{
    (void)checker;
    return true;
}

static bool check_text(Checker *checker)
{
    return take_index(checker, CONSTANT_Utf8, "constant pool");
}

static bool check_classes(Checker *checker)
{
    for (unsigned count = take_u2(checker); count > 0; count--)
        if (!take_index(checker, CONSTANT_Class, "class"))
            return false;
    return true;
}

/* ---- Fields and methods ---- */

static ConstantTag constant_value_tag(Symbol descriptor)
{
    switch (*descriptor) {
    case 'J': return CONSTANT_Long;
    case 'F': return CONSTANT_Float;
    case 'D': return CONSTANT_Double;
    case 'L':
    case '[': return CONSTANT_String;
    default: return CONSTANT_Integer;
    }
}

static bool check_constant_value(Checker *checker)
{
    ConstantTag tag = constant_value_tag(checker->descriptor);
    bool suits = constant_tag(checker->file, take_u2(checker)) == tag &&
                 (tag != CONSTANT_String || strcmp(checker->descriptor, "Ljava/lang/String;") == 0);
    return suits || format_refuse(checker, "Inconsistent constant value type");
}

/* Reflection checks the names, when it is asked for them. */
static bool check_method_parameters(Checker *checker)
{
    const uint8_t *count = take_bytes(checker, 1);
    take_bytes(checker, count ? 4 * (size_t)*count : 0);
    return true;
}

static bool check_handlers(Checker *checker)
{
    for (unsigned count = take_u2(checker); count > 0; count--) {
        unsigned start = take_u2(checker), end = take_u2(checker), handler = take_u2(checker);
        if (start >= end || end > checker->code_length)
            return format_refuse(checker, "Illegal exception table range");
        if (handler >= checker->code_length)
            return format_refuse(checker, "Illegal exception table handler");
        if (!check_index_or_zero(checker, take_u2(checker), CONSTANT_Class, "catch type"))
            return false;
    }
    return true;
}

/* No variable is listed twice, and each that has a generic type has a plain one too. */
static bool check_variables_agree(Checker *checker)
{
    if (checker->file->major_version < 49 || checker->variables.count == 0)
        return true;
    const Key *wrong = keys_find_duplicate(&checker->variables);
    if (!wrong)
        wrong = keys_find_duplicate(&checker->generic_variables);
    if (wrong)
        return format_refuse(checker, "Duplicated LocalVariableTable attribute entry '%s'",
                             constant_utf8(checker->file, (unsigned)wrong->second));
    for (size_t i = 0; i < checker->generic_variables.count; i++) {
        Key key = checker->generic_variables.items[i];
        if (!keys_contain(&checker->variables, key))
            return format_refuse(checker, "LVTT entry for '%s' does not match any LVT entry",
                                 constant_utf8(checker->file, (unsigned)key.second));
    }
    return true;
}

static bool check_code(Checker *checker)
{
    if (checker->access & (ACC_NATIVE | ACC_ABSTRACT))
        return format_refuse(checker, "Code attribute in native or abstract methods");
    take_u2(checker); /* max_stack */
    checker->max_locals = take_u2(checker);
    checker->code_length = take_u4(checker);
    if (checker->parameter_slots > checker->max_locals)
        return format_refuse(checker, "Arguments can't fit into locals");
    if (checker->code_length == 0 || checker->code_length > UINT16_MAX)
        return format_refuse(checker, "Invalid method Code length %u", checker->code_length);
    take_bytes(checker, checker->code_length);
    checker->variables.count = checker->generic_variables.count = 0;
    return check_handlers(checker) && format_check_attributes(checker, IN_CODE) &&
           check_variables_agree(checker);
}

static bool check_lines(Checker *checker)
{
    for (unsigned count = take_u2(checker); count > 0 && !checker->overrun; count--) {
        unsigned pc = take_u2(checker);
        take_u2(checker); /* the line */
        if (pc >= checker->code_length)
            return format_refuse(checker, "Invalid pc in LineNumberTable");
    }
    return true;
}

static bool check_variable(Checker *checker, bool generic)
{
    const char *table = generic ? "LocalVariableTypeTable" : "LocalVariableTable";
    unsigned start = take_u2(checker), length = take_u2(checker), name = take_u2(checker);
    unsigned type = take_u2(checker), slot = take_u2(checker);
    if (start >= checker->code_length)
        return format_refuse(checker, "Invalid pc %u in %s", start, table);
    if (start + length > checker->code_length)
        return format_refuse(checker, "Invalid length %u in %s", length, table);
    if (!format_check_syntax(checker, name, SYNTAX_FIELD_NAME) ||
        !(generic ? format_check_index(checker, type, CONSTANT_Utf8, "signature")
                  : format_check_syntax(checker, type, SYNTAX_FIELD_DESCRIPTOR)))
        return false;
    unsigned slots = generic ? 1 : (unsigned)type_slots(*constant_utf8(checker->file, type));
    if (slot + slots > checker->max_locals)
        return format_refuse(checker, "Invalid index %u in %s", slot, table);
    KeyList *list = generic ? &checker->generic_variables : &checker->variables;
    LIST_ADD(list, ((Key){(uint64_t)slot << 32 | start << 16 | length, name}));
    return true;
}

static bool check_variable_table(Checker *checker, bool generic)
{
    for (unsigned count = take_u2(checker); count > 0; count--)
        if (!check_variable(checker, generic))
            return false;
    return true;
}

static bool check_variables(Checker *checker)
{
    return check_variable_table(checker, false);
}

static bool check_generic_variables(Checker *checker)
{
    return check_variable_table(checker, true);
}

/* ---- Classes ---- */

static bool check_inner_class(Checker *checker, KeyList *seen)
{
    unsigned inner = take_u2(checker), outer = take_u2(checker), name = take_u2(checker);
    unsigned flags = take_u2(checker);
    if (!format_check_index(checker, inner, CONSTANT_Class, "inner class") ||
        !check_index_or_zero(checker, outer, CONSTANT_Class, "outer class") ||
        !check_index_or_zero(checker, name, CONSTANT_Utf8, "inner name"))
        return false;
    if (outer && *constant_text(checker->file, outer) == '[')
        return format_refuse(checker, "Outer class is an array class in InnerClasses attribute");
    if (inner == outer)
        return format_refuse(checker, "Class is both outer and inner class");
    unsigned access =
        class_access(checker->file, flags) | (flags & (ACC_PRIVATE | ACC_PROTECTED | ACC_STATIC));
    LIST_ADD(seen, ((Key){inner << 16 | outer, name << 16 | access}));
    return format_check_class_access(checker, flags);
}

static bool check_inner_classes(Checker *checker)
{
    KeyList seen = {0};
    bool sound = true;
    for (unsigned count = take_u2(checker); sound && count > 0; count--)
        sound = check_inner_class(checker, &seen);
    if (sound && checker->file->major_version < 49)
        check_nothing(checker); /* old compilers left bytes over, and duplicates */
    else if (sound && keys_find_duplicate(&seen))
        sound = format_refuse(checker, "Duplicate entry in InnerClasses attribute");
    free(seen.items);
    return sound;
}

static bool check_enclosing_method(Checker *checker)
{
    return take_index(checker, CONSTANT_Class, "enclosing class") &&
           check_index_or_zero(checker, take_u2(checker), CONSTANT_NameAndType, "enclosing method");
}

static bool is_loadable(ConstantTag tag)
{
    return (tag >= CONSTANT_Integer && tag <= CONSTANT_String) ||
           (tag >= CONSTANT_MethodHandle && tag <= CONSTANT_Dynamic);
}

static bool check_bootstrap_methods(Checker *checker)
{
    unsigned count = take_u2(checker);
    if (count < checker->bootstrap_methods_needed)
        return format_refuse(checker, "Short length on BootstrapMethods");
    for (; count > 0; count--) {
        if (!take_index(checker, CONSTANT_MethodHandle, "bootstrap method"))
            return false;
        for (unsigned arguments = take_u2(checker); arguments > 0; arguments--) {
            unsigned index = take_u2(checker);
            if (!is_loadable(constant_tag(checker->file, index)))
                return format_refuse(checker, "argument_index %u has bad constant type", index);
        }
    }
    checker->has_bootstrap_methods = true;
    return true;
}

static bool check_one_nest(Checker *checker)
{
    if (checker->has_nest)
        return format_refuse(checker, "Conflicting NestHost and NestMembers attributes");
    checker->has_nest = true;
    return true;
}

static bool check_nest_host(Checker *checker)
{
    return check_one_nest(checker) && take_index(checker, CONSTANT_Class, "nest host");
}

static bool check_nest_members(Checker *checker)
{
    return check_one_nest(checker) && check_classes(checker);
}

static bool check_record(Checker *checker)
{
    for (unsigned count = take_u2(checker); count > 0; count--) {
        unsigned name = take_u2(checker), descriptor = take_u2(checker);
        if (!format_check_name_and_type(checker, name, descriptor, false) ||
            !format_check_attributes(checker, IN_RECORD_COMPONENT))
            return false;
    }
    return true;
}

static bool check_permitted_subclasses(Checker *checker)
{
    if (checker->class_access & ACC_FINAL)
        return format_refuse(checker, "PermittedSubclasses attribute in final class");
    return check_classes(checker);
}

/* ---- Tables of attributes (JVMS tables 4.7-B and 4.7-C) ---- */

enum { DECLARATIONS = IN_CLASS | IN_FIELD | IN_METHOD, ANNOTATED = DECLARATIONS | IN_RECORD_COMPONENT };

typedef struct {
    const char *name;
    unsigned first_version, places;
    enum { ONCE, MANY } times;
    bool (*check)(Checker *checker);
} Rule;

static const Rule rules[] = {
    {"Code", 45, IN_METHOD, ONCE, check_code},
    {"LineNumberTable", 45, IN_CODE, MANY, check_lines},
    {"LocalVariableTable", 45, IN_CODE, MANY, check_variables},
    {"LocalVariableTypeTable", 49, IN_CODE, MANY, check_generic_variables},
    {"StackMapTable", 50, IN_CODE, ONCE, check_nothing}, /* the verifier reads it */
    {"ConstantValue", 45, IN_FIELD, ONCE, check_constant_value},
    {"Exceptions", 45, IN_METHOD, MANY, check_classes},
    {"MethodParameters", 45, IN_METHOD, ONCE, check_method_parameters},
    {"Signature", 49, ANNOTATED, ONCE, check_text},
    {"SourceFile", 45, IN_CLASS, ONCE, check_text},
    {"SourceDebugExtension", 45, IN_CLASS, ONCE, check_nothing},
    {"InnerClasses", 45, IN_CLASS, ONCE, check_inner_classes},
    {"EnclosingMethod", 49, IN_CLASS, ONCE, check_enclosing_method},
    {"BootstrapMethods", 51, IN_CLASS, ONCE, check_bootstrap_methods},
    {"NestHost", 55, IN_CLASS, ONCE, check_nest_host},
    {"NestMembers", 55, IN_CLASS, ONCE, check_nest_members},
    {"Record", 60, IN_CLASS, ONCE, check_record},
    {"PermittedSubclasses", 61, IN_CLASS, ONCE, check_permitted_subclasses},
    {"Synthetic", 45, DECLARATIONS, MANY, check_empty},
    {"Deprecated", 45, DECLARATIONS, MANY, check_empty},
    /* The class library parses annotations, and throws AnnotationFormatError itself. */
    {"RuntimeVisibleAnnotations", 49, ANNOTATED, ONCE, check_nothing},
    {"RuntimeInvisibleAnnotations", 49, ANNOTATED, ONCE, check_nothing},
    {"RuntimeVisibleTypeAnnotations", 49, ANNOTATED, ONCE, check_nothing},
    {"RuntimeInvisibleTypeAnnotations", 49, ANNOTATED, ONCE, check_nothing},
    {"RuntimeVisibleParameterAnnotations", 49, IN_METHOD, ONCE, check_nothing},
    {"RuntimeInvisibleParameterAnnotations", 49, IN_METHOD, ONCE, check_nothing},
    {"AnnotationDefault", 49, IN_METHOD, ONCE, check_nothing},
};
_Static_assert(COUNT_OF(rules) <= 32, "a table's rules are remembered in 32 bits");

bool format_has_attribute(const ClassFile *file, const char *name)
{
    if (file->major_version >= CLASSFILE_SETTLED_VERSION)
        return true;
    for (const Rule *rule = rules; rule < rules + COUNT_OF(rules); rule++)
        if (rule->first_version > file->major_version && strcmp(rule->name, name) == 0)
            return false;
    return true;
}

/* NULL for an attribute that means nothing in this place. */
static const Rule *find_rule(const Checker *checker, unsigned name, Place place)
{
    for (const Rule *rule = rules; rule < rules + COUNT_OF(rules); rule++) {
        if (!(rule->places & place) || !constant_utf8_is(checker->file, name, rule->name))
            continue;
        bool ignored = checker->file->major_version < rule->first_version ||
                       (rule->check == check_constant_value && !(checker->access & ACC_STATIC));
        return ignored ? NULL : rule;
    }
    return NULL;
}

static bool check_body(Checker *checker, const Rule *rule, Attribute body)
{
    const uint8_t *outer_end = checker->end;
    checker->at = body.bytes;
    checker->end = body.bytes + body.length;
    bool sound = rule->check(checker);
    bool fits = !checker->overrun && (!sound || checker->at == checker->end);
    checker->end = outer_end;
    if (fits)
        return sound;
    if (!sound)
        text_free(&checker->error->message); /* it spoke of the file's end, not the attribute's */
    checker->overrun = false;
    return format_refuse(checker, "Wrong %s attribute length %u", rule->name, body.length);
}

bool format_check_attributes(Checker *checker, Place place)
{
    uint32_t seen = 0;
    for (unsigned count = take_u2(checker); count > 0 && !checker->overrun; count--) {
        unsigned name = take_u2(checker);
        Attribute body = {.length = take_u4(checker)};
        if (!format_check_index(checker, name, CONSTANT_Utf8, "attribute name"))
            return false;
        body.bytes = take_bytes(checker, body.length);
        const Rule *rule = find_rule(checker, name, place);
        if (!rule || checker->overrun)
            continue;
        uint32_t bit = 1u << (rule - rules);
        if (seen & bit && rule->times == ONCE)
            return format_refuse(checker, "Multiple '%s' attributes", rule->name);
        seen |= bit;
        if (!check_body(checker, rule, body))
            return false;
    }
    return !checker->overrun || format_refuse(checker, "Truncated class file");
}
