/* The tracker of tracker.py, with a path in each lane. A lane whose path has ended takes the next one.
 *
 * Nothing here is trusted.
 */
#pragma once

#include "newton.h"

/* The prediction is z + h slope + h^2 (second + h third), the cubic through the last two points. */
typedef struct {
    number *z, *slope, *second, *third, *guess;
    lanes s, step, steps_taken;
    mask live, fresh; /* a fresh path takes a step of 0, which gives its slope */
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

/* Tries one step on each path. Gives the lanes that have reached s = 0, at `guess`. */
static mask try_step(Front *front, Homotopy *homotopy, Care care)
{
    int size = homotopy->shape->size;
    lanes step = where(1.2 * front->step >= front->s, front->s, front->step), goal = front->s - step;
    predict(front, size, goal - front->s);
    lanes error = newton(homotopy, front->guess, goal, front->live);
    lanes last = newton(homotopy, front->guess, goal, front->live);
    lanes contraction = where(last < care.noise, splat(0), last / error);
    lanes excess = larger(error / care.error, contraction / care.contraction);
    mask good = excess < 4, moved = front->fresh | (good & (goal > 0));
    advance(front, homotopy, goal - front->s, moved);
    front->s = where(moved, goal, front->s);
    lanes factor = 1 / root(root(smaller(splat(625), excess)));
    step *= smaller(where(good, splat(2), splat(0.6)), factor);
    if (any(front->fresh))
        step = where(front->fresh, smaller(goal / 4, sqrt(care.error) / (2 * length(front->slope, size))), step);
    front->step = step;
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
        for (int step = 0; step < steps; step++)
            newton(homotopy, z, splat(0), ~(mask){0});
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
        polish(front.guess, &homotopy, care.polish, paths);
    }
    return finish(work);
}
