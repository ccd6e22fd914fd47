/* classfile/verifier.c: chooses how a class is verified (JVMS 4.10). The parts are in verify/. */
#include "classfile/verify/state.h"

enum { FIRST_VERSION_WITH_STACK_MAPS = 50 };

static void verify_methods(Verifier *verifier)
{
    const ClassFile *file = verifier->file;
    for (unsigned i = 0; i < file->method_count && !verifier->failed; i++) {
        if (!file->methods[i].code_offset)
            continue;
        verifier_begin_method(verifier, &file->methods[i]);
        if (verifier->inferring)
            inference_run(verifier, NULL, NULL);
        else
            type_checker_run(verifier);
        verifier_end_method(verifier);
    }
}

bool verify_class(const VerifierHost *host, ClassError *error)
{
    const ClassFile *file = host->current.file;
    Verifier verifier = verifier_for(host, file, error, file->major_version < FIRST_VERSION_WITH_STACK_MAPS);
    verify_methods(&verifier);
    /* Tools of that time changed code and left its stack maps as they were, so inference has the
     * last word. */
    if (verifier.failed && file->major_version == FIRST_VERSION_WITH_STACK_MAPS && error->error &&
        !verifier.garbled) {
        text_free(&error->message);
        verifier = verifier_for(host, file, error, true);
        verify_methods(&verifier);
    }
    return !verifier.failed;
}
