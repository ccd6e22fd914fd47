/* vm/watch/names.c: naming threads, objects and places. */
#include "vm/watch/names.h"
#include "classfile/descriptor.h"
#include "runtime/interpreter.h"
#include "runtime/link/module.h"
#include "runtime/string.h"
#include <pthread.h>
#include <string.h>

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER; /* for writing the tables here */

/* A ReentrantLock is known by the synchronizer inside it, and a Class by its own name. */
static Symbol class_label(const Object *object)
{
    Text label = {0};
    if (object->klass == known.Class)
        text_printf(&label, "%s.class", class_java_name(class_of_mirror(object)));
    else if (is_instance_of(object, "java/util/concurrent/locks/ReentrantLock$Sync"))
        text_printf(&label, "java.util.concurrent.locks.ReentrantLock");
    else if (is_condition(object))
        text_printf(&label, "java.util.concurrent.locks.Condition");
    else if (class_is_array(object->klass))
        descriptor_print_type(&label, object->klass->name);
    else
        descriptor_print_name(&label, object->klass->file.name);
    return symbol_of_text(&label);
}

Mention *mention(Object *object)
{
    static Table by_address, ordinals;
    pthread_mutex_lock(&mutex);
    Mention *found = table_get(&by_address, object);
    if (!found) {
        found = permanent_alloc(sizeof *found);
        found->object = heap_root_new(NULL, true);
        table_put(&by_address, object, found);
    }
    if (*found->object != object) { /* new, or in the place of one that has been collected */
        Symbol label = class_label(object);
        uintptr_t ordinal = (uintptr_t)table_get(&ordinals, label) + 1;
        table_put(&ordinals, label, (void *)ordinal);
        *found = (Mention){symbol_printf("%s#%zu", label, (size_t)ordinal), found->object};
        *found->object = object;
    }
    pthread_mutex_unlock(&mutex);
    return found;
}

const char *short_name(const char *name)
{
    for (const char *dot; (dot = strchr(name, '.')) != NULL && !starts_with(dot, ".class#");)
        name = dot + 1;
    return name;
}

void print_place(Text *out, const Method *method, unsigned pc)
{
    Symbol source = classfile_source(&method->owner->file);
    int line = method_line(method, pc);
    text_printf(out, "%s.%s(%s", class_java_name(method->owner), method->name,
                method->access & ACC_NATIVE ? "Native Method"
                : source                    ? source
                                            : "Unknown Source");
    if (source && line >= 0)
        text_printf(out, ":%d", line);
    text_printf(out, ")");
}

void print_frame(Text *out, const Frame *frame)
{
    if (frame)
        print_place(out, frame->method, interpreter_pc(frame));
    else
        text_printf(out, "(no Java frame)");
}

const Frame *program_frame(const Thread *thread)
{
    FOR_EACH_FRAME(frame, thread)
        if (method_is_in_program(frame->method))
            return frame;
    return frame_skip_calls(thread->frame, thread->frames_end);
}

const Frame *find_frame(const Thread *thread, const char *class_name, const char *method_name)
{
    FOR_EACH_FRAME(frame, thread)
        if (starts_with(frame->method->name, method_name) &&
            starts_with(frame->method->owner->name, class_name))
            return frame;
    return NULL;
}

bool is_instance_of(const Object *object, const char *class_name)
{
    for (const Class *klass = object ? object->klass : NULL; klass; klass = klass->super)
        if (klass->loader == &boot_loader && strcmp(klass->name, class_name) == 0)
            return true;
    return false;
}

/* On 25, the conditions of a ReentrantReadWriteLock are of the second class. */
bool is_condition(const Object *object)
{
    return is_instance_of(object, "java/util/concurrent/locks/AbstractQueuedSynchronizer$ConditionObject") ||
           is_instance_of(object,
                          "java/util/concurrent/locks/AbstractQueuedLongSynchronizer$ConditionObject");
}
