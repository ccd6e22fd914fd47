/* tests/fuzz/fuzz.h: what the libFuzzer targets share. Each NAME_fuzzer.c is a program of its own. */
#pragma once
#include "classfile/classfile.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define REQUIRE(condition) ((condition) ? (void)0 : fatal("%s:%d: %s", __FILE__, __LINE__, #condition))

/* False where the format checks refuse the bytes. Otherwise the caller frees the file. */
static inline bool fuzz_parse(ClassFile *file, const uint8_t *data, size_t size)
{
    ClassError error = {0};
    bool parsed = classfile_parse(file, data, size, (ParseOptions){.enable_preview = true}, &error);
    REQUIRE(parsed == !error.message.chars);
    text_free(&error.message);
    return parsed;
}
