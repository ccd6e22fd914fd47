/* runtime/sched/stacks.c: memory for Java stacks, for the C stacks of fibres, and for signal handlers. */
#include "runtime/sched/fibres.h"

#include <signal.h>
#include <sys/mman.h>

static char *map_memory(size_t size)
{
    char *memory = mmap(NULL, size, PROT_READ | PROT_WRITE,
                        MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
    return memory == MAP_FAILED ? NULL : memory;
}

/* Fibres cut their stacks from one mapping while it lasts, so that starting one makes no system call. */
enum { STACK_POOL = 512 << 20 };
static char *pool;
static size_t pool_used;

char *sched_map_stack(size_t size)
{
    if (fibres_are_on && !pool)
        pool = map_memory(STACK_POOL);
    if (!pool || size > STACK_POOL - pool_used)
        return map_memory(size);
    pool_used += size;
    return pool + pool_used - size;
}

void sched_unmap_stack(void *stack, size_t size)
{
    if (!pool || (uintptr_t)stack - (uintptr_t)pool >= STACK_POOL)
        munmap(stack, size);
}

void sched_use_signal_stack(char stack[SIGNAL_STACK_SIZE])
{
    stack_t former;
    if (sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = SIGNAL_STACK_SIZE}, &former) == 0 &&
        !(former.ss_flags & SS_DISABLE))
        sigaltstack(&former, NULL);
}
