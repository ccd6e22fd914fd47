/* interp/shortcuts/lambda.c: lambdas and method references, in place of LambdaMetafactory.metafactory.
 *
 * Each site gets a hidden nestmate of its class, with a field for each captured value and one method, which
 * adapts its arguments and calls the implementation. Evaluating the lambda allocates an instance. */
#include "classfile/descriptor.h"
#include "classfile/opcodes.h"
#include "classfile/writer.h"
#include "interp/shortcuts/shortcuts.h"
#include "runtime/exception.h"
#include "runtime/known.h"
#include "runtime/link/access.h"
#include "runtime/link/initialize.h"
#include "runtime/link/loader.h"
#include "runtime/link/resolve.h"
#include "runtime/settings.h"
#include <stdio.h>

enum { MOST_PARAMETERS = 32 };

/* A method type, with its classes loaded. */
typedef struct {
    Class *parameters[MOST_PARAMETERS], *result;
    unsigned count;
} Signature;

typedef struct {
    Thread *self;
    Class *from;
    Signature factory;        /* from the captured values to the interface */
    Signature erased, actual; /* the interface's method, as declared and as used here */
    Signature implementation; /* with the receiver first, or giving the new object */
    Method *target;
    Class *target_class;
    ReferenceKind kind;
    ConstantWriter pool;
    Text code;
} Lambda;

/* ---- Reading the call site ---- */

static bool load_signature(Lambda *lambda, Signature *signature, const char *descriptor)
{
    const char *type = descriptor + 1;
    for (; *type != ')'; type = descriptor_next(type)) {
        Class *klass = shortcut_load_type(lambda->self, lambda->from, type);
        if (!klass || signature->count == MOST_PARAMETERS)
            return false;
        signature->parameters[signature->count++] = klass;
    }
    signature->result = shortcut_load_type(lambda->self, lambda->from, type + 1);
    return signature->result != NULL;
}

static bool load_method_type(Lambda *lambda, Signature *signature, unsigned index)
{
    const ClassFile *file = &lambda->from->file;
    return constant_tag(file, index) == CONSTANT_MethodType &&
           load_signature(lambda, signature, constant_text(file, index));
}

/* Whether a nestmate can call the target with an ordinary instruction, and be taken for the same caller. */
static bool is_plain_target(const Lambda *lambda)
{
    Method *target = lambda->target;
    if (method_is_polymorphic(target) || method_has(target, TRAIT_CALLER_SENSITIVE) ||
        class_is_array(lambda->target_class))
        return false;
    if (lambda->kind == REF_invokeSpecial)
        return (target->access & ACC_PRIVATE) && target->owner == lambda->from;
    return !(target->access & ACC_PROTECTED) || target->owner->package == lambda->from->package;
}

static bool load_implementation(Lambda *lambda, unsigned index)
{
    const ClassFile *file = &lambda->from->file;
    const uint8_t *handle = constant_info(file, index);
    if (constant_tag(file, index) != CONSTANT_MethodHandle || handle[0] < REF_invokeVirtual)
        return false;
    MemberRef ref = constant_member(file, read_u2(handle + 1));
    lambda->kind = handle[0];
    lambda->target_class = resolve_class(lambda->self, lambda->from, ref.owner);
    if (!lambda->target_class)
        return false;
    lambda->target = resolve_method(lambda->self, lambda->from, read_u2(handle + 1), lambda->kind);
    if (!lambda->target && exception_is(lambda->self, "java/lang/LinkageError"))
        exception_take(lambda->self);
    if (!lambda->target || !is_plain_target(lambda))
        return false;

    Signature *signature = &lambda->implementation;
    if (lambda->kind != REF_invokeStatic && lambda->kind != REF_newInvokeSpecial)
        signature->parameters[signature->count++] = lambda->target_class;
    if (!load_signature(lambda, signature, ref.descriptor))
        return false;
    if (lambda->kind == REF_newInvokeSpecial)
        signature->result = lambda->target_class;
    return true;
}

/* ---- Writing the method. These are false for a conversion that is not a cast, boxing or unboxing. ---- */

static void write_instruction(Lambda *lambda, Opcode opcode, unsigned index)
{
    write_u1(&lambda->code, opcode);
    write_u2(&lambda->code, index);
}

/* How far the load and return opcodes of a type are from those of int. */
static unsigned opcode_offset(const Class *klass)
{
    char type = class_type(klass);
    return type == 'J' ? 1 : type == 'F' ? 2 : type == 'D' ? 3 : type_is_reference(type) ? 4 : 0;
}

static void write_cast(Lambda *lambda, const Class *from, const Class *to)
{
    if (!class_is_subtype(from, to))
        write_instruction(lambda, OP_CHECKCAST, write_class(&lambda->pool, to->name));
}

