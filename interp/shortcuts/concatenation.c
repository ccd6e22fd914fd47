/* interp/shortcuts/concatenation.c: `"a" + b`, in place of StringConcatFactory.makeConcatWithConstants. */
#include "classfile/descriptor.h"
#include "interp/shortcuts/shortcuts.h"
#include "interp/throw.h"
#include "runtime/exception.h"
#include "runtime/interpreter.h"
#include "runtime/link/loader.h"
#include "runtime/string.h"
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

enum { TAG_ARGUMENT = 1, TAG_CONSTANT = 2, MOST_SLOTS = 200 /* the library's limit */ };

/* A literal, or the next argument. */
typedef struct {
    Object *literal;
    char type;
    Method *to_string; /* for a type that is not converted here */
} Piece;

typedef struct {
    CallSite site; /* has an adapter only once link_general has run */
    Class *from;
    unsigned index; /* of the call site, in from's constant pool */
    size_t count;
    Piece pieces[];
} Concatenation;

/* ---- Evaluating ---- */

/* The text of one piece: length characters, of one byte each or two. */
typedef struct {
    const void *chars; /* into a string, which this keeps alive, or into digits */
    int32_t length;
    int coder;
    _Alignas(uint16_t) char digits[sizeof "-9223372036854775808"];
} Part;

static void part_of_string(Part *part, const Object *string)
{
    part->length = string ? string_length(string) : (int32_t)strlen("null");
    part->coder = string ? string_coder(string) : CODER_LATIN1;
    part->chars = string ? (const void *)ELEMENTS(string_bytes(string), char) : "null";
}

static void part_of_integer(Part *part, int64_t value)
{
    char *end = part->digits + sizeof part->digits;
    part->chars = string_format_integer(end, value);
    part->length = (int32_t)(end - (const char *)part->chars);
}

static bool part_of_argument(Thread *self, Part *part, const Piece *piece, Slot value)
{
    part->coder = CODER_LATIN1;
    switch (piece->type) {
    case 'Z':
        part->chars = value.i & 1 ? "true" : "false";
        part->length = (int32_t)strlen(part->chars);
        return true;
    case 'C':
        *(uint16_t *)part->digits = (uint16_t)value.i;
        part->chars = part->digits;
        part->length = 1;
        part->coder = (uint16_t)value.i > UINT8_MAX ? CODER_UTF16 : CODER_LATIN1;
        return true;
    case 'B':
    case 'S':
    case 'I': part_of_integer(part, value.i); return true;
    case 'J': part_of_integer(part, value.l); return true;
    default:
        if ((!type_is_reference(piece->type) || (value.ref && value.ref->klass != known.String)) &&
            !interpreter_call(self, piece->to_string, (Slot[]){value, SLOT_VOID}, &value))
            return false;
    }
    if (value.ref && !string_bytes(value.ref)) {
        throw_null_pointer(self);
        return false;
    }
    part_of_string(part, value.ref);
    return true;
}

/* toString is called from C here, which would pin a virtual thread that blocked in it. */
static bool might_pin(const Thread *self, const Concatenation *recipe, const Slot *argument)
{
    if (self->fibre || !self->object || !known_is_virtual_thread(self->object))
        return false;
    for (const Piece *piece = recipe->pieces; piece < recipe->pieces + recipe->count; piece++) {
        if (piece->literal)
            continue;
        if (type_is_reference(piece->type) && argument->ref && !argument->ref->klass->is_trusted)
            return true;
        argument += type_slots(piece->type);
    }
    return false;
}

/* Has the library link the site too, so that the short cut can decline. An exception may be left pending. */
static void link_general(Thread *self, Concatenation *recipe)
{
    static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&mutex);
    bool is_linked = recipe->site.adapter != NULL;
    pthread_mutex_unlock(&mutex);
    const CallSite *general =
        is_linked ? NULL : constant_link_dynamic_call(self, recipe->from, recipe->index);
    pthread_mutex_lock(&mutex);
    if (general && !recipe->site.adapter) {
        recipe->site.adapter = general->adapter;
        recipe->site.appendix = general->appendix;
    }
    pthread_mutex_unlock(&mutex);
}

