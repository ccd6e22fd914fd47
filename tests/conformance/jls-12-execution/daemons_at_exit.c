/* The native half of DaemonsAtExit.java. */
#include <jni.h>
#include <unistd.h>

static _Atomic int is_torn_down, late_calls;

__attribute__((destructor)) static void tear_down(void)
{
    is_torn_down = 1;
    usleep(20000); /* a thread that still runs gets its chance */
}

/* HotSpot lets a call that is already on its way go on, but no second one. */
JNIEXPORT void JNICALL Java_DaemonsAtExit_use(JNIEnv *env, jclass type)
{
    if (is_torn_down && ++late_calls > 1)
        _exit(9);
}
