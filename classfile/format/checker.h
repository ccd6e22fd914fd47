/* classfile/format/checker.h: what the files of the format checks share.
 * A function that returns bool gives false once it has filled the error. */
#pragma once
#include "classfile/format.h"

/* The parts of a class file that have attributes. */
typedef enum { IN_CLASS = 1, IN_FIELD = 2, IN_METHOD = 4, IN_CODE = 8, IN_RECORD_COMPONENT = 16 } Place;

/* Something that a table may hold only once. */
typedef struct {
    uint64_t first, second;
} Key;

typedef LIST(Key) KeyList;

typedef struct {
    const ClassFile *file; /* only its version and its constants are filled */
    const char *name;
    ClassError *error;

    const uint8_t *at, *end; /* what is left of the file, or of the attribute being read */
    bool overrun;            /* something was read past end */
    uint8_t *passed;         /* for each Utf8 entry, a bit for each Syntax that it is known to have */

    uint16_t class_access;
    unsigned bootstrap_methods_needed;
    bool has_bootstrap_methods, has_nest;

    /* The field or method being read. */
    uint16_t access;
    Symbol descriptor;
    unsigned parameter_slots; /* with `this` */
    uint32_t code_length;     /* 0 until there is a Code attribute */
    uint16_t max_locals;
    KeyList variables, generic_variables;
} Checker;

/* Throws ClassFormatError; the message gets the class's name at its end. */
COLD bool format_refuse(Checker *checker, const char *format, ...) PRINTF_LIKE(2, 3);

/* Reading past the end gives zeros and sets overrun, so a run of reads needs only one check. */
static inline const uint8_t *take_bytes(Checker *checker, size_t length)
{
    const uint8_t *bytes = checker->at;
    bool fits = length <= (size_t)(checker->end - bytes);
    checker->at = fits ? bytes + length : checker->end;
    checker->overrun |= !fits;
    return fits ? bytes : NULL;
}

static inline uint16_t take_u2(Checker *checker)
{
    const uint8_t *bytes = take_bytes(checker, 2);
    return bytes ? read_u2(bytes) : 0;
}

static inline uint32_t take_u4(Checker *checker)
{
    const uint8_t *bytes = take_bytes(checker, 4);
    return bytes ? read_u4(bytes) : 0;
}

/* A key that the list has twice, or NULL. Sorts the list. */
const Key *keys_find_duplicate(KeyList *keys);
bool keys_contain(const KeyList *sorted, Key key);

/* ---- pool.c ---- */

typedef enum {
    SYNTAX_CLASS_NAME,
    SYNTAX_FIELD_NAME,
    SYNTAX_METHOD_NAME,
    SYNTAX_FIELD_DESCRIPTOR,
    SYNTAX_METHOD_DESCRIPTOR,
} Syntax;

bool format_check_pool(Checker *checker);

/* Checks that index is of an entry with that tag. role says what it is for: "superclass". */
bool format_check_index(Checker *checker, unsigned index, ConstantTag tag, const char *role);

/* Checks that index is of a Utf8 entry whose text has that syntax. */
bool format_check_syntax(Checker *checker, unsigned index, Syntax syntax);

/* Checks the name and the descriptor of a field or method, and that they suit each other. */
bool format_check_name_and_type(Checker *checker, unsigned name, unsigned descriptor, bool method);

/* ---- attribute_checks.c ---- */

/* Reads a table of attributes. */
bool format_check_attributes(Checker *checker, Place place);

/* ---- class_checks.c ---- */

/* Checks the flags of the class or of an inner class. */
bool format_check_class_access(Checker *checker, unsigned flags);
