/* interp/census.c: counts the sequences of operations that run, for tests/bench/fusions/choose.py. */
#include "interp/census.h"
#include "interp/fuse.h"
#include <fcntl.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

/* The counts are a hash table in a mapped file, so they are kept however the process ends. A key has 16 bits
 * for each step, with the latest lowest: its operation plus 1, and these flags. */
enum { READS_A = 1 << 8, READS_B = 1 << 9, READS_TO = 1 << 10, JUMPS_BACK = 1 << 11 };
enum { TABLE_SIZE = 1000003 };
_Static_assert(LONGEST_FUSION * 16 == 64, "a key holds the steps of one fusion");

typedef struct {
    uint64_t key, count;
} Entry;

static Entry *table;

void census_init(void)
{
    const char *path = getenv("SYNCVM_CENSUS");
    int file = path ? open(path, O_RDWR | O_CREAT | O_TRUNC | O_CLOEXEC, 0600) : -1;
    size_t size = TABLE_SIZE * sizeof(Entry);
    if (file < 0 || ftruncate(file, (off_t)size) != 0 ||
        (table = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0)) == MAP_FAILED)
        give_up("this build counts instructions, and needs SYNCVM_CENSUS to name a file that it can write");
    close(file);
}

/* Threads may lose a count now and then, and so may keys that meet in a crowded part of the table. */
void census_count(const Instruction *ip)
{
    static _Thread_local struct {
        const Instruction *ip;
        uint64_t key;
    } last;
    Operation operation = (Operation)ip->handler;
    uint64_t key = operation + 1;
    if (operation_is_jump(operation) && ip->x.jump <= 0)
        key |= JUMPS_BACK;
    if (last.ip && ip == last.ip + 1)
        key |= last.key << 16 | (ip->a == last.ip->to ? READS_A : 0) | (ip->b == last.ip->to ? READS_B : 0) |
               (ip->to == last.ip->to ? READS_TO : 0);
    last.ip = ip;
    last.key = key;
    Entry *entry = &table[key % (TABLE_SIZE - 1)];
    entry += entry->key && entry->key != key;
    if (!entry->key)
        entry->key = key;
    entry->count += entry->key == key;
}
