/* natives/jni/strings.c: JNI's functions for strings. C code always gets a copy of the characters. */
#include "natives/jni/functions.h"
#include "runtime/string.h"
#include <stdlib.h>
#include <string.h>

static jstring NewString(JNIEnv *env, const jchar *chars, jsize length)
{
    ENTER_JAVA(env);
    return local_reference(self, string_from_utf16(self, chars, length));
}

static jstring NewStringUTF(JNIEnv *env, const char *utf8)
{
    ENTER_JAVA(env);
    return utf8 ? local_reference(self, string_new(self, utf8)) : NULL;
}

static jsize GetStringLength(JNIEnv *env, jstring string)
{
    ENTER_VM(env);
    return check_not_null(self, unwrap(string)) ? string_length(unwrap(string)) : 0;
}

static bool check_region(Thread *self, const Object *string, jsize start, jsize count)
{
    return check_not_null(self, string) &&
           ((start >= 0 && count >= 0 && start <= string_length(string) - count) ||
            throw_plain(self, "java/lang/StringIndexOutOfBoundsException"));
}

/* ---- UTF-16 ---- */

static void GetStringRegion(JNIEnv *env, jstring reference, jsize start, jsize count, jchar *to)
{
    ENTER_VM(env);
    const Object *string = unwrap(reference);
    if (check_region(self, string, start, count))
        for (jsize i = 0; i < count; i++)
            to[i] = string_char_at(string, start + i);
}

static const jchar *GetStringChars(JNIEnv *env, jstring string, jboolean *is_copy)
{
    ENTER_VM(env);
    if (!check_not_null(self, unwrap(string)))
        return NULL;
    jsize length = string_length(unwrap(string));
    jchar *chars = checked_calloc((size_t)length + 1, sizeof *chars);
    GetStringRegion(env, string, 0, length, chars);
    if (is_copy)
        *is_copy = JNI_TRUE;
    return chars;
}

static void ReleaseStringChars(JNIEnv *env, jstring string, const jchar *chars)
{
    free((void *)chars);
}

/* ---- Modified UTF-8 ---- */

/* chars is NULL where an exception is pending. */
static Text string_utf8(JNIEnv *env, jstring reference)
{
    ENTER_VM(env);
    const Object *string = unwrap(reference);
    Text text = {0};
    if (check_not_null(self, string))
        string_print_region(&text, string, 0, string_length(string));
    return text;
}

jlong jni_string_utf_length(JNIEnv *env, jstring string)
{
    Text text = string_utf8(env, string);
    jlong length = (jlong)text.length;
    text_free(&text);
    return length;
}

static jsize GetStringUTFLength(JNIEnv *env, jstring string)
{
    jlong length = jni_string_utf_length(env, string);
    return length > INT32_MAX ? INT32_MAX : (jsize)length;
}

static const char *GetStringUTFChars(JNIEnv *env, jstring string, jboolean *is_copy)
{
    if (is_copy)
        *is_copy = JNI_TRUE;
    return string_utf8(env, string).chars;
}

static void ReleaseStringUTFChars(JNIEnv *env, jstring string, const char *chars)
{
    free((void *)chars);
}

static void GetStringUTFRegion(JNIEnv *env, jstring string, jsize start, jsize count, char *to)
{
    ENTER_VM(env);
    if (!check_region(self, unwrap(string), start, count) || !to)
        return;
    Text text = {0};
    string_print_region(&text, unwrap(string), start, count);
    memcpy(to, text.chars, text.length + 1);
    text_free(&text);
}

void jni_add_strings(JniFunctions *table)
{
    PROVIDE(NewString);
    PROVIDE(NewStringUTF);
    PROVIDE(GetStringLength);
    PROVIDE(GetStringRegion);
    table->GetStringCritical = PROVIDE(GetStringChars);
    table->ReleaseStringCritical = PROVIDE(ReleaseStringChars);
    PROVIDE(GetStringUTFLength);
    PROVIDE(GetStringUTFChars);
    PROVIDE(ReleaseStringUTFChars);
    PROVIDE(GetStringUTFRegion);
}
