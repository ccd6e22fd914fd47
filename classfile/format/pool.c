/* classfile/format/pool.c: checks the constant pool (JVMS 4.4). */
#include "classfile/descriptor.h"
#include "classfile/format/checker.h"
#include "classfile/format/syntax.h"

bool format_check_index(Checker *checker, unsigned index, ConstantTag tag, const char *role)
{
    return constant_tag(checker->file, index) == tag ||
           format_refuse(checker, "Invalid %s index %u", role, index);
}

bool format_check_syntax(Checker *checker, unsigned index, Syntax syntax)
{
    static const struct {
        bool (*holds)(const char *text, unsigned version);
        const char *name;
    } rules[] = {
        [SYNTAX_CLASS_NAME] = {syntax_is_class_name, "class name"},
        [SYNTAX_FIELD_NAME] = {syntax_is_field_name, "field name"},
        [SYNTAX_METHOD_NAME] = {syntax_is_method_name, "method name"},
        [SYNTAX_FIELD_DESCRIPTOR] = {syntax_is_field_descriptor, "field signature"},
        [SYNTAX_METHOD_DESCRIPTOR] = {syntax_is_method_descriptor, "method signature"},
    };
    if (!format_check_index(checker, index, CONSTANT_Utf8, "constant pool"))
        return false;
    if (checker->passed[index] & 1 << syntax)
        return true;
    Symbol text = constant_utf8(checker->file, index);
    if (!rules[syntax].holds(text, checker->file->major_version))
        return format_refuse(checker, "Illegal %s \"%s\"", rules[syntax].name, text);
    checker->passed[index] |= 1 << syntax;
    return true;
}

bool format_check_name_and_type(Checker *checker, unsigned name, unsigned descriptor, bool method)
{
    if (!format_check_syntax(checker, name, method ? SYNTAX_METHOD_NAME : SYNTAX_FIELD_NAME) ||
        !format_check_syntax(checker, descriptor,
                             method ? SYNTAX_METHOD_DESCRIPTOR : SYNTAX_FIELD_DESCRIPTOR))
        return false;
    Symbol name_text = constant_utf8(checker->file, name), type = constant_utf8(checker->file, descriptor);
    if (!method || *name_text != '<')
        return true;
    bool suits = name_text == symbol_clinit && checker->file->major_version >= 51
                     ? type == symbol_void_descriptor
                     : *descriptor_result(type) == 'V';
    return suits || format_refuse(checker, "Method \"%s\" has illegal signature \"%s\"", name_text, type);
}

static unsigned first_version_with(ConstantTag tag)
{
    switch (tag) {
    case CONSTANT_MethodHandle:
    case CONSTANT_MethodType:
    case CONSTANT_InvokeDynamic: return 51;
    case CONSTANT_Dynamic: return 55;
    default: return CLASSFILE_OLDEST_VERSION;
    }
}

/* ---- The entries form layers, and each is checked after those that it points to. ---- */

/* Layer 0: entries by themselves. */
static bool check_entry(Checker *checker, unsigned index)
{
    ConstantTag tag = constant_tag(checker->file, index);
    const uint8_t *info = constant_info(checker->file, index);
    unsigned version = checker->file->major_version;
    if (tag == CONSTANT_Module || tag == CONSTANT_Package) /* only module-info has them, and it is no class */
        return format_refuse(checker, "Unknown constant tag %u", tag);
    if (version < first_version_with(tag))
        return format_refuse(checker, "Class file version does not support constant tag %u", tag);
    if (tag == CONSTANT_Utf8 && !syntax_is_modified_utf8(info + 2, read_u2(info), version))
        return format_refuse(checker, "Illegal UTF8 string in constant pool");
    return true;
}

