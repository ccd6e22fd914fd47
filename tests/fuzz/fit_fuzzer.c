/* tests/fuzz/fit_fuzzer.c: telling whether a text is a class's source. An input is a class file, a line of
 * dashes, and the text. */
#include "tests/fuzz/fuzz.h"
#include "vm/watch/source_fit.h"

#define DASHES "\n----\n"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const uint8_t *dashes = memmem(data, size, DASHES, strlen(DASHES));
    ClassFile file;
    if (!dashes || !fuzz_parse(&file, data, (size_t)(dashes - data)))
        return 0;
    const uint8_t *start = dashes + strlen(DASHES);
    Text text = {0};
    text_append(&text, start, (size_t)(data + size - start));
    int fit = source_fit(text.chars, &file);
    REQUIRE(fit >= 0 && (size_t)fit <= size);

    /* A comment at the start of the first line moves nothing. */
    Text commented = {0};
    text_printf(&commented, "/* package other; */%s", text.chars);
    REQUIRE(!source_fit(commented.chars, &file) == !fit);
    text_free(&commented);
    text_free(&text);
    classfile_free(&file);
    return 0;
}
