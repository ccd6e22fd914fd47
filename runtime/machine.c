/* runtime/machine.c: reads the limits that Linux sets. */
#include "runtime/machine.h"

#include <malloc.h>
#include <sched.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

/* The number that is word `index` of a file. SIZE_MAX for "max", for -1, and where there is no such file. */
static size_t number_in(const char *folder, const char *name, int index)
{
    Text path = {0}, text = {0};
    text_printf(&path, "%s/%s", folder, name);
    text_read_file(&text, path.chars);
    char *word = text.chars;
    while (index-- > 0)
        word += strcspn(word, " ");
    long long number = strtoll(word, NULL, 10);
    text_free(&path);
    text_free(&text);
    return number > 0 ? (size_t)number : SIZE_MAX;
}

typedef size_t LimitReader(const char *folder, bool is_version_1);

/* The path that follows the list of controllers that has this one, in lines of the form "ID:LIST:PATH"; or
 * NULL. Version 2 has one line, whose list is empty. */
static const char *path_of(const char *membership, const char *controller)
{
    for (const char *at = membership; (at = strchr(at, ':')) != NULL; at += strcspn(at, "\n")) {
        const char *end = at + 1 + strcspn(at + 1, ":\n");
        for (size_t length; *end == ':' && at < end; at += 1 + length) {
            length = strcspn(at + 1, ",:");
            if (length == strlen(controller) && starts_with(at + 1, controller))
                return end + 1;
        }
    }
    return NULL;
}

/* In a container the path may be the host's, while the container's own group is mounted at the top. So every
 * folder up to there is tried. */
static size_t tightest_limit(const char *membership, const char *mount, const char *controller,
                             LimitReader *read_limit)
{
    bool is_version_1 = path_of(membership, controller) != NULL;
    const char *path = path_of(membership, is_version_1 ? controller : "");
    if (!path)
        return SIZE_MAX;
    Text folder = {0};
    text_printf(&folder, "%s/%s", mount, is_version_1 ? controller : ".");
    size_t top = folder.length, limit = read_limit(folder.chars, is_version_1);
    text_append(&folder, path, strcspn(path, "\n"));
    for (; strlen(folder.chars) > top + 1; *strrchr(folder.chars, '/') = '\0')
        limit = smaller(limit, read_limit(folder.chars, is_version_1));
    text_free(&folder);
    return limit;
}

static size_t read_memory(const char *folder, bool is_version_1)
{
    return number_in(folder, is_version_1 ? "memory.limit_in_bytes" : "memory.max", 0);
}

static size_t read_processors(const char *folder, bool is_version_1)
{
    size_t quota = number_in(folder, is_version_1 ? "cpu.cfs_quota_us" : "cpu.max", 0);
    if (quota == SIZE_MAX)
        return SIZE_MAX;
    size_t period =
        is_version_1 ? number_in(folder, "cpu.cfs_period_us", 0) : number_in(folder, "cpu.max", 1);
    return period == SIZE_MAX ? SIZE_MAX : ALIGN_UP(quota, period) / period;
}

size_t cgroup_memory(const char *membership, const char *mount)
{
    return tightest_limit(membership, mount, "memory", read_memory);
}

size_t cgroup_processors(const char *membership, const char *mount)
{
    return tightest_limit(membership, mount, "cpu", read_processors);
}

static size_t own_limit(size_t (*limit_of)(const char *membership, const char *mount))
{
    Text membership = {0};
    text_read_file(&membership, "/proc/self/cgroup");
    size_t limit = limit_of(membership.chars, "/sys/fs/cgroup");
    text_free(&membership);
    return limit;
}

static size_t address_space(void)
{
    struct rlimit limit;
    return getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY ? limit.rlim_cur : SIZE_MAX;
}

size_t machine_memory(void)
{
    size_t memory =
        smaller((size_t)sysconf(_SC_PHYS_PAGES) * (size_t)sysconf(_SC_PAGESIZE), own_limit(cgroup_memory));
    return smaller(memory, address_space());
}

void machine_spare_addresses(void)
{
    if (address_space() != SIZE_MAX)
        mallopt(M_ARENA_MAX, 1);
}

int machine_processors(void)
{
    cpu_set_t allowed;
    long count = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed)
                                                                     : sysconf(_SC_NPROCESSORS_ONLN);
    return (int)smaller((size_t)count, own_limit(cgroup_processors));
}
