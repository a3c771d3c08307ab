/* The memory of one call, and its count of work, by which it knows when to listen for an interrupt. */
#pragma once

#include "numbers.h"

#define WORK_BETWEEN_ASKS 1e7 /* products of complex doubles in lanes: some hundredths of a second */

typedef struct Block {
    struct Block *before;
    lanes contents[];
} Block;

typedef struct {
    Caller caller;
    Block *last;
    double done;
    bool out_of_memory, stopped;
} Work;

/* Zeroed and aligned for lanes. NULL sets `out_of_memory`. */
static void *allocate(Work *work, size_t count, size_t each)
{
    void *memory;
    size_t bytes = sizeof(Block) + count * each;
    if (posix_memalign(&memory, sizeof(lanes), bytes)) {
        work->out_of_memory = true;
        return NULL;
    }
    Block *block = memset(memory, 0, bytes);
    block->before = work->last;
    work->last = block;
    return block->contents;
}

static number *numbers(Work *work, int count) { return allocate(work, count, sizeof(number)); }

/* Frees all, and says whether the memory was enough. */
static bool finish(Work *work)
{
    while (work->last) {
        Block *block = work->last;
        work->last = block->before;
        free(block);
    }
    return !work->out_of_memory;
}

static void count_work(Work *work, double products) { work->done += products * LIMBS * LIMBS * LIMBS; }

static bool goes_on(Work *work)
{
    if (work->done > WORK_BETWEEN_ASKS && !work->stopped) {
        work->done = 0;
        work->stopped = work->caller.asks_to_stop(work->caller.context);
    }
    return !work->stopped && !work->out_of_memory;
}
