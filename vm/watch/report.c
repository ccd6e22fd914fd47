/* vm/watch/report.c: gathers the events, and the code that they happen in, as the page's data. */
#include "vm/watch/report.h"
#include "classfile/disassembler.h"
#include "classfile/opcodes.h"
#include "runtime/interpreter.h"
#include "runtime/table.h"
#include "vm/options/options.h"
#include "vm/watch/escape.h"
#include "vm/watch/narrator.h"
#include "vm/watch/source.h"
#include <stdlib.h>
#include <string.h>

enum { MOST_EVENTS = 200000 };

/* The page, in two parts with the data between them; see page/embed. */
extern const char report_page_start[], report_page_end[];

/* The narrator's mutex guards this. The diagnosis is added with the world stopped. */
static struct {
    char **events; /* a ring of JSON objects */
    uint64_t event_count;
    LIST(const Method *) methods;
    Table method_numbers; /* each one more than the index */
    Text diagnosis_fields;
} report;

static size_t number_of(const Method *method)
{
    if (!table_get(&report.method_numbers, method)) {
        LIST_ADD(&report.methods, method);
        table_put(&report.method_numbers, method, (void *)report.methods.count);
    }
    return (uintptr_t)table_get(&report.method_numbers, method) - 1;
}

static void keep_line(const Line *line)
{
    if (line->topic && line->topic != TRACE_MONITORS)
        return;
    Text json = {0};
    char **place = &report.events[report.event_count++ % MOST_EVENTS];
    line_print_json(&json, line, report.event_count);
    print_json_field(&json, "says", line->sentence.chars);
    if (line->frame && !(line->frame->method->access & ACC_NATIVE)) {
        unsigned pc = interpreter_pc(line->frame);
        text_printf(&json, ", \"code\": [%zu, %u, %d]", number_of(line->frame->method), pc,
                    method_line(line->frame->method, pc));
    }
    text_printf(&json, "}");
    free(*place);
    *place = json.chars;
}

void report_begin(void)
{
    report.events = checked_calloc(MOST_EVENTS, sizeof *report.events);
    narrator_add_reader(keep_line);
}

void report_add_diagnosis(const Diagnosis *diagnosis)
{
    report.diagnosis_fields.length = 0;
    print_json_field(&report.diagnosis_fields, "diagnosis", diagnosis->text.chars);
    text_printf(&report.diagnosis_fields, ", \"edges\": [%s]",
                diagnosis->edges.chars ? diagnosis->edges.chars : "");
}

static void print_method(Text *out, const Method *method)
{
    CodeAttribute code = method_code(method);
    text_printf(out, "{\"synchronized\": %s", method->access & ACC_SYNCHRONIZED ? "true" : "false");
    print_json_field(out, "class", class_java_name(method->owner));
    print_json_field(out, "name", method->name);
    text_printf(out, ", \"listing\": [");
    for (unsigned pc = 0; pc < code.length; pc += bytecode_length(code.bytecode, pc)) {
        Text instruction = {0};
        disassemble_instruction(&instruction, &method->owner->file, &code, pc);
        text_printf(out, "%s[%u, ", pc ? ", " : "", pc);
        print_json_string(out, instruction.chars, instruction.length);
        text_printf(out, "]");
        text_free(&instruction);
    }
    text_printf(out, "]}");
}

void report_write(FILE *file)
{
    uint64_t dropped = report.event_count > MOST_EVENTS ? report.event_count - MOST_EVENTS : 0;
    Text data = {0};
    text_printf(&data, "{\"dropped\": %llu%s", (unsigned long long)dropped,
                report.diagnosis_fields.chars ? report.diagnosis_fields.chars : "");
    print_json_field(&data, "program", options.target);
    text_printf(&data, ", \"methods\": [");
    for (size_t i = 0; i < report.methods.count; i++) {
        text_printf(&data, "%s", i ? ",\n" : "");
        print_method(&data, report.methods.items[i]);
    }
    text_printf(&data, "], \"sources\": {\"\": null");
    Table seen = {NULL};
    for (size_t i = 0; i < report.methods.count; i++) {
        Class *klass = report.methods.items[i]->owner;
        const char *source = table_get(&seen, klass) ? NULL : source_of(klass);
        table_put(&seen, klass, klass);
        if (source) {
            text_printf(&data, ",\n");
            print_json_string(&data, class_java_name(klass), strlen(class_java_name(klass)));
            text_printf(&data, ": ");
            print_json_string(&data, source, strlen(source));
        }
        free((void *)source);
    }
    fprintf(file, "%s%s}, \"events\": [\n", report_page_start, data.chars);
    for (uint64_t i = dropped; i < report.event_count; i++)
        fprintf(file, "%s%s\n", i > dropped ? "," : "", report.events[i % MOST_EVENTS]);
    fprintf(file, "]}%s", report_page_end);
    text_free(&data);
}
