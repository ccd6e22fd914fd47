/* runtime/machine.h: how much of the machine this process may use. A container's limits count. */
#pragma once
#include "classfile/base.h"

/* The least of the machine's memory, the limit of the control group, and `ulimit -v`, in bytes. */
size_t machine_memory(void);

/* Under `ulimit -v`, keeps malloc from reserving 64 MB of addresses for each thread. */
void machine_spare_addresses(void);

/* The processors that the process may run on, or fewer where its control group has a quota. */
int machine_processors(void);

/* The tightest limits of a control group and those above it; SIZE_MAX where there is none. membership is the
 * text of /proc/self/cgroup, and mount is where the groups are. Both versions of Linux's groups are read. */
size_t cgroup_memory(const char *membership, const char *mount);
size_t cgroup_processors(const char *membership, const char *mount);
