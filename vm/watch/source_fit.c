/* vm/watch/source_fit.c: compares a text with a class's package, members and code. */
#include "vm/watch/source_fit.h"
#include "classfile/opcodes.h"
#include <ctype.h>
#include <stdlib.h>

/* ---- The package (JLS 7.4). Only blanks and comments come before its declaration. ---- */

static const char *skip_blanks_and_comments(const char *at)
{
    for (;;) {
        at += strspn(at, " \t\f\r\n");
        if (starts_with(at, "//")) {
            at = strchrnul(at, '\n');
        } else if (starts_with(at, "/*")) {
            const char *end = strstr(at + 2, "*/");
            at = end ? end + 2 : at + strlen(at);
        } else {
            return at;
        }
    }
}

/* Appends the package's name as a class file has it, such as "app/bank"; or nothing, if none is declared. */
static void read_package(const char *text, Text *name)
{
    const char *keyword = skip_blanks_and_comments(text);
    if (!starts_with(keyword, "package"))
        return;
    const char *after = keyword + strlen("package"), *at = skip_blanks_and_comments(after);
    if (at == after) /* it is only the start of a longer word */
        return;
    for (; *at && *at != ';'; at = skip_blanks_and_comments(at + 1))
        text_append(name, *at == '.' ? "/" : at, 1);
}

/* A character beyond ASCII has many spellings, by encoding and by escape, so comparing stops at the first. */
static bool declares_package(const char *text, Symbol class_name)
{
    const char *slash = strrchr(class_name, '/');
    size_t length = slash ? (size_t)(slash - class_name) : 0, ascii = 0;
    while (ascii < length && isascii(class_name[ascii]))
        ascii++;
    Text declared = {0};
    text_append(&declared, "", 0);
    read_package(text, &declared);
    bool is_same = strncmp(declared.chars, class_name, ascii) == 0 &&
                   (ascii < length ? declared.length > ascii : declared.length == length);
    text_free(&declared);
    return is_same;
}

/* ---- Lines ---- */

/* Where each line starts, and then where the text ends. */
typedef LIST(const char *) Lines;

static Lines lines_of(const char *text)
{
    Lines lines = {0};
    LIST_ADD(&lines, text);
    for (const char *at = strchr(text, '\n'); at; at = strchr(at + 1, '\n'))
        LIST_ADD(&lines, at + 1);
    LIST_ADD(&lines, text + strlen(text));
    return lines;
}

static int count_of(const Lines *lines)
{
    return (int)lines->count - 1;
}

/* Lines count from 1, and one that does not exist has no word. */
static bool line_has(const Lines *lines, int line, const char *word)
{
    if (line < 1 || line > count_of(lines))
        return false;
    const char *start = lines->items[line - 1];
    return memmem(start, (size_t)(lines->items[line] - start), word, strlen(word)) != NULL;
}

/* ---- The members. A student often keeps a broken copy beside a mended one, which may differ in one word. So
 * every word that the class file tells of counts. ---- */

static bool is_volatile(const Lines *lines, Symbol field)
{
    for (int line = 1; line <= count_of(lines); line++)
        if (line_has(lines, line, "volatile") && line_has(lines, line, field))
            return true;
    return false;
}

static int fit_of_field(const Lines *lines, const MemberInfo *field)
{
    if (!strstr(lines->items[0], field->name))
        return 0;
    return 1 + (is_volatile(lines, field->name) == ((field->access & ACC_VOLATILE) != 0));
}

/* The method's heading is on its first line of code, or a few lines above. */
static int fit_of_heading(const Lines *lines, const MemberInfo *method, int first_line)
{
    enum { LINES_ABOVE = 6 };
    bool is_synchronized = method->access & ACC_SYNCHRONIZED;
    for (int line = first_line; line >= first_line - LINES_ABOVE; line--)
        if (line_has(lines, line, method->name))
            return 1 + (line_has(lines, line, "synchronized") == is_synchronized);
    return 0;
}

/* The word in the source that the instruction comes from, or NULL. The code may be unverified. */
static const char *word_for(const ClassFile *file, const uint8_t *bytecode, unsigned pc)
{
    if (bytecode[pc] == OP_MONITORENTER)
        return "synchronized";
    if (bytecode[pc] < OP_GETSTATIC || bytecode[pc] > OP_INVOKEINTERFACE)
        return NULL;
    unsigned index = bytecode_constant(bytecode, pc);
    ConstantTag tag = constant_tag(file, index);
    if (tag < CONSTANT_Fieldref || tag > CONSTANT_InterfaceMethodref)
        return NULL;
    Symbol name = constant_member(file, index).name;
    return strcmp(name, "$assertionsDisabled") == 0 ? "assert" : name;
}

static int fit_of_code(const Lines *lines, const ClassFile *file, const CodeAttribute *code)
{
    int fit = 0;
    for (unsigned pc = 0, length; pc < code->length; pc += length) {
        length = bytecode_checked_length(code->bytecode, pc, code->length);
        if (!length)
            break;
        const char *word = word_for(file, code->bytecode, pc);
        fit += word && line_has(lines, code_line(file, code, pc), word);
    }
    return fit;
}

static int fit_of_members(const Lines *lines, const ClassFile *file)
{
    int fit = 1;
    for (unsigned i = 0; i < file->field_count; i++)
        fit += fit_of_field(lines, &file->fields[i]);
    for (unsigned i = 0; i < file->method_count; i++) {
        const MemberInfo *method = &file->methods[i];
        if (!method->code_offset)
            continue;
        CodeAttribute code = code_of(file, method);
        if (code_line(file, &code, code.length - 1) > count_of(lines))
            return 0;
        fit += fit_of_heading(lines, method, code_line(file, &code, 0)) + fit_of_code(lines, file, &code);
    }
    return fit;
}

int source_fit(const char *text, const ClassFile *file)
{
    if (!declares_package(text, file->name))
        return 0;
    Lines lines = lines_of(text);
    int fit = fit_of_members(&lines, file);
    free(lines.items);
    return fit;
}
