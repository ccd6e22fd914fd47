/* classfile/verifier.c: chooses how a class is verified (JVMS 4.10). The parts are in verify/. */
#include "classfile/verify/state.h"

enum { FIRST_VERSION_WITH_STACK_MAPS = 50 };

static bool verify_methods(const VerifierHost *host, ClassError *error, bool inferring)
{
    const ClassFile *file = host->current.file;
    Verifier verifier = verifier_for(host, file, error);
    verifier.inferring = inferring;
    for (unsigned i = 0; i < file->method_count && !verifier.failed; i++) {
        if (!file->methods[i].code_offset)
            continue;
        verifier_begin_method(&verifier, &file->methods[i]);
        if (inferring)
            inference_run(&verifier, NULL, NULL);
        else
            type_checker_run(&verifier);
        verifier_end_method(&verifier);
    }
    return !verifier.failed;
}

bool verify_class(const VerifierHost *host, ClassError *error)
{
    unsigned version = host->current.file->major_version;
    if (verify_methods(host, error, version < FIRST_VERSION_WITH_STACK_MAPS))
        return true;
    if (version != FIRST_VERSION_WITH_STACK_MAPS || !error->error)
        return false;
    text_free(&error->message); /* tools of that time did not all keep the stack maps up to date */
    return verify_methods(host, error, true);
}
