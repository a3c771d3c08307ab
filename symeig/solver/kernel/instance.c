/* One instance of the kernel. setup.py compiles this for each value of LANES and of LIMBS. */

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "kernel.h"

#if LANES == 2 || HAS_WIDE_SETS

#include "lanes.h"

#include "../homotopy/tracker.h"
#if LIMBS <= 2
#include "../enclosures/krawczyk.h"
#define MEASURE measure
#else
#define MEASURE NULL
#endif

#if LANES > 2 && defined(__clang__)
#pragma clang attribute pop
#endif

__attribute__((visibility("hidden"))) const Instance INSTANCE = {track, MEASURE};

#endif
