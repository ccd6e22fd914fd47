/* The native half of NativeInterface.java. It prints through Java, so that the lines keep their order. */
#include <jni.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#define NATIVE(type, name) JNIEXPORT type JNICALL Java_NativeInterface_##name
#define JNI(function, ...) (*env)->function(env __VA_OPT__(, ) __VA_ARGS__)

static JavaVM *vm;
static jclass test_class;

__attribute__((format(printf, 2, 3))) static void report(JNIEnv *env, const char *format, ...)
{
    char line[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    jmethodID method = JNI(GetStaticMethodID, test_class, "report", "(Ljava/lang/String;)V");
    JNI(CallStaticVoidMethod, test_class, method, JNI(NewStringUTF, line));
}

/* Clears the pending exception, and reports whether it was of the expected class. */
static void expect(JNIEnv *env, const char *what, const char *class_name)
{
    jthrowable pending = JNI(ExceptionOccurred);
    JNI(ExceptionClear);
    report(env, "%s throws %s: %d", what, class_name,
           pending && JNI(IsInstanceOf, pending, JNI(FindClass, class_name)));
}

static void collect(JNIEnv *env)
{
    jclass system = JNI(FindClass, "java/lang/System");
    JNI(CallStaticVoidMethod, system, JNI(GetStaticMethodID, system, "gc", "()V"));
}

static jint registered(JNIEnv *env, jclass class)
{
    return JNI(GetVersion);
}

JNIEXPORT jint JNICALL JNI_OnLoad(JavaVM *loading_vm, void *reserved)
{
    JNIEnv *env;
    (*loading_vm)->GetEnv(loading_vm, (void **)&env, JNI_VERSION_1_8);
    JNI(GetJavaVM, &vm);
    test_class = JNI(NewGlobalRef, JNI(FindClass, "NativeInterface"));
    JNINativeMethod method = {"registered", "()I", (void *)registered};
    return JNI(RegisterNatives, test_class, &method, 1) == JNI_OK ? JNI_VERSION_10 : JNI_ERR;
}

NATIVE(void, unregister)(JNIEnv *env, jclass class)
{
    JNI(UnregisterNatives, class);
}

/* More integers and more floats than there are argument registers. */
NATIVE(jdouble, manyArguments)
(JNIEnv *env, jclass class, jboolean z, jbyte b, jchar c, jshort s, jint i, jlong l, jfloat f, jdouble d,
 jobject o, jfloat f2, jdouble d2, jfloat f3, jdouble d3, jfloat f4, jdouble d4, jfloat f5, jdouble d5,
 jbyte b2, jlong l2)
{
    report(env, "%d %d %d %d %d %lld %g %g %d %g %g %g %g %g %g %g %g %d %lld", z, b, c, s, i, (long long)l,
           f, d, o != NULL, f2, d2, f3, d3, f4, d4, f5, d5, b2, (long long)l2);
    return d * f5;
}

#define ECHO(type, mangled)                                               \
    NATIVE(type, echo__##mangled)(JNIEnv * env, jclass class, type value) \
    {                                                                     \
        return value;                                                     \
    }
ECHO(jboolean, Z)
ECHO(jbyte, B)
ECHO(jchar, C)
ECHO(jshort, S)
ECHO(jlong, J)
ECHO(jfloat, F)
ECHO(jobject, _3Ljava_lang_String_2)

NATIVE(jint, under_1scor_000e9)(JNIEnv *env, jclass class)
{
    return -1;
}

/* Defines check_Type, which uses every call, field and array function of one primitive type. */
#define CHECK_TYPE(Type, type, letter, descriptor, sample)                                                 \
    static void check_lists_##Type(JNIEnv *env, jobject self, jmethodID method, jmethodID static_method,   \
                                   ...)                                                                    \
    {                                                                                                      \
        va_list lists[3];                                                                                  \
        for (int n = 0; n < 3; n++)                                                                        \
            va_start(lists[n], static_method);                                                             \
        double virtual = JNI(Call##Type##MethodV, self, method, lists[0]);                                 \
        double direct = JNI(CallNonvirtual##Type##MethodV, self, test_class, method, lists[1]);            \
        double statically = JNI(CallStatic##Type##MethodV, test_class, static_method, lists[2]);           \
        for (int n = 0; n < 3; n++)                                                                        \
            va_end(lists[n]);                                                                              \
        report(env, "  lists %.15g %.15g %.15g", virtual, direct, statically);                             \
    }                                                                                                      \
    static void check_##Type(JNIEnv *env, jobject self)                                                    \
    {                                                                                                      \
        jmethodID method = JNI(GetMethodID, test_class, #letter, "(" descriptor ")" descriptor);           \
        jmethodID static_method =                                                                          \
            JNI(GetStaticMethodID, test_class, "s" #letter, "(" descriptor ")" descriptor);                \
        jvalue value = {.letter = (sample)};                                                               \
        report(env, #Type " calls %.15g %.15g %.15g",                                                      \
               (double)JNI(Call##Type##Method, self, method, value.letter),                                \
               (double)JNI(CallNonvirtual##Type##Method, self, test_class, method, value.letter),          \
               (double)JNI(CallStatic##Type##Method, test_class, static_method, value.letter));            \
        report(env, "  jvalues %.15g %.15g %.15g", (double)JNI(Call##Type##MethodA, self, method, &value), \
               (double)JNI(CallNonvirtual##Type##MethodA, self, test_class, method, &value),               \
               (double)JNI(CallStatic##Type##MethodA, test_class, static_method, &value));                 \
        check_lists_##Type(env, self, method, static_method, value.letter);                                \
                                                                                                           \
        jfieldID field = JNI(GetFieldID, JNI(GetObjectClass, self), #letter, descriptor);                  \
        jfieldID static_field = JNI(GetStaticFieldID, test_class, "s" #letter, descriptor);                \
        report(env, "  fields %.15g %.15g", (double)JNI(Get##Type##Field, self, field),                    \
               (double)JNI(GetStatic##Type##Field, test_class, static_field));                             \
        JNI(Set##Type##Field, self, field, value.letter);                                                  \
        JNI(SetStatic##Type##Field, test_class, static_field, value.letter);                               \
                                                                                                           \
        type##Array array = JNI(New##Type##Array, 3);                                                      \
        JNI(Set##Type##ArrayRegion, array, 1, 1, &value.letter);                                           \
        type *elements = JNI(Get##Type##ArrayElements, array, NULL), copy[3];                              \
        collect(env);                                                                                      \
        elements[2] = elements[1] + 1;                                                                     \
        JNI(Release##Type##ArrayElements, array, elements, 0);                                             \
        elements = JNI(GetPrimitiveArrayCritical, array, NULL);                                            \
        elements[0] = 1;                                                                                   \
        JNI(ReleasePrimitiveArrayCritical, array, elements, 0);                                            \
        JNI(Get##Type##ArrayRegion, array, 0, JNI(GetArrayLength, array), copy);                           \
        report(env, "  array %.15g %.15g %.15g", (double)copy[0], (double)copy[1], (double)copy[2]);       \
        JNI(Get##Type##ArrayRegion, array, 2, 2, copy);                                                    \
        expect(env, "  a region past the end", "java/lang/ArrayIndexOutOfBoundsException");                \
    }
CHECK_TYPE(Boolean, jboolean, z, "Z", JNI_FALSE)
CHECK_TYPE(Byte, jbyte, b, "B", -128)
CHECK_TYPE(Char, jchar, c, "C", 0xff21)
CHECK_TYPE(Short, jshort, s, "S", -32768)
CHECK_TYPE(Int, jint, i, "I", -70000)
CHECK_TYPE(Long, jlong, j, "J", -5000000000LL)
CHECK_TYPE(Float, jfloat, f, "F", 1.5f)
CHECK_TYPE(Double, jdouble, d, "D", 1e100)

NATIVE(void, everyType)(JNIEnv *env, jobject self)
{
    void (*checks[])(JNIEnv *, jobject) = {check_Boolean, check_Byte, check_Char,  check_Short,
                                           check_Int,     check_Long, check_Float, check_Double};
    for (size_t n = 0; n < sizeof checks / sizeof *checks; n++)
        checks[n](env, self);
    jfieldID field = JNI(GetFieldID, test_class, "o", "Ljava/lang/Object;");
    jfieldID static_field = JNI(GetStaticFieldID, test_class, "so", "Ljava/lang/Object;");
    JNI(SetObjectField, self, field, self);
    JNI(SetStaticObjectField, test_class, static_field, JNI(GetObjectField, self, field));
    report(env, "objects %d", JNI(IsSameObject, self, JNI(GetStaticObjectField, test_class, static_field)));
}

NATIVE(jobjectArray, objects)
(JNIEnv *env, jclass class, jbyteArray class_file, jobject loader, jobject method, jobject field)
{
    jclass object = JNI(GetSuperclass, class), string = JNI(FindClass, "java/lang/String");
    jmethodID constructor = JNI(GetMethodID, class, "<init>", "(JF)V");
    jmethodID to_string = JNI(FromReflectedMethod, method);
    jobject constructed_later = JNI(AllocObject, class);
    JNI(CallNonvirtualVoidMethod, constructed_later, class, constructor, (jlong)3, 4.5f);
    jbyte *bytes = JNI(GetByteArrayElements, class_file, NULL);
    jobject made[] = {
        JNI(NewObject, class, constructor, (jlong)-1, 1.5f),
        JNI(NewObjectA, class, constructor, ((jvalue[]){{.j = 2}, {.f = 2.5f}})),
        JNI(AllocObject, class),
        constructed_later,
        JNI(CallObjectMethod, string, to_string),
        JNI(ToReflectedMethod, class, constructor, JNI_FALSE),
        JNI(ToReflectedMethod, object, to_string, JNI_FALSE),
        JNI(ToReflectedField, class, JNI(FromReflectedField, field), JNI_FALSE),
        JNI(DefineClass, "Check$Value", loader, bytes, JNI(GetArrayLength, class_file)),
        JNI(FindClass, "[[I"),
        JNI(GetSuperclass, JNI(FindClass, "java/lang/Runnable")),
        JNI(GetModule, string),
        JNI(GetObjectArrayElement, JNI(NewObjectArray, 2, string, JNI(NewStringUTF, "initial")), 1),
    };
    JNI(ReleaseByteArrayElements, class_file, bytes, JNI_ABORT);
    report(env, "%d %d %d", JNI(IsAssignableFrom, string, object), JNI(IsAssignableFrom, object, string),
           JNI(IsInstanceOf, NULL, string));
    jsize count = sizeof made / sizeof(jobject);
    jobjectArray result = JNI(NewObjectArray, count, object, NULL);
    for (jsize n = 0; n < count; n++)
        JNI(SetObjectArrayElement, result, n, made[n]);
    return result;
}

/* Passes the text through modified UTF-8 and through UTF-16. */
NATIVE(jstring, strings)(JNIEnv *env, jclass class, jstring text)
{
    const char *utf = JNI(GetStringUTFChars, text, NULL);
    jstring copy = JNI(NewStringUTF, utf);
    size_t utf_length = strlen(utf);
    JNI(ReleaseStringUTFChars, text, utf);

    char region[16] = {0};
    jchar last;
    jsize length = JNI(GetStringLength, copy);
    JNI(GetStringUTFRegion, copy, 1, 2, region);
    JNI(GetStringRegion, copy, length - 1, 1, &last);
    const jchar *critical = JNI(GetStringCritical, copy, NULL);
    jchar first = critical[0];
    JNI(ReleaseStringCritical, copy, critical);
    report(env, "%d %d %zu %zu %x %x", length, JNI(GetStringUTFLength, copy), utf_length, strlen(region),
           first, last);

    const jchar *chars = JNI(GetStringChars, copy, NULL);
    jstring result = JNI(NewString, chars, length);
    JNI(ReleaseStringChars, copy, chars);
    return result;
}

NATIVE(void, exceptions)(JNIEnv *env, jclass class)
{
    JNI(CallStaticVoidMethod, class, JNI(GetStaticMethodID, class, "fail", "()V"));
    jboolean was_pending = JNI(ExceptionCheck);
    jthrowable thrown = JNI(ExceptionOccurred);
    JNI(ExceptionClear);
    report(env, "pending %d, then %d", was_pending, JNI(ExceptionCheck));
    JNI(Throw, thrown);
    expect(env, "Throw", "java/lang/IllegalStateException");
    JNI(FindClass, "no/Such");
    expect(env, "FindClass", "java/lang/NoClassDefFoundError");
    JNI(GetMethodID, class, "fail", "()V");
    expect(env, "GetMethodID of a static", "java/lang/NoSuchMethodError");
    JNI(GetFieldID, class, "i", "J");
    expect(env, "GetFieldID", "java/lang/NoSuchFieldError");
    JNI(AllocObject, JNI(FindClass, "java/lang/Number"));
    expect(env, "AllocObject", "java/lang/InstantiationException");
    JNI(NewIntArray, -1);
    expect(env, "NewIntArray", "java/lang/NegativeArraySizeException");
    jobjectArray array = JNI(NewObjectArray, 1, class, NULL);
    JNI(SetObjectArrayElement, array, 0, thrown);
    expect(env, "SetObjectArrayElement", "java/lang/ArrayStoreException");
    JNI(GetObjectArrayElement, array, 1);
    expect(env, "GetObjectArrayElement", "java/lang/ArrayIndexOutOfBoundsException");
    jchar chars[2];
    JNI(GetStringRegion, JNI(NewStringUTF, "x"), 0, 2, chars);
    expect(env, "GetStringRegion", "java/lang/StringIndexOutOfBoundsException");
    JNINativeMethod not_native = {"fail", "()V", (void *)registered};
    JNI(RegisterNatives, class, &not_native, 1);
    expect(env, "RegisterNatives", "java/lang/NoSuchMethodError");
    JNI(ThrowNew, JNI(FindClass, "java/io/IOException"), "from C");
}

NATIVE(void, references)(JNIEnv *env, jclass class)
{
    enum { MANY = 2000 };
    static jobject locals[MANY];
    JNI(EnsureLocalCapacity, MANY);
    for (int n = 0; n < MANY; n++)
        locals[n] = JNI(NewIntArray, n);
    JNI(PushLocalFrame, 4);
    jobject survivor = JNI(PopLocalFrame, JNI(NewStringUTF, "survivor"));
    jobject global = JNI(NewGlobalRef, locals[7]);
    jweak weak = JNI(NewWeakGlobalRef, global);
    JNI(DeleteLocalRef, locals[7]);
    collect(env);
    int intact = 0;
    for (int n = 0; n < MANY; n++)
        intact += JNI(GetArrayLength, n == 7 ? global : locals[n]) == n;
    report(env, "intact %d %d, kinds %d %d %d, weak %d", intact, JNI(GetStringLength, survivor),
           JNI(GetObjectRefType, survivor), JNI(GetObjectRefType, global), JNI(GetObjectRefType, weak),
           JNI(IsSameObject, weak, global));
    JNI(DeleteGlobalRef, global);
    JNI(DeleteWeakGlobalRef, weak);

    /* A conservative scan of the C stack may keep a few, so this counts. */
    for (int n = 0; n < MANY; n++) {
        jobject local = JNI(NewIntArray, 1);
        locals[n] = JNI(NewWeakGlobalRef, local);
        JNI(DeleteLocalRef, local);
    }
    collect(env);
    int cleared = 0;
    for (int n = 0; n < MANY; n++) {
        cleared += JNI(IsSameObject, locals[n], NULL) && !JNI(NewLocalRef, locals[n]);
        JNI(DeleteWeakGlobalRef, locals[n]);
    }
    report(env, "weak references are cleared: %d", cleared > MANY - 10);
}

NATIVE(jobject, buffers)(JNIEnv *env, jclass class, jobject given)
{
    static char memory[] = "C";
    memset(JNI(GetDirectBufferAddress, given), 9, JNI(GetDirectBufferCapacity, given));
    report(env, "not a buffer: %d", (int)JNI(GetDirectBufferCapacity, class));
    return JNI(NewDirectByteBuffer, memory, sizeof memory);
}

NATIVE(jint, enter)(JNIEnv *env, jclass class, jobject lock)
{
    return JNI(MonitorEnter, lock);
}

NATIVE(jint, exit)(JNIEnv *env, jclass class, jobject lock)
{
    return JNI(MonitorExit, lock);
}

static jboolean holds_lock(JNIEnv *env, jobject lock)
{
    jclass thread = JNI(FindClass, "java/lang/Thread");
    jmethodID method = JNI(GetStaticMethodID, thread, "holdsLock", "(Ljava/lang/Object;)Z");
    return JNI(CallStaticBooleanMethod, thread, method, lock);
}

NATIVE(jboolean, lockedMethod)(JNIEnv *env, jobject self, jboolean then_throw)
{
    jboolean held = holds_lock(env, self);
    if (then_throw)
        JNI(ThrowNew, JNI(FindClass, "java/lang/Error"), NULL);
    return held;
}

NATIVE(jboolean, lockedStatic)(JNIEnv *env, jclass class)
{
    return holds_lock(env, class);
}

typedef struct {
    jobject lock;
    jboolean daemon;
    jint before, after; /* What GetEnv said outside the attachment. */
} Visit;

/* Detaches while it still holds the lock. */
static void *visit_vm(void *argument)
{
    Visit *visit = argument;
    JNIEnv *env;
    JavaVMAttachArgs how = {JNI_VERSION_1_8, "visitor", NULL};
    visit->before = (*vm)->GetEnv(vm, (void **)&env, JNI_VERSION_1_8);
    (visit->daemon ? (*vm)->AttachCurrentThreadAsDaemon : (*vm)->AttachCurrentThread)(vm, (void **)&env,
                                                                                      &how);
    JNI(MonitorEnter, visit->lock);
    collect(env);
    jclass class = JNI(FindClass, "NativeInterface");
    jmethodID method = JNI(GetStaticMethodID, class, "onAttachedThread", "(Ljava/lang/Object;)V");
    JNI(CallStaticVoidMethod, class, method, visit->lock);
    (*vm)->DetachCurrentThread(vm);
    visit->after = (*vm)->GetEnv(vm, (void **)&env, JNI_VERSION_1_8);
    return NULL;
}

NATIVE(void, attach)(JNIEnv *env, jclass class, jobject lock, jboolean daemon)
{
    Visit visit = {.lock = JNI(NewGlobalRef, lock), .daemon = daemon};
    pthread_t thread;
    pthread_create(&thread, NULL, visit_vm, &visit);
    pthread_join(thread, NULL);
    JNI(DeleteGlobalRef, visit.lock);
    report(env, "GetEnv %d %d", visit.before, visit.after);
}

NATIVE(jint, down)(JNIEnv *env, jclass class, jint depth)
{
    jmethodID recurse = depth ? JNI(GetStaticMethodID, class, "recurse", "(I)I") : NULL;
    return recurse ? 1 + JNI(CallStaticIntMethod, class, recurse, depth - 1) : 0;
}
