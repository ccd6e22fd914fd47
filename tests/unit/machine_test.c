/* tests/unit/machine_test.c: a container's limits, read from made-up control groups. */
#include "classfile/symbol.h"
#include "runtime/machine.h"
#include "tests/unit/suite_runner.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

static char mount[] = "/tmp/cgroup-XXXXXX";

static void set(const char *folder, const char *name, const char *value)
{
    if (strstr(mount, "XXXXXX"))
        ck_assert_ptr_nonnull(mkdtemp(mount));
    mkdir(symbol_printf("%s/%s", mount, folder), S_IRWXU);
    FILE *file = fopen(symbol_printf("%s/%s/%s", mount, folder, name), "w");
    ck_assert_ptr_nonnull(file);
    fprintf(file, "%s\n", value);
    fclose(file);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place)
{
    return remove(path);
}

static void clean_up(void)
{
    ck_assert_int_eq(nftw(mount, remove_entry, 8, FTW_DEPTH), 0);
    memset(strrchr(mount, '-') + 1, 'X', strlen("XXXXXX"));
}

START_TEST(the_tightest_group_on_the_way_up_counts)
{
    set(".", "memory.max", "max");
    set("user", "memory.max", "268435456");
    set("user", "cpu.max", "max 100000");
    set("user/job", "memory.max", "536870912");
    set("user/job", "cpu.max", "150000 100000");
    ck_assert_uint_eq(cgroup_memory("0::/user/job\n", mount), 256 << 20);
    ck_assert_uint_eq(cgroup_processors("0::/user/job\n", mount), 2);
    ck_assert_uint_eq(cgroup_processors("0::/user\n", mount), SIZE_MAX);
    ck_assert_uint_eq(cgroup_memory("0::/\n", mount), SIZE_MAX);
    clean_up();
}
END_TEST

START_TEST(a_container_has_its_own_group_at_the_top)
{
    set(".", "memory.max", "67108864");
    ck_assert_uint_eq(cgroup_memory("0::/\n", mount), 64 << 20);
    ck_assert_uint_eq(cgroup_memory("0::/docker/of-the-host", mount), 64 << 20);
    clean_up();
}
END_TEST

START_TEST(version_1_has_a_tree_for_each_controller)
{
    const char *membership = "5:cpuset:/other\n4:memory:/job\n3:cpuacct,cpu:/job\n0::/\n";
    set("memory", "memory.limit_in_bytes", "9223372036854771712");
    set("memory/job", "memory.limit_in_bytes", "134217728");
    set("cpu", "cpu.cfs_quota_us", "-1");
    set("cpu/job", "cpu.cfs_quota_us", "300000");
    set("cpu/job", "cpu.cfs_period_us", "100000");
    ck_assert_uint_eq(cgroup_memory(membership, mount), 128 << 20);
    ck_assert_uint_eq(cgroup_processors(membership, mount), 3);
    clean_up();
}
END_TEST

START_TEST(without_groups_there_is_no_limit)
{
    ck_assert_uint_eq(cgroup_memory("", "/nonexistent"), SIZE_MAX);
    ck_assert_uint_eq(cgroup_memory("0:\n1:memory\n:", "/nonexistent"), SIZE_MAX);
}
END_TEST

RUN_TESTS("machine", the_tightest_group_on_the_way_up_counts, a_container_has_its_own_group_at_the_top,
          version_1_has_a_tree_for_each_controller, without_groups_there_is_no_limit)