static Class *box_class(const Lambda *lambda, const Class *primitive)
{
    return loader_load(lambda->self, &boot_loader, symbol_of(box_class_name(primitive->primitive)));
}

static bool write_conversion(Lambda *lambda, const Class *from, const Class *to)
{
    if (from->primitive == 'V' || !from->primitive == !to->primitive)
        return class_is_subtype(from, to);
    const Class *box = box_class(lambda, from->primitive ? from : to);
    if (!box || (from->primitive ? !class_is_subtype(box, to) : from != box))
        return false;
    char name[sizeof "booleanValue"] = "valueOf", descriptor[sizeof "(C)Ljava/lang/Character;"];
    if (from->primitive) {
        snprintf(descriptor, sizeof descriptor, "(%c)L%s;", from->primitive, box->name);
    } else {
        snprintf(name, sizeof name, "%sValue", to->name);
        snprintf(descriptor, sizeof descriptor, "()%c", to->primitive);
    }
    write_instruction(lambda, from->primitive ? OP_INVOKESTATIC : OP_INVOKEVIRTUAL,
                      write_member(&lambda->pool, CONSTANT_Methodref, write_class(&lambda->pool, box->name),
                                   name, descriptor));
    return true;
}

/* Declares a field for each captured value, and loads them all. */
static bool write_captures(Lambda *lambda, Text *fields, unsigned this_class)
{
    write_u2(fields, lambda->factory.count);
    for (unsigned i = 0; i < lambda->factory.count; i++) {
        const Class *captured = lambda->factory.parameters[i], *wanted = lambda->implementation.parameters[i];
        bool is_receiver = i == 0 && lambda->kind != REF_invokeStatic && lambda->kind != REF_newInvokeSpecial;
        if (is_receiver ? !class_is_subtype(captured, wanted) : captured != wanted)
            return false;
        Text name = {0}, type = {0};
        text_printf(&name, "arg$%u", i + 1);
        class_print_descriptor(&type, captured);
        write_member_info(fields, &lambda->pool, ACC_PRIVATE | ACC_FINAL, name.chars, type.chars, 0);
        write_u1(&lambda->code, OP_ALOAD_0);
        write_instruction(lambda, OP_GETFIELD,
                          write_member(&lambda->pool, CONSTANT_Fieldref, this_class, name.chars, type.chars));
        text_free(&name);
        text_free(&type);
    }
    return true;
}

static bool write_arguments(Lambda *lambda)
{
    for (unsigned i = 0, local = 1; i < lambda->erased.count; i++) {
        const Class *erased = lambda->erased.parameters[i], *actual = lambda->actual.parameters[i];
        write_u1(&lambda->code, OP_ILOAD + opcode_offset(erased));
        write_u1(&lambda->code, local);
        local += (unsigned)type_slots(class_type(erased));
        write_cast(lambda, erased, actual);
        if (!class_is_subtype(actual, erased) ||
            !write_conversion(lambda, actual, lambda->implementation.parameters[lambda->factory.count + i]))
            return false;
    }
    return true;
}

static void write_call(Lambda *lambda)
{
    const Method *target = lambda->target;
    bool in_interface = class_is_interface(lambda->target_class);
    Opcode opcode = lambda->kind == REF_invokeStatic       ? OP_INVOKESTATIC
                    : lambda->kind == REF_newInvokeSpecial ? OP_INVOKESPECIAL
                    : in_interface                         ? OP_INVOKEINTERFACE
                                                           : OP_INVOKEVIRTUAL;
    write_instruction(lambda, opcode,
                      write_member(&lambda->pool,
                                   in_interface ? CONSTANT_InterfaceMethodref : CONSTANT_Methodref,
                                   write_class(&lambda->pool, lambda->target_class->name), target->name,
                                   target->descriptor));
    if (opcode == OP_INVOKEINTERFACE) {
        write_u1(&lambda->code, target->argument_slots);
        write_u1(&lambda->code, 0);
    }
}

static bool write_return(Lambda *lambda)
{
    const Class *given = lambda->implementation.result, *erased = lambda->erased.result;
    if (!class_is_subtype(lambda->actual.result, erased))
        return false;
    if (!given->primitive && !erased->primitive)
        write_cast(lambda, given, erased);
    else if (erased->primitive != 'V' && !write_conversion(lambda, given, lambda->actual.result))
        return false;
    write_u1(&lambda->code, erased->primitive == 'V' ? OP_RETURN : OP_IRETURN + opcode_offset(erased));
    return true;
}

/* ---- The class ---- */

