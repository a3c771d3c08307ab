/* The tracker of tracker.py, with a path in each lane. A lane whose path has ended takes the next one.
 *
 * Nothing here is trusted.
 */
#pragma once

#include "newton.h"

/* tracker.py explains these. */
#define CRAWL 0.1
#define SURPRISE 30
#define LEAPS_BELOW 1e-3
#define SHORTEST_LEAP 0.25
#define LONGEST_LEAP 0x1p-16

/* The prediction is z + h slope + h^2 (second + h third), the cubic through the last two points. */
typedef struct {
    number *z, *slope, *second, *third, *guess;
    lanes s, step, leap, steps_taken;
    mask live, barred, fresh; /* a fresh path takes a step of 0, which gives its slope */
    ptrdiff_t path[LANES], next;
} Front;

static void take_next_path(Front *front, int lane, Paths paths, int size)
{
    front->live[lane] = front->fresh[lane] = front->next < paths.count ? -1 : 0;
    if (!front->live[lane])
        return;
    ptrdiff_t path = front->path[lane] = front->next++;
    load(front->z, size, lane, paths.z, path);
    front->s[lane] = paths.s[path];
    front->step[lane] = front->steps_taken[lane] = 0;
    front->leap[lane] = SHORTEST_LEAP;
    front->barred[lane] = 0;
}

static void predict(Front *front, int size, lanes h)
{
    for (int i = 0; i < size; i++) {
        number sum = plus_scaled(front->second[i], to_real(h), front->third[i]);
        sum = plus_scaled(front->slope[i], to_real(h), sum);
        front->guess[i] = choose(front->fresh, front->z[i], plus_scaled(front->z[i], to_real(h), sum));
    }
}

/* Takes the corrected guess where `moved`. Both points are put in the chart that touches the sphere there. */
static void advance(Front *front, const Homotopy *homotopy, lanes h, mask moved)
{
    const Equations *shape = homotopy->shape;
    number *z = front->z, *new = front->guess;
    real per_step = to_real(1 / h);
    for (int b = 0; b < shape->blocks; b++) {
        int first = shape->bounds[b], end = shape->bounds[b + 1];
        real shrink = to_real(1 / root(inner(new, new, first, end).re.limb[0]));
        for (int i = first; i < end; i++)
            new[i] = scaled(shrink, new[i]);
        number stretch = inverse(inner(new, z, first, end)), drift = inner(new, front->slope, first, end);
        for (int i = first; i < end; i++) {
            number old = times(z[i], stretch), new_slope = scaled(shrink, homotopy->slope[i]);
            number old_slope = times(minus_product(front->slope[i], old, drift), stretch);
            number secant = scaled(per_step, minus(new[i], old)), bend = minus(new_slope, secant);
            number twist = scaled(per_step, plus(minus(old_slope, secant), bend));
            number second = choose(front->fresh, ZERO, plus_scaled(twist, per_step, bend));
            number third = choose(front->fresh, ZERO, scaled(per_step, twist));
            z[i] = choose(moved, new[i], z[i]);
            front->slope[i] = choose(moved, new_slope, front->slope[i]);
            front->second[i] = choose(moved, second, front->second[i]);
            front->third[i] = choose(moved, third, front->third[i]);
        }
    }
}

/* How far the slope at the corrected guess is from the one that was predicted. */
static lanes surprise(Front *front, Homotopy *homotopy, lanes h)
{
    int size = homotopy->shape->size;
    for (int i = 0; i < size; i++) {
        number sum = plus_scaled(front->second[i], to_real(1.5 * h), front->third[i]);
        homotopy->change[i] = minus(plus_scaled(front->slope[i], to_real(2 * h), sum), homotopy->slope[i]);
    }
    flatten(homotopy->shape, front->guess, homotopy->change);
    return length(homotopy->change, size);
}

/* Newton's method from the guess. Gives how many times worse it went than `care` aims for. */
static lanes correct(Front *front, Homotopy *homotopy, lanes s, Care care)
{
    lanes error = newton(homotopy, front->guess, s, splat(1), front->live);
    lanes last = error, excess = error / care.error, h = s - front->s;
    mask open = front->live;
    do {
        lanes change = newton(homotopy, front->guess, s, last, open);
        open &= ~(change < care.noise);
        excess = where(open, larger(excess, change / last / care.contraction), excess);
        open &= (excess < 4) & (change > care.depth * s);
        last = change;
    } while (any(open) && goes_on(&homotopy->work));
    if (isfinite(care.depth)) {
        mask has_crossed = -h * surprise(front, homotopy, h) > SURPRISE * error + care.noise;
        excess = where(has_crossed, larger(excess, splat(16)), excess);
    }
    return excess;
}

