/* tests/fuzz/options_fuzzer.c: the text of an argument file, split into words and read as a command line. */
#include "runtime/settings.h"
#include "tests/fuzz/fuzz.h"
#include "vm/options/options.h"
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (memchr(data, '@', size)) /* that would open whatever file the fuzzer happens to name */
        return 0;
    Text text = {0}, problem = {0};
    Words words = {0};
    static int file = -1;
    if (file < 0)
        file = memfd_create("arguments", 0);
    REQUIRE(ftruncate(file, 0) == 0 && pwrite(file, data, size, 0) == (ssize_t)size);
    if (input_read_text(symbol_printf("/proc/self/fd/%d", file), &text, &problem) &&
        input_split(text.chars, true, &words))
        REQUIRE(options_read_command_line(words, &problem) || problem.length);
    free(words.items);
    free(settings.properties.items);
    free(settings.arguments.items);
    free(settings.assertions.items);
    free(settings.boot_append.items);
    settings = (Settings){0};
    options = (Options){0};
    text_free(&text);
    text_free(&problem);
    return 0;
}
