/* natives/management/management.h: the functions behind java.lang.management's beans. libmanagement calls
 * them through the table in management.c. */
#pragma once
#include "natives/library.h"

/* ---- threads.c. A thread is named by what Thread.getId gives, and a depth of -1 has no limit. ---- */

jint management_thread_infos(JNIEnv *env, jlongArray ids, jint max_depth, jobjectArray infos);
jobjectArray management_dump_threads(JNIEnv *env, jlongArray ids, jboolean with_monitors,
                                     jboolean with_synchronizers, jint max_depth);

/* These give null where there is no deadlock. */
jobjectArray management_deadlocks(JNIEnv *env, jboolean monitors_only);
jobjectArray management_monitor_deadlocks(JNIEnv *env);

/* Nanoseconds, or -1 for a thread that is not alive. Id 0 is the calling thread. */
jlong management_cpu_time(JNIEnv *env, jlong id, jboolean with_system_time);
void management_cpu_times(JNIEnv *env, jlongArray ids, jlongArray times, jboolean with_system_time);

/* ---- memory.c. There is one pool, the heap, and one manager, its collector. ---- */

jobjectArray management_pools(JNIEnv *env, jobject manager);
jobjectArray management_managers(JNIEnv *env, jobject pool);
jobject management_memory_usage(JNIEnv *env, jboolean of_heap);
jobject management_pool_usage(JNIEnv *env, jobject pool);
jobject management_pool_peak(JNIEnv *env, jobject pool);
