/* tests/fuzz/descriptor_fuzzer.c: whatever the grammar accepts can be walked and printed. */
#include "classfile/descriptor.h"
#include "classfile/format/syntax.h"
#include "tests/fuzz/fuzz.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = strndup((const char *)data, size);
    Text out = {0};
    for (unsigned version = 47; version <= 49; version++) {
        syntax_is_modified_utf8(data, size, version);
        if (syntax_is_class_name(text, version) || syntax_is_method_name(text, version))
            descriptor_print_name(&out, text);
        if (syntax_is_field_descriptor(text, version)) {
            REQUIRE(*descriptor_next(text) == '\0');
            descriptor_print_type(&out, text);
        }
        if (syntax_is_method_descriptor(text, version)) {
            REQUIRE(*descriptor_next(descriptor_result(text)) == '\0');
            REQUIRE(descriptor_parameter_slots(text) >= descriptor_parameter_count(text));
            descriptor_print_parameters(&out, text);
        }
    }
    text_free(&out);
    free(text);
    return 0;
}
