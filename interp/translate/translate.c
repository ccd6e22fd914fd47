/* interp/translate/translate.c: translating a whole method, block by block as control reaches them. */
#include "classfile/descriptor.h"
#include "interp/translate/translator.h"
#include "runtime/events.h"
#include "runtime/exception.h"
#include "runtime/interpreter.h"
#include "runtime/link/resolve.h"
#include "runtime/settings.h"
#include <stdlib.h>
#include <string.h>

/* ---- Methods with bytecode ---- */

/* Slots are numbered in 16 bits, and so are locals, which may leave no numbers for the operand stack. But
 * code is too short to use them all, so those that it does use are moved together. */
static void renumber_locals(Translator *t)
{
    t->renumbered = checked_calloc(t->code.max_locals, sizeof *t->renumbered);
    for (t->local_count = 0; t->local_count <= MOST_PARAMETER_SLOTS; t->local_count++)
        t->renumbered[t->local_count] = (uint16_t)t->local_count;
    for (unsigned pc = 0; pc < t->code.length; pc += bytecode_length(t->code.bytecode, pc)) {
        LocalAccess access = bytecode_local_access(t->code.bytecode, pc);
        if (access.opcode != OP_NOP && access.local && !t->renumbered[access.local])
            t->renumbered[access.local] = (uint16_t)t->local_count++;
    }
}

/* Finds the places that control can jump to, and whether there is a monitorenter. */
static void survey(Translator *t)
{
    const uint8_t *bytecode = t->code.bytecode;
    for (unsigned pc = 0; pc < t->code.length; pc += bytecode_length(bytecode, pc)) {
        if (bytecode[pc] < OP_IFEQ) /* most are below that, and none of those matters here */
            continue;
        t->has_monitorenter |= bytecode[pc] == OP_MONITORENTER;
        for (unsigned i = bytecode_target_count(bytecode, pc); i-- > 0;)
            t->places[bytecode_target(bytecode, pc, i)].is_target = true;
        if (bytecode[pc] == OP_JSR || bytecode[pc] == OP_JSR_W)
            t->places[pc + bytecode_length(bytecode, pc)].is_target = true;
    }
    for (unsigned i = 0; i < t->code.handler_count; i++)
        t->places[code_handler(&t->code, i).handler_pc].is_target = true;
}

/* Any of these bytecodes may throw. A handler starts with just the exception on the stack. */
static void reach_handlers(Translator *t, unsigned start_pc, unsigned end_pc)
{
    for (unsigned i = 0; i < t->code.handler_count; i++) {
        ExceptionHandler handler = code_handler(&t->code, i);
        if (handler.start_pc < end_pc && start_pc < handler.end_pc)
            emit_reach_landing(t, handler.handler_pc, 1);
    }
}

/* From t->pc up to the next jump target, or as far as control goes. */
static void translate_block(Translator *t)
{
    unsigned start_pc = t->pc;
    emit_label(t);
    stack_reset(t, t->places[t->pc].depth);
    if (t->plan.on_block) {
        t->stack_in_use = stack_in_use(t);
        emit_hook(t, t->plan.on_block);
    }
    for (;; t->pc = t->next_pc) {
        t->next_pc = t->pc + bytecode_length(t->code.bytecode, t->pc);
        t->stack_in_use = stack_in_use(t);
        t->has_overflowed |= stack_slot(t, t->depth + FRAME_SPARE_SLOTS) > UINT16_MAX;
        if (t->is_watched)
            emit_hook(t, interpreter_watcher.before_bytecode);
        if (!translate_bytecode(t))
            break;
        if (t->places[t->next_pc].is_target) {
            emit_goto(t, t->next_pc); /* it goes away again if that block comes next */
            break;
        }
        if (t->is_plain)
            stack_settle_from(t, 0);
    }
    reach_handlers(t, start_pc, t->next_pc);
}

static void translate_code(Translator *t)
{
    t->places = checked_calloc(t->code.length + 1, sizeof(Place));
    t->stack = checked_calloc(t->code.max_stack + FRAME_SPARE_SLOTS, sizeof(Value));
    survey(t);
    emit_reach(t, 0, 0);
    while (t->first_pending < t->code.length) {
        t->pc = t->first_pending++;
        if (t->places[t->pc].state == PLACE_PENDING)
            translate_block(t);
    }
}

/* ---- Methods without ---- */

static Slot throw_abstract(Thread *self, Slot *arguments)
{
    const Method *method = self->frame->method;
    throw_new(self, "java/lang/AbstractMethodError", "%s",
              method_signature(method->owner, method->name, method->descriptor));
    return SLOT_VOID;
}

static const NativeCall *find_native_call(Method *method)
{
    Binding binding = method->access & ACC_ABSTRACT ? (Binding){throw_abstract} : interpreter_bind(method);
    if (!binding.native && !binding.intrinsic)
        return NULL;
    NativeCall *native = permanent_alloc(sizeof *native);
    *native = (NativeCall){binding, method};
    return native;
}

static void translate_native(Translator *t, const NativeCall *native)
{
    unsigned result = t->method->argument_slots;
    emit_instruction(t, DO_CALL_NATIVE, result, 0, 0)->x.native = native;
    emit_instruction(t, t->method->access & ACC_SYNCHRONIZED ? DO_RETURN_SYNCHRONIZED : DO_RETURN, 0, result,
                     0);
}