static bool write_proxy(Lambda *lambda, const DynamicCall *call, Symbol name, Text *file)
{
    ConstantWriter *pool = &lambda->pool;
    Text body = {0};
    unsigned this_class = write_class(pool, name);
    write_u2(&body, ACC_FINAL | ACC_SUPER | ACC_SYNTHETIC);
    write_u2(&body, this_class);
    write_u2(&body, write_class(pool, known.Object->name));
    write_u2(&body, 1);
    write_u2(&body, write_class(pool, lambda->factory.result->name));

    if (lambda->kind == REF_newInvokeSpecial) {
        write_instruction(lambda, OP_NEW, write_class(pool, lambda->target_class->name));
        write_u1(&lambda->code, OP_DUP);
    }
    bool is_plain = write_captures(lambda, &body, this_class) && write_arguments(lambda);
    write_call(lambda);
    is_plain = is_plain && write_return(lambda);

    write_u2(&body, 1);
    write_member_info(&body, pool, ACC_PUBLIC, call->call.name,
                      constant_text(&call->from->file, dynamic_argument(call, 0)), 1);
    write_code(&body, pool, 2 * lambda->implementation.count + 2, 2 * lambda->erased.count + 1,
               &lambda->code);
    write_u2(&body, 0);
    *file = write_class_file(pool, &body);
    return is_plain;
}

static Class *define_proxy(Lambda *lambda, const DynamicCall *call)
{
    static _Atomic unsigned serial;
    Class *from = lambda->from, *proxy = NULL;
    Text file;
    Symbol name = settings.release < 21 ? symbol_printf("%s$$Lambda$%u", from->name, ++serial)
                                        : symbol_printf("%s$$Lambda", from->name);
    if (write_proxy(lambda, call, name, &file)) {
        ClassDefinition definition = {.loader = from->loader,
                                      .bytes = (uint8_t *)file.chars,
                                      .length = file.length,
                                      .source = class_java_name(from),
                                      .protection_domain = from->protection_domain,
                                      .hidden = true,
                                      .nest_host = access_nest_host(lambda->self, from),
                                      .trusted = true};
        proxy = definition.nest_host ? loader_define(lambda->self, &definition) : NULL;
    }
    text_free(&file);
    return proxy && initialize_class(lambda->self, proxy) ? proxy : NULL;
}

/* ---- Evaluating ---- */

typedef struct {
    CallSite site; /* its appendix is the one instance of a lambda that captures nothing */
    Class *proxy;
} LambdaSite;

static bool give_instance(Thread *self, const CallSite *site, Slot *arguments)
{
    arguments[0].ref = site->appendix;
    return true;
}

static bool capture(Thread *self, const CallSite *site, Slot *arguments)
{
    Class *proxy = ((const LambdaSite *)site)->proxy;
    Object *instance = object_new(self, proxy);
    if (!instance)
        return false;
    const Slot *value = arguments;
    for (const Field *field = proxy->fields; field < proxy->fields + proxy->field_count; field++) {
        variable_store((Variable){instance, field->offset, field->descriptor[0]}, ORDER_PLAIN, *value);
        value += type_slots(field->descriptor[0]);
    }
    arguments[0].ref = instance;
    return true;
}

static bool is_well_formed(const Lambda *lambda, Symbol method_name)
{
    const Class *interface = lambda->factory.result;
    return class_is_interface(interface) && !class_is_subtype(interface, known.Serializable) &&
           method_name[0] != '<' && !classfile_attribute(&interface->file, "PermittedSubclasses") &&
           lambda->actual.count == lambda->erased.count &&
           lambda->implementation.count == lambda->factory.count + lambda->erased.count;
}

CallSite *shortcut_lambda(Thread *self, const DynamicCall *call)
{
    Lambda lambda = {.self = self, .from = call->from};
    if (call->from->is_hidden || call->bootstrap.argument_count != 3 ||
        !load_signature(&lambda, &lambda.factory, call->call.descriptor) ||
        !load_method_type(&lambda, &lambda.erased, dynamic_argument(call, 0)) ||
        !load_implementation(&lambda, dynamic_argument(call, 1)) ||
        !load_method_type(&lambda, &lambda.actual, dynamic_argument(call, 2)) ||
        !is_well_formed(&lambda, call->call.name))
        return NULL;
    Class *proxy = define_proxy(&lambda, call);
    Object *instance = proxy && !proxy->field_count ? object_new(self, proxy) : NULL;
    if (!proxy || self->exception)
        return NULL;
    heap_keep(instance);
    LambdaSite *site = permanent_alloc(sizeof *site);
    *site = (LambdaSite){{.appendix = instance, .shortcut = instance ? give_instance : capture}, proxy};
    return &site->site;
}
