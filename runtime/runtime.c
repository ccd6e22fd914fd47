/* runtime/runtime.c: bringing the runtime up. */
#include "runtime/runtime.h"
#include "runtime/link/module.h"
#include "runtime/machine.h"
#include "runtime/sched/sched.h"
#include "runtime/settings.h"

Settings settings;

Thread *runtime_init(Text *problem)
{
    symbols_init();
    settings.memory = machine_memory();
    machine_spare_addresses();
    sched_init();
    if (!heap_init(problem))
        return NULL;
    Thread *self = thread_attach(false);
    if (!self) {
        text_printf(problem, "there is no memory for the main thread's stack: lower -Xss");
        return NULL;
    }
    module_init();
    return loader_init(self, problem) ? self : NULL;
}