/* Calls of the other signature-polymorphic methods are linked to adapters, so only reflection gets here. */
static void translate_handle_primitive(Translator *t)
{
    Symbol name = t->method->name;
    unsigned member_name = t->method->argument_slots - 1u;
    if (strcmp(name, "invokeBasic") == 0)
        emit_instruction(t, DO_INVOKE_BASIC, 0, 0, 0);
    else if (strcmp(name, "linkToStatic") == 0 || strcmp(name, "linkToSpecial") == 0)
        emit_instruction(t, DO_LINK_TO_METHOD, 0, member_name, 0)->x.k = strcmp(name, "linkToSpecial") == 0;
    else if (strcmp(name, "linkToVirtual") == 0 || strcmp(name, "linkToInterface") == 0)
        emit_instruction(t, DO_LINK_TO_SELECTED, 0, member_name, 0);
    else
        translate_native(t, find_native_call(t->method));
}

/* ---- Either ---- */

/* What comes before the method's own code. False if a caller must not skip it by calling native directly. */
static bool translate_entry(Translator *t, const NativeCall *native)
{
    const Method *method = t->method;
    bool is_synchronized = method->access & ACC_SYNCHRONIZED;
    bool has_intrinsic = native && native->binding.intrinsic && !is_synchronized;
    /* A tool that watches an argument must see the accesses that the intrinsic would make unseen. */
    uint64_t guarded =
        has_intrinsic && observer_count && !t->plan.trusts_intrinsic ? live_slots_of_arguments(method) : 0;
    emit_hook(t, t->plan.on_entry);
    if (guarded)
        emit_instruction(t, DO_GUARD_INTRINSIC, 0, 0, 0)->x.value.l = (int64_t)guarded;
    if (has_intrinsic)
        emit_instruction(t, DO_TRY_INTRINSIC, 0, 0, 0)->x.native = native;
    if (is_synchronized)
        emit_instruction(t, DO_ENTER_SYNCHRONIZED, 0, 0, 0)->x.value.ref =
            method->access & ACC_STATIC ? method->owner->mirror : NULL;
    return !guarded && !t->plan.on_entry;
}

static bool has_bytecode(const Method *method)
{
    return !(method->access & (ACC_NATIVE | ACC_ABSTRACT));
}

/* Settles how the method's frame is laid out, and what the tools want to see of it. */
static Translator translator_new(Method *method)
{
    enum { USUAL_DRAFTS = 32 }; /* enough for most methods */
    Translator t = {.method = method, .file = &method->owner->file, .local_count = method->argument_slots};
    t.drafts.capacity = USUAL_DRAFTS;
    t.drafts.items = checked_realloc(NULL, USUAL_DRAFTS, sizeof(Draft));
    if (observer_count)
        t.plan = observer_plan(method);
    if (has_bytecode(method)) {
        t.code = method_code(method);
        t.local_count = t.code.max_locals;
        if (interpreter_can_watch(method))
            t.is_watched = interpreter_watcher.wants && interpreter_watcher.wants(method);
        else
            renumber_locals(&t);
    }
    t.is_plain =
        t.is_watched || settings.no_shortcuts || (settings.shows_frames && method_is_in_program(method));
    return t;
}

static void translator_free(Translator *t)
{
    free(t->drafts.items);
    free(t->places);
    free(t->renumbered);
    free(t->stack);
    if (t->kinds)
        slot_kinds_free(t->kinds);
}

/* In bytes. A method whose slots cannot be numbered gets a frame that fits on no stack. */
static uint32_t frame_size(const Translator *t)
{
    size_t slots = t->local_count + t->code.max_stack + FRAME_SPARE_SLOTS;
    return t->has_overflowed ? UINT32_MAX : (uint32_t)(slots * sizeof(Slot));
}

static Translation *translate_anew(Method *method)
{
    Translator t = translator_new(method);
    const NativeCall *native =
        t.is_watched || method_is_polymorphic(method) ? NULL : find_native_call(method);
    bool may_call_native = translate_entry(&t, native);
    if (has_bytecode(method))
        translate_code(&t);
    else if (method_is_polymorphic(method))
        translate_handle_primitive(&t);
    else
        translate_native(&t, native);

    Translation *translation = emit_finish(&t);
    translation->native = may_call_native ? native : NULL;
    translation->observed_kind = t.plan.kind;
    translation->local_count = t.local_count;
    atomic_store_explicit(&method->frame_size, frame_size(&t), memory_order_relaxed);
    translator_free(&t);
    return translation;
}

bool translation_is_getter(const Translation *translation)
{
    const Note *notes = translation->notes;
    const Instruction *get = translation->instructions;
    return operation_is_getfield(notes[0].operation) && get->a == 0 && notes[1].operation == DO_RETURN &&
           get[1].a == get->to;
}

/* From now on, calls of the method land on its translation. */
static void install(Method *method, const Translation *translation)
{
    const Instruction *first = translation->instructions;
    if (translation_is_getter(translation) && translation->notes[0].operation == DO_GETFIELD_64 &&
        first->x.offset <= UINT16_MAX && !settings.no_shortcuts)
        method->getter_offset = (uint16_t)first->x.offset;
    atomic_store_explicit(&method->entry, translation->instructions, memory_order_release);
}

Translation *translation_of(Method *method)
{
    Translation *translation = method->translation;
    if (!translation) { /* threads may translate side by side, but all run the first one's code */
        Translation *made = translate_anew(method);
        if (atomic_compare_exchange_strong(&method->translation, &translation, made)) {
            translation = made;
            EMIT_VM(VM_TRANSLATE, method->owner, method);
        }
    }
    if (atomic_load_explicit(&method->entry, memory_order_relaxed) == interpreter_first_entry())
        install(method, translation);
    return translation;
}

Instruction *translation_landing(const Translation *translation, unsigned pc)
{
    const Landing *landing = translation->landings;
    while (landing->pc != pc)
        landing++;
    return translation->instructions + landing->index;
}
