//! The router's first pass: a dynamic program that carries a table of costs through the layers of
//! the schedule.
//!
//! A row of the table is one position of all 30 lines, with one line in each vector lane. So a move
//! along the lines goes from row to row, and the table is transposed whenever the axis changes.
//! This file handles the walks and the order of the layers, and `run_pass` handles the runs.

use super::costs::{ForwardCosts, LayerCosts};
use super::request::Request;
use super::run_pass::RunPass;
use super::timeline::{Timeline, UNREACHED};
use crate::grid::{Axis, SIDE};
use crate::lanes::{INFINITE, Kernel, LANE_NUMBERS, Lanes, Table, WIDTH};
use crate::planner::conflicts::MOST_CREDIT;
use crate::planner::model::run_range::RunRange;
use crate::planner::model::schedule::Layer;
use std::ops::Range;

/// The value to which each run shifts the least cost in the table. It leaves room below for a
/// credit, as a byte cannot be negative.
const FLOOR: u8 = MOST_CREDIT;

/// The forward pass for one request. It fills `costs`, whose windows must already fit the robot,
/// and returns the least cost of reaching the goal.
pub struct Forward<'a> {
    pub request: &'a Request<'a>,
    pub costs: &'a mut ForwardCosts,
}

impl Kernel for Forward<'_> {
    type Output = i32;

    #[inline(always)]
    fn run<V: Lanes>(self) -> i32 {
        let Self { request, costs } = self;
        place_at_start(request, costs);
        let ForwardCosts { windows, by_layer, timelines, slides, edges } = costs;
        for axis in Axis::ALL {
            edges[axis as usize].update::<V>(request.conflicts, axis);
        }
        let (mut last, mut later) = by_layer.split_first_mut().expect("the start has its costs");
        let mut timelines_used = 0;
        let mut least = FLOOR;
        for &layer in request.layers {
            let next;
            (next, later) = later.split_first_mut().expect("each layer has its costs");
            (next.layer, next.offset) = (layer, last.offset);
            next.is_transposed = last.layer.axis != layer.axis;
            let from = windows.at(layer.index(), layer.axis);
            let mut before = &mut last.table;
            if next.is_transposed {
                let lines = windows.at(layer.index(), layer.axis.other());
                V::transpose(
                    before,
                    from.clone(),
                    infinite_outside::<V>(lines),
                    &mut next.transposed,
                );
                before = &mut next.transposed;
            }
            let number = layer.index();
            let edges = &edges[layer.axis as usize];
            if layer.is_run {
                let view = request.conflicts.view(number);
                let range = RunRange::new(view.run(), &from, &windows.at(number + 1, layer.axis));
                for depth in range.starts_before..range.depths {
                    before[range.position(depth)] = [INFINITE; WIDTH];
                }
                (next.range, next.first_timeline) = (range, timelines_used);
                next.offset += i32::from(least) - i32::from(FLOOR);
                let own = match request.limits.hops.is_open(number) {
                    true => Some(allocate_timelines(timelines, &mut timelines_used, range.depths)),
                    false => None,
                };
                let shift =
                    [V::splat(FLOOR.saturating_sub(least)), V::splat(least.saturating_sub(FLOOR))];
                let noise = request.noise.table(number);
                let run_pass = RunPass { request, view, edges, noise, range, before, shift };
                least = run_pass.work_out(own, slides, &mut next.table);
            } else {
                walk::<V>(request, &edges.crossing_cost, layer, from, before, &mut next.table);
            }
            last = next;
        }
        last.cost(request.robot.goal)
    }
}

/// Allocates `count` timelines for one run from the list that all runs share, of which `used` are
/// taken. The list grows if it is too short.
#[inline(always)]
fn allocate_timelines<'a>(
    timelines: &'a mut Vec<Timeline>,
    used: &mut usize,
    count: usize,
) -> &'a mut [Timeline] {
    *used += count;
    if timelines.len() < *used {
        timelines.resize(*used, UNREACHED);
    }
    &mut timelines[*used - count..*used]
}

/// Fills the first table, in which the robot's start is the only cell that it can be on.
#[inline(always)]
fn place_at_start(request: &Request, costs: &mut ForwardCosts) {
    if costs.by_layer.len() <= request.layers.len() {
        costs.by_layer.resize_with(request.layers.len() + 1, LayerCosts::default);
    }
    let layer_costs = &mut costs.by_layer[0];
    let start = request.robot.start;
    let reservation =
        request.conflicts.reservation_cost(0, Axis::Vertical)[start.along(Axis::Vertical)];
    layer_costs.layer = request.layers.first().copied().unwrap_or_default();
    layer_costs.offset = i32::from(reservation) - i32::from(FLOOR);
    for position in costs.windows.at(0, layer_costs.layer.axis) {
        layer_costs.table[position] = [INFINITE; WIDTH];
    }
    layer_costs.table[start.along(layer_costs.layer.axis)] = FLOOR;
}

/// Returns `INFINITE` in the lanes outside `lines`, and 0 inside. Adding this to a transposed table
/// hides the stale values that came from outside the window.
#[inline(always)]
fn infinite_outside<V: Lanes>(lines: Range<usize>) -> V {
    let lanes = V::load(&LANE_NUMBERS);
    let infinite = V::splat(INFINITE);
    let below = infinite.where_less(lanes, V::splat(lines.start as u8));
    below.plus(infinite.where_less(V::splat(lines.end as u8 - 1), lanes))
}

/// Fills `after` with the least costs after a straight walk of any length, from the costs in
/// `before`. It makes one pass toward higher positions, and one back.
#[inline(always)]
fn walk<V: Lanes>(
    request: &Request,
    crossing_cost: &Table,
    layer: Layer,
    window: Range<usize>,
    before: &Table,
    after: &mut Table,
) {
    let reservation_cost = request.conflicts.reservation_cost(layer.index(), layer.axis);
    let step = V::splat(request.limits.step_cost);
    let mut best = V::splat(INFINITE);
    // Knowing this bound, the compiler need not wrap the indices in the loops.
    let window = window.start..window.end.min(SIDE);
    for position in window.clone() {
        let entry_cost =
            step.plus(V::load(&crossing_cost[position])).plus(V::load(&reservation_cost[position]));
        best = best.plus(entry_cost).min(V::load(&before[position]));
        after[position] = best.to_row();
    }
    for position in (window.start..window.end.saturating_sub(1)).rev() {
        let entry_cost = step
            .plus(V::load(&crossing_cost[position + 1]))
            .plus(V::load(&reservation_cost[position]));
        best = best.plus(entry_cost).min(V::load(&after[position]));
        after[position] = best.to_row();
    }
}
