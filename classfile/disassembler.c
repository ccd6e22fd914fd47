/* classfile/disassembler.c: lists a class and its members. A declaration is built apart, and escaped as a
 * whole. */
#include "classfile/disassembler.h"

#include "classfile/descriptor.h"
#include "classfile/disassemble/attribute_text.h"
#include "classfile/disassemble/code_text.h"
#include "classfile/disassemble/constant_text.h"

#include <stdlib.h>
#include <string.h>

static void print_modifiers(Text *out, unsigned access)
{
    static const struct {
        unsigned flag;
        const char *word;
    } modifiers[] = {
        {ACC_PUBLIC, "public"},     {ACC_PRIVATE, "private"},     {ACC_PROTECTED, "protected"},
        {ACC_STATIC, "static"},     {ACC_FINAL, "final"},         {ACC_SYNCHRONIZED, "synchronized"},
        {ACC_VOLATILE, "volatile"}, {ACC_TRANSIENT, "transient"}, {ACC_NATIVE, "native"},
        {ACC_ABSTRACT, "abstract"}, {ACC_STRICT, "strictfp"},
    };
    for (size_t i = 0; i < COUNT_OF(modifiers); i++)
        if (access & modifiers[i].flag)
            text_printf(out, "%s ", modifiers[i].word);
}

static void print_classes(Text *out, const ClassFile *file, const char *keyword, const uint8_t *indices,
                          size_t count)
{
    for (size_t i = 0; i < count; i++) {
        text_printf(out, "%s", i ? ", " : keyword);
        descriptor_print_name(out, constant_text(file, read_u2(indices + 2 * i)));
    }
}

static void list_declaration(const Listing *listing, const char *indent, Text *declaration, const char *end)
{
    text_printf(listing->out, "%s", indent);
    constant_print_escaped(listing->out, declaration->chars);
    text_printf(listing->out, "%s\n", end);
    text_free(declaration);
}

static void list_member_details(const Listing *listing, const MemberInfo *member, FlagsOwner owner)
{
    if (!listing->is_full)
        return;
    text_printf(listing->out, "    descriptor: ");
    constant_print_escaped(listing->out, member->descriptor);
    text_printf(listing->out, "\n    flags: ");
    attributes_print_flags(listing->out, member->access, owner);
    text_printf(listing->out, "\n");
    attributes_print(listing->out, listing->file, member->attributes, NULL, MEMBER_INDENT);
}

static void list_field(const Listing *listing, const MemberInfo *field)
{
    Text line = {0};
    print_modifiers(&line, field->access);
    descriptor_print_type(&line, field->descriptor);
    text_printf(&line, " %s", field->name);
    list_declaration(listing, "  ", &line, ";");
    list_member_details(listing, field, FLAGS_OF_FIELD);
}

static void print_signature(Text *line, const ClassFile *file, const MemberInfo *method)
{
    if (method->name == symbol_init) {
        descriptor_print_name(line, file->name);
    } else {
        descriptor_print_type(line, descriptor_result(method->descriptor));
        text_printf(line, " %s", method->name);
    }
    text_printf(line, "(");
    descriptor_print_parameters(line, method->descriptor);
    if (method->access & ACC_VARARGS && line->chars[line->length - 1] == ']') {
        line->length -= strlen("[]");
        text_printf(line, "...");
    }
    text_printf(line, ")");
    Attribute exceptions = attribute_find(file, method->attributes, "Exceptions");
    if (exceptions.bytes)
        print_classes(line, file, " throws ", exceptions.bytes + 2, read_u2(exceptions.bytes));
}

static void list_method(const Listing *listing, const MemberInfo *method)
{
    Text line = {0};
    print_modifiers(&line, method->access & ~(ACC_BRIDGE | ACC_VARARGS));
    if (method->name == symbol_clinit)
        text_printf(&line, "{}");
    else
        print_signature(&line, listing->file, method);
    list_declaration(listing, "  ", &line, ";");
    list_member_details(listing, method, FLAGS_OF_METHOD);
    if (method->access & ACC_SYNCHRONIZED)
        text_printf(
            listing->out,
            "    // ACC_SYNCHRONIZED: the call itself locks %s, and a return or an exception unlocks it\n",
            method->access & ACC_STATIC ? "the Class object" : "this");
    if (method->code_offset)
        code_text_list(listing, method);
}

static void list_heading(const Listing *listing)
{
    const ClassFile *file = listing->file;
    Text line = {0};
    if (classfile_source(file)) {
        text_printf(&line, "%s", classfile_source(file));
        list_declaration(listing, "Compiled from \"", &line, "\"");
    }
    bool interface = file->access & ACC_INTERFACE;
    print_modifiers(&line, file->access & ~(ACC_SUPER | (interface ? ACC_ABSTRACT : 0)));
    text_printf(&line, interface ? "interface " : "class ");
    descriptor_print_name(&line, file->name);
    if (file->super_name && strcmp(file->super_name, "java/lang/Object") != 0) {
        text_printf(&line, " extends ");
        descriptor_print_name(&line, file->super_name);
    }
    print_classes(&line, file, interface ? " extends " : " implements ", file->interfaces,
                  file->interface_count);
    list_declaration(listing, "", &line, listing->is_full ? "" : " {");
}

/* What the file holds before its fields (JVMS 4.1). */
static void list_class_details(Text *out, const ClassFile *file)
{
    text_printf(out, "  magic: 0x%x\n  version: %u.%u\n  flags: ", CLASSFILE_MAGIC, file->major_version,
                file->minor_version);
    attributes_print_flags(out, file->access, FLAGS_OF_CLASS);
    text_printf(out, "\n  this_class: #%u\n  super_class: #%u\n", file->this_class, file->super_class);
    text_printf(out, "  interfaces: %u, fields: %u, methods: %u, attributes: %u\nConstant pool:\n",
                file->interface_count, file->field_count, file->method_count, read_u2(file->attributes));
    constant_print_pool(out, file);
    text_printf(out, "{\n");
}

static void list_class(Listing listing, const char *source)
{
    Text *out = listing.out;
    const ClassFile *file = listing.file;
    for (const char *line = source; line && *line; line += *line == '\n') {
        LIST_ADD(&listing.source_lines, line);
        line += strcspn(line, "\n");
    }
    list_heading(&listing);
    if (listing.is_full)
        list_class_details(out, file);
    for (unsigned i = 0; i < (unsigned)file->field_count + file->method_count; i++) {
        text_append(out, "\n", i > 0);
        if (i < file->field_count)
            list_field(&listing, &file->fields[i]);
        else
            list_method(&listing, &file->methods[i - file->field_count]);
    }
    text_printf(out, "}\n");
    if (listing.is_full)
        attributes_print(out, file, file->attributes, NULL, 0);
    free(listing.source_lines.items);
}

void disassemble_class(Text *out, const ClassFile *file, const char *source)
{
    list_class((Listing){out, file}, source);
}

void disassemble_class_fully(Text *out, const ClassFile *file, const char *source, MarginWriter write_margin,
                             void *context)
{
    list_class((Listing){out, file, .is_full = true, write_margin, context}, source);
}
