/* natives/management/memory.c: MemoryMXBean, and the beans of the heap and its collector. */
#include "natives/management/management.h"
#include "runtime/call.h"
#include "runtime/string.h"
#include <malloc.h>

static const char factory[] = "sun/management/ManagementFactoryHelper";

/* An array of the one bean of a kind. The first of them that is offered stays that bean for ever. */
static jobjectArray only_bean(Thread *self, Object *_Atomic *bean, Object *offered, const char *interface)
{
    Object *none = NULL;
    if (offered && atomic_compare_exchange_strong(bean, &none, offered))
        heap_keep(offered);
    Object *array = array_of_named(self, interface, 1);
    if (array)
        variable_set_element(array, 0, *bean);
    return local_reference(self, array);
}

jobjectArray management_pools(JNIEnv *env, jobject manager)
{
    ENTER_VM(env);
    static Object *_Atomic pool;
    const int64_t no_threshold = -1;
    Slot made = SLOT_VOID;
    Object *name = string_new(self, "Heap");
    if (!name || (!pool && !call_static(self, &made, factory, "createMemoryPool",
                                        "(Ljava/lang/String;ZJJ)Ljava/lang/management/MemoryPoolMXBean;",
                                        name, true, no_threshold, no_threshold)))
        return NULL;
    return only_bean(self, &pool, made.ref, "java/lang/management/MemoryPoolMXBean");
}

jobjectArray management_managers(JNIEnv *env, jobject pool)
{
    ENTER_VM(env);
    static Object *_Atomic collector;
    Slot made = SLOT_VOID;
    Object *name = string_new(self, "MarkSweep");
    if (!name ||
        (!collector &&
         !call_static(self, &made, factory, "createGarbageCollector",
                      "(Ljava/lang/String;Ljava/lang/String;)Ljava/lang/management/GarbageCollectorMXBean;",
                      name, (Object *)NULL)))
        return NULL;
    return only_bean(self, &collector, made.ref, "java/lang/management/MemoryManagerMXBean");
}

static jobject usage_new(Thread *self, size_t used, size_t committed, int64_t max)
{
    const int64_t initial = 0;
    return local_reference(self, call_new(self, "java/lang/management/MemoryUsage", "(JJJJ)V", initial,
                                          (int64_t)used, (int64_t)committed, max));
}

/* What is not the heap is what malloc has handed out: classes, code and the libraries' own data. */
jobject management_memory_usage(JNIEnv *env, jboolean of_heap)
{
    ENTER_VM(env);
    if (of_heap) {
        HeapUsage heap = heap_usage();
        return usage_new(self, heap.used, heap.committed, (int64_t)heap.max);
    }
    struct mallinfo2 other = mallinfo2();
    return usage_new(self, other.uordblks + other.hblkhd, other.arena + other.hblkhd, -1);
}

jobject management_pool_usage(JNIEnv *env, jobject pool)
{
    return management_memory_usage(env, true);
}

jobject management_pool_peak(JNIEnv *env, jobject pool)
{
    ENTER_VM(env);
    HeapUsage heap = heap_usage();
    return usage_new(self, heap.peak_used, heap.peak_committed, (int64_t)heap.max);
}
