/* tests/unit/class_builder.h: writes small class files for the tests of classfile/.
 * Check runs each test in a process of its own, so there is one class under construction, and it starts
 * empty. */
#pragma once
#include "classfile/classfile.h"
#include "classfile/opcodes.h"

#include <check.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const uint8_t *bytes;
    size_t length;
} Bytes;

#define BYTES(...) ((Bytes){(const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__})})

/* Two bytes. It evaluates its argument twice, which is harmless since equal constants share an index. */
#define U2(value) (uint8_t)((value) >> 8), (uint8_t)(value)
#define U4(value) U2((value) >> 16), U2(value)

#define ASSERT_CONTAINS(text, part) ck_assert_msg(strstr(text, part), "no \"%s\" in: %.1500s", part, text)

/* A table of fields, methods or attributes. */
typedef struct {
    Text bytes;
    unsigned count;
} Table;

static struct {
    Text pool, file;
    LIST(size_t) starts; /* of each constant, by index less one */
    Table fields, methods, attributes;
    ClassFile parsed;
    ClassError error;
} built;

static inline void put(Text *out, Bytes bytes)
{
    text_append(out, bytes.bytes, bytes.length);
}

static inline Bytes bytes_of(Text text)
{
    return (Bytes){(const uint8_t *)text.chars, text.length};
}

static inline void put_table(Text *out, Table table)
{
    put(out, BYTES(U2(table.count)));
    put(out, bytes_of(table.bytes));
}

static inline unsigned constant(Bytes entry)
{
    for (size_t i = 0; i < built.starts.count; i++) {
        size_t start = built.starts.items[i];
        if (start + entry.length <= built.pool.length &&
            !memcmp(built.pool.chars + start, entry.bytes, entry.length))
            return (unsigned)i + 1;
    }
    unsigned index = (unsigned)built.starts.count + 1;
    for (int i = entry.bytes[0] == CONSTANT_Long || entry.bytes[0] == CONSTANT_Double ? 2 : 1; i > 0; i--)
        LIST_ADD(&built.starts, built.pool.length);
    put(&built.pool, entry);
    return index;
}

static inline unsigned utf8(const char *text)
{
    Text entry = {0};
    put(&entry, BYTES(CONSTANT_Utf8, U2(strlen(text))));
    text_append(&entry, text, strlen(text));
    unsigned index = constant(bytes_of(entry));
    text_free(&entry);
    return index;
}

static inline unsigned class_ref(const char *name)
{
    return constant(BYTES(CONSTANT_Class, U2(utf8(name))));
}

/* A Methodref or a Fieldref, as the descriptor says. */
static inline unsigned member_ref(const char *owner, const char *name, const char *descriptor)
{
    unsigned name_and_type = constant(BYTES(CONSTANT_NameAndType, U2(utf8(name)), U2(utf8(descriptor))));
    ConstantTag tag = *descriptor == '(' ? CONSTANT_Methodref : CONSTANT_Fieldref;
    return constant(BYTES(tag, U2(class_ref(owner)), U2(name_and_type)));
}

static inline void add_attribute(Table *table, const char *name, Bytes body)
{
    table->count++;
    put(&table->bytes, BYTES(U2(utf8(name)), U4(body.length)));
    put(&table->bytes, body);
}

static inline Table one_attribute(const char *name, Bytes body)
{
    Table table = {0};
    add_attribute(&table, name, body);
    return table;
}

/* A field or a method, as the descriptor says. Frees the attributes. */
static inline void add_member(unsigned access, const char *name, const char *descriptor, Table attributes)
{
    Table *members = *descriptor == '(' ? &built.methods : &built.fields;
    members->count++;
    put(&members->bytes, BYTES(U2(access), U2(utf8(name)), U2(utf8(descriptor))));
    put_table(&members->bytes, attributes);
    text_free(&attributes.bytes);
}

/* What is left out becomes `static void f()`, with 4 slots of stack and 4 locals. */
typedef struct {
    unsigned access;
    const char *name, *descriptor;
    unsigned max_stack, max_locals;
    Bytes code, handlers;
    Table attributes; /* of the code */
} MethodPlan;

static inline void add_method(MethodPlan plan)
{
    Text body = {0};
    put(&body, BYTES(U2(plan.max_stack ? plan.max_stack : 4), U2(plan.max_locals ? plan.max_locals : 4),
                     U4(plan.code.length)));
    put(&body, plan.code);
    put(&body, BYTES(U2(plan.handlers.length / 8)));
    put(&body, plan.handlers);
    put_table(&body, plan.attributes);
    add_member(plan.access ? plan.access : ACC_STATIC, plan.name ? plan.name : "f",
               plan.descriptor ? plan.descriptor : "()V", one_attribute("Code", bytes_of(body)));
    text_free(&plan.attributes.bytes);
    text_free(&body);
}

/* The bytes of a class called Test. They last until the next call. */
static inline Text *build_class(unsigned version, unsigned access)
{
    unsigned this_class = class_ref("Test"), super_class = class_ref("java/lang/Object");
    built.file.length = 0;
    put(&built.file, BYTES(0xca, 0xfe, 0xba, 0xbe, U2(0), U2(version), U2(built.starts.count + 1)));
    put(&built.file, bytes_of(built.pool));
    put(&built.file, BYTES(U2(access), U2(this_class), U2(super_class), U2(0)));
    put_table(&built.file, built.fields);
    put_table(&built.file, built.methods);
    put_table(&built.file, built.attributes);
    return &built.file;
}

/* Fills built.parsed or built.error. */
static inline bool parse_built(ParseOptions options)
{
    classfile_free(&built.parsed);
    text_free(&built.error.message);
    options.name = "Test";
    return classfile_parse(&built.parsed, bytes_of(built.file).bytes, built.file.length, options,
                           &built.error);
}

static inline const ClassFile *build_and_parse(unsigned version)
{
    build_class(version, ACC_PUBLIC | ACC_SUPER);
    bool parsed = parse_built((ParseOptions){0});
    ck_assert_msg(parsed, "%s", built.error.message.chars);
    return &built.parsed;
}