/* Layer 1: entries that point to text. */
static bool check_names(Checker *checker, unsigned index)
{
    ConstantTag tag = constant_tag(checker->file, index);
    const uint8_t *info = constant_info(checker->file, index);
    switch (tag) {
    case CONSTANT_String: return format_check_index(checker, read_u2(info), CONSTANT_Utf8, "constant pool");
    case CONSTANT_Class: return format_check_syntax(checker, read_u2(info), SYNTAX_CLASS_NAME);
    case CONSTANT_MethodType: return format_check_syntax(checker, read_u2(info), SYNTAX_METHOD_DESCRIPTOR);
    case CONSTANT_NameAndType: {
        unsigned descriptor = read_u2(info + 2);
        return format_check_index(checker, descriptor, CONSTANT_Utf8, "constant pool") &&
               format_check_name_and_type(checker, read_u2(info), descriptor,
                                          *constant_utf8(checker->file, descriptor) == '(');
    }
    default: return true;
    }
}

/* Layer 2: entries that point to a NameAndType. */
static bool check_member(Checker *checker, unsigned index)
{
    ConstantTag tag = constant_tag(checker->file, index);
    const uint8_t *info = constant_info(checker->file, index);
    bool dynamic = tag == CONSTANT_Dynamic || tag == CONSTANT_InvokeDynamic;
    if (!dynamic && tag != CONSTANT_Fieldref && tag != CONSTANT_Methodref &&
        tag != CONSTANT_InterfaceMethodref)
        return true;
    if ((!dynamic && !format_check_index(checker, read_u2(info), CONSTANT_Class, "constant pool")) ||
        !format_check_index(checker, read_u2(info + 2), CONSTANT_NameAndType, "constant pool"))
        return false;
    MemberRef member = constant_member(checker->file, index);
    if (dynamic && member.owner >= checker->bootstrap_methods_needed)
        checker->bootstrap_methods_needed = member.owner + 1u;
    bool method = tag != CONSTANT_Fieldref && tag != CONSTANT_Dynamic;
    if (method != (*member.descriptor == '('))
        return format_refuse(checker, "%s \"%s\" has illegal signature \"%s\"", method ? "Method" : "Field",
                             member.name, member.descriptor);
    if (tag == CONSTANT_Methodref && member.name == symbol_clinit)
        return format_refuse(checker, "Bad method name at constant pool index %u", index);
    return true;
}

static bool handle_may_refer_to(ReferenceKind kind, ConstantTag tag, unsigned version)
{
    switch (kind) {
    case REF_invokeVirtual:
    case REF_newInvokeSpecial: return tag == CONSTANT_Methodref;
    case REF_invokeStatic:
    case REF_invokeSpecial:
        return tag == CONSTANT_Methodref || (tag == CONSTANT_InterfaceMethodref && version >= 52);
    case REF_invokeInterface: return tag == CONSTANT_InterfaceMethodref;
    default: return tag == CONSTANT_Fieldref;
    }
}

/* Layer 3: method handles. */
static bool check_handle(Checker *checker, unsigned index)
{
    ConstantTag tag = constant_tag(checker->file, index);
    const uint8_t *info = constant_info(checker->file, index);
    if (tag != CONSTANT_MethodHandle)
        return true;
    const ClassFile *file = checker->file;
    ReferenceKind kind = info[0];
    unsigned member = read_u2(info + 1);
    if (kind < REF_getField || kind > REF_invokeInterface)
        return format_refuse(checker, "Bad method handle kind at constant pool index %u", index);
    if (!handle_may_refer_to(kind, constant_tag(file, member), file->major_version))
        return format_refuse(checker, "Invalid constant pool index %u", member);
    bool constructs = kind == REF_newInvokeSpecial;
    if (kind >= REF_invokeVirtual && kind != REF_invokeInterface &&
        constructs != (constant_member(file, member).name == symbol_init))
        return format_refuse(checker, "Bad %s name at constant pool index %u",
                             constructs ? "constructor" : "method", member);
    return true;
}

static inline bool check_layer(Checker *checker, bool (*check)(Checker *, unsigned index))
{
    for (unsigned index = 1; index < checker->file->constant_count; index++)
        if (!check(checker, index))
            return false;
    return true;
}

bool format_check_pool(Checker *checker)
{
    return check_layer(checker, check_entry) && check_layer(checker, check_names) &&
           check_layer(checker, check_member) && check_layer(checker, check_handle);
}
