/* tests/fuzz/command_fuzzer.c: a line that is typed to the stepper. */
#include "tests/fuzz/fuzz.h"
#include "vm/explore/stepper/command.h"

static bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const Command last = {VERB_EVENT, "last"};
    Command command = last;
    Text line = {0}, problem = {0};
    text_append(&line, data, size);
    bool is_command = command_parse(line.chars, &command, &problem);
    REQUIRE(is_command == !problem.length);
    if (command.operand == last.operand) {
        REQUIRE(command.verb == last.verb);
    } else {
        size_t length = strlen(command.operand);
        REQUIRE(is_command && command.verb <= VERB_HELP && strstr(line.chars, command.operand));
        REQUIRE(!length || (!is_blank(command.operand[0]) && !is_blank(command.operand[length - 1])));
    }
    text_free(&line);
    text_free(&problem);
    return 0;
}
