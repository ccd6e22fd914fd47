/* natives/jni/services.c: formatted output, locks and paths, which the JDK's C code asks of the VM. */
#include "natives/natives.h"
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

/* As vsnprintf, but -1 where the text does not fit. */
EXPORT PRINTF_LIKE(3, 0) int jio_vsnprintf(char *buffer, size_t size, const char *format, va_list arguments)
{
    if ((intptr_t)size <= 0)
        return -1;
    int length = vsnprintf(buffer, size, format, arguments);
    return (size_t)length < size ? length : -1;
}

EXPORT PRINTF_LIKE(3, 4) int jio_snprintf(char *buffer, size_t size, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = jio_vsnprintf(buffer, size, format, arguments);
    va_end(arguments);
    return length;
}

EXPORT PRINTF_LIKE(2, 0) int jio_vfprintf(FILE *file, const char *format, va_list arguments)
{
    return vfprintf(file, format, arguments);
}

EXPORT PRINTF_LIKE(2, 3) int jio_fprintf(FILE *file, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vfprintf(file, format, arguments);
    va_end(arguments);
    return length;
}

/* A raw monitor is a plain lock for C code, and no Java monitor. */
EXPORT void *JVM_RawMonitorCreate(void)
{
    pthread_mutex_t *mutex = checked_calloc(1, sizeof *mutex);
    pthread_mutex_init(mutex, NULL);
    return mutex;
}

EXPORT void JVM_RawMonitorDestroy(void *mutex)
{
    pthread_mutex_destroy(mutex);
    free(mutex);
}

EXPORT jint JVM_RawMonitorEnter(void *mutex)
{
    return pthread_mutex_lock(mutex);
}

EXPORT void JVM_RawMonitorExit(void *mutex)
{
    pthread_mutex_unlock(mutex);
}

/* Only Windows has paths that need converting. */
EXPORT char *JVM_NativePath(char *path)
{
    return path;
}