static bool concatenate(Thread *self, const CallSite *site, Slot *arguments)
{
    const Concatenation *recipe = (const Concatenation *)site;
    if (UNLIKELY(might_pin(self, recipe, arguments))) {
        link_general(self, (Concatenation *)recipe);
        return false;
    }
    Part parts[recipe->count + 1];
    int64_t length = 0;
    int coder = CODER_LATIN1;
    const Slot *argument = arguments;
    for (size_t i = 0; i < recipe->count; i++) {
        const Piece *piece = &recipe->pieces[i];
        if (piece->literal)
            part_of_string(&parts[i], piece->literal);
        else if (part_of_argument(self, &parts[i], piece, *argument))
            argument += type_slots(piece->type);
        else
            return false;
        length += parts[i].length;
        coder |= parts[i].coder;
    }
    if (length << coder > INT32_MAX)
        return throw_out_of_memory(self, "Overflow: String length out of range");
    Object *string = string_allocate(self, length, coder);
    if (!string)
        return false;
    uint8_t *out = ELEMENTS(string_bytes(string), uint8_t);
    for (const Part *part = parts; part < parts + recipe->count; out += (size_t)part++->length << coder) {
        if (part->coder == coder)
            memcpy(out, part->chars, (size_t)part->length << coder);
        else
            for (int32_t i = 0; i < part->length; i++)
                ((uint16_t *)out)[i] = ((const uint8_t *)part->chars)[i];
    }
    arguments[0].ref = string;
    return true;
}

/* ---- Linking ---- */

typedef LIST(Piece) Pieces;

/* Ends the literal that text has gathered, if any. */
static bool add_literal(Thread *self, Pieces *pieces, Text *text)
{
    if (!text->length || self->exception)
        return !self->exception;
    Object *literal = string_new(self, text->chars);
    heap_keep(literal);
    LIST_ADD(pieces, ((Piece){literal}));
    text_free(text);
    return literal != NULL;
}

/* Objects go through the library's own helper, so that a stack trace from toString is the same. */
static Method *converter_for(Thread *self, char type)
{
    if (type == 'F' || type == 'D')
        return class_declared_method(known.String, symbol_of("valueOf"),
                                     symbol_printf("(%c)Ljava/lang/String;", type));
    const Class *helper =
        type_is_reference(type) ? loader_boot_class(self, "java/lang/StringConcatHelper") : NULL;
    Symbol descriptor = symbol_of("(Ljava/lang/Object;)Ljava/lang/String;");
    return helper ? class_declared_method(helper, symbol_of("stringOf"), descriptor) : NULL;
}

static Symbol string_argument(const DynamicCall *call, unsigned index)
{
    const ClassFile *file = &call->from->file;
    bool is_string = index < call->bootstrap.argument_count &&
                     constant_tag(file, dynamic_argument(call, index)) == CONSTANT_String;
    return is_string ? constant_text(file, dynamic_argument(call, index)) : NULL;
}

static bool read_recipe(Thread *self, const DynamicCall *call, Pieces *pieces, Text *text)
{
    const char *recipe = string_argument(call, 0), *type = call->call.descriptor + 1;
    unsigned constants = 1;
    for (; recipe && *recipe; recipe++) {
        if (*recipe == TAG_ARGUMENT) {
            if (*type == ')' || !shortcut_load_type(self, call->from, type) ||
                !add_literal(self, pieces, text))
                return false;
            LIST_ADD(pieces, ((Piece){NULL, *type, converter_for(self, *type)}));
            type = descriptor_next(type);
        } else if (*recipe == TAG_CONSTANT) {
            Symbol constant = string_argument(call, constants++);
            if (!constant)
                return false;
            text_append(text, constant, symbol_length(constant));
        } else {
            text_append(text, recipe, 1);
        }
    }
    return recipe && !self->exception && constants == call->bootstrap.argument_count &&
           strcmp(type, ")Ljava/lang/String;") == 0 && add_literal(self, pieces, text);
}

CallSite *shortcut_concatenation(Thread *self, const DynamicCall *call)
{
    Pieces pieces = {0};
    Text text = {0};
    Concatenation *recipe = NULL;
    if (descriptor_parameter_slots(call->call.descriptor) <= MOST_SLOTS &&
        read_recipe(self, call, &pieces, &text)) {
        recipe = permanent_alloc(sizeof *recipe + pieces.count * sizeof(Piece));
        recipe->site.shortcut = concatenate;
        recipe->from = call->from;
        recipe->index = call->index;
        for (; recipe->count < pieces.count; recipe->count++)
            recipe->pieces[recipe->count] = pieces.items[recipe->count];
    }
    free(pieces.items);
    text_free(&text);
    return recipe ? &recipe->site : NULL;
}