/* Tries one step on each path. Gives the lanes that have reached s = 0, at `guess`. */
static mask try_step(Front *front, Homotopy *homotopy, Care care)
{
    int size = homotopy->shape->size;
    lanes s = front->s, leap = front->leap;
    mask is_long = 1.2 * front->step >= s, leaps = is_long & front->barred;
    lanes goal = where(leaps, s * leap, where(is_long, splat(0), s - front->step));
    homotopy->is_bold &= ~front->fresh;
    predict(front, size, goal - s);
    lanes excess = correct(front, homotopy, goal, care);
    mask good = excess < 4, moved = front->fresh | (good & (goal > 0));
    advance(front, homotopy, goal - s, moved);
    homotopy->is_bold ^= ~moved & (s - goal < CRAWL * s);
    front->s = where(moved, goal, s);
    front->barred = is_long & ~good & (s < LEAPS_BELOW) & (~leaps | (leap < SHORTEST_LEAP));
    front->leap = where(leaps & good, larger(leap * leap, splat(LONGEST_LEAP)), leap);
    front->leap = where(leaps & ~good, smaller(root(leap), splat(SHORTEST_LEAP)), front->leap);
    lanes factor = smaller(where(good, splat(2), splat(0.6)), 1 / root(root(smaller(splat(625), excess))));
    front->step = where(front->barred, s, smaller((s - goal) * factor, 2 * front->s));
    if (any(front->fresh)) {
        lanes first = smaller(s / 4, sqrt(care.error) / (2 * length(front->slope, size)));
        front->step = where(front->fresh, first, front->step);
    }
    front->steps_taken += 1;
    front->fresh = (mask){0};
    return good & (goal == 0);
}

static void follow(Front *front, Homotopy *homotopy, Care care, Paths paths)
{
    int size = homotopy->shape->size;
    for (int lane = 0; lane < LANES; lane++)
        take_next_path(front, lane, paths, size);
    while (any(front->live) && goes_on(&homotopy->work)) {
        mask finished = try_step(front, homotopy, care);
        mask going = (front->step > larger(splat(care.nearest), 1e-13 * front->s))
                     & (front->steps_taken <= (double)care.steps);
        mask ended = front->live & (finished | ~going);
        for (int lane = 0; any(ended) && lane < LANES; lane++)
            if (ended[lane]) {
                ptrdiff_t path = front->path[lane];
                store(front->z, size, lane, paths.z, path);
                store(finished[lane] ? front->guess : front->z, size, lane, paths.final, path);
                paths.s[path] = front->s[lane];
                paths.finished[path] = finished[lane] != 0;
                take_next_path(front, lane, paths, size);
            }
    }
}

static void polish(number *z, Homotopy *homotopy, int steps, Paths paths)
{
    int size = homotopy->shape->size;
    for (ptrdiff_t first = 0; steps && first < paths.count && goes_on(&homotopy->work); first += LANES) {
        load_group(z, size, paths.final, first, paths.count);
        lanes last = splat(0);
        for (int step = 0; step < steps; step++)
            last = newton(homotopy, z, splat(0), last, ~(mask){0});
        for (int lane = 0; lane < LANES && first + lane < paths.count; lane++)
            store(z, size, lane, paths.final, first + lane);
    }
}

static bool track(const Equations *start, const Equations *target, Care care, Paths paths, Caller caller)
{
    Homotopy homotopy = {.work = {.caller = caller}};
    Work *work = &homotopy.work;
    Front front = {.next = 0};
    number **vectors[] = {&front.z, &front.slope, &front.second, &front.third, &front.guess};
    prepare(&homotopy, start, target);
    for (size_t k = 0; k < sizeof vectors / sizeof *vectors; k++)
        *vectors[k] = numbers(work, target->size);
    if (goes_on(work)) {
        follow(&front, &homotopy, care, paths);
        homotopy.is_bold = (mask){0};
        polish(front.guess, &homotopy, care.polish, paths);
    }
    return finish(work);
}
