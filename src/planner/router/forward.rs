//! The dynamic program: layer by layer, with all lines at once, one to a lane.

use super::costs::{AlignedRow, Costs, Course, Sheet};
use super::request::Request;
use super::ride::Ride;
use crate::grid::Axis;
use crate::lanes::{INFINITE, Kernel, Lanes, Row, Table, WIDTH};
use crate::planner::conflicts::MOST_RELIEF;
use crate::planner::model::schedule::Layer;
use std::ops::Range;

/// Where the least cost of a table is kept, which leaves room below it for a credit.
const FLOOR: u8 = MOST_RELIEF;

pub struct Forward<'a> {
    pub request: &'a Request<'a>,
    pub costs: &'a mut Costs,
}

impl Kernel for Forward<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self { request, costs } = self;
        place_at_start(request, costs);
        let (mut course, mut surplus) = (Course::default(), 0);
        for &layer in request.layers {
            let [last, next, ..] = &mut costs.sheets[costs.last_sheet..] else {
                unreachable!("there is a sheet for each layer");
            };
            costs.last_sheet += 1;
            (next.layer, next.offset) = (layer, last.offset);
            let [from, lines] =
                [layer.axis, layer.axis.other()].map(|axis| costs.windows.at(layer.index(), axis));
            let mut before = &last.table;
            let mut outside = V::splat(0);
            if last.layer.axis != layer.axis {
                last.table.transpose::<V>(from.clone(), &mut costs.transposed);
                (before, outside) = (&costs.transposed, infinite_outside(lines));
            }
            if !layer.is_run {
                Walk { request, layer, before, outside }.work_out(from, &mut next.table);
                continue;
            }
            let run = request.conflicts.runs[layer.index()].run;
            let windows = [from, costs.windows.at(layer.boundary_after(), layer.axis)];
            course = Course::new(run, request.first_hop, windows, &course);
            make_room(&mut costs.riding, course.riding_rows());
            make_room(&mut costs.poised, course.poised_rows());
            (next.course, next.offset) = (course, last.offset + i32::from(surplus));
            let ride = Ride { request, run: layer.index(), course, before, outside, surplus };
            let least = ride.work_out(&mut costs.riding, &mut costs.poised, &mut next.table);
            surplus = least.row().into_iter().fold(INFINITE, u8::min).saturating_sub(FLOOR);
        }
    }
}

#[inline(always)]
fn place_at_start(request: &Request, costs: &mut Costs) {
    let (layer, start) =
        (request.layers.first().copied().unwrap_or(Layer::FIRST), request.robot.start);
    let claim = request.conflicts.boundaries[0].cost[0][start.along(Axis::Vertical)];
    let offset = i32::from(claim) - i32::from(FLOOR);
    let mut sheet =
        Sheet { table: Table::filled(INFINITE), layer, offset, course: Course::default() };
    sheet.table[start.along(layer.axis)] = FLOOR;
    if costs.sheets.len() <= request.layers.len() {
        costs.sheets.resize(request.layers.len() + 1, sheet.clone());
    }
    (costs.sheets[0], costs.last_sheet) = (sheet, 0);
}

#[inline(always)]
fn make_room(rows: &mut Vec<AlignedRow>, wanted: Range<usize>) {
    if rows.len() < wanted.end {
        rows.resize(wanted.end, AlignedRow([INFINITE; WIDTH]));
    }
}

/// Masks the junk that a transposition brings into the lanes outside the window.
#[inline(always)]
fn infinite_outside<V: Lanes>(lines: Range<usize>) -> V {
    let lanes: Row = std::array::from_fn(|lane| lane as u8);
    let (lanes, infinite) = (V::load(&lanes), V::splat(INFINITE));
    let below = infinite.if_less(lanes, V::splat(lines.start as u8));
    below.plus(infinite.if_less(V::splat(lines.end as u8 - 1), lanes))
}

/// A straight walk at a boundary.
struct Walk<'a, V> {
    request: &'a Request<'a>,
    layer: Layer,
    before: &'a Table,
    outside: V,
}

impl<V: Lanes> Walk<'_, V> {
    /// Once up the lines and once down.
    #[inline(always)]
    fn work_out(&self, window: Range<usize>, after: &mut Table) {
        let (conflicts, axis) = (self.request.conflicts, self.layer.axis as usize);
        let crossing = &conflicts.edges[axis].crossing;
        let claiming = &conflicts.boundaries[self.layer.index()].cost[axis];
        let step = V::splat(self.request.step_cost);
        let mut best = V::splat(INFINITE);
        for position in window.clone() {
            let toll = step.plus(V::load(&crossing[position])).plus(V::load(&claiming[position]));
            best = best.plus(toll).min(V::load(&self.before[position]).plus(self.outside));
            after[position] = best.row();
        }
        for position in (window.start..window.end - 1).rev() {
            let toll =
                step.plus(V::load(&crossing[position + 1])).plus(V::load(&claiming[position]));
            best = best.plus(toll).min(V::load(&after[position]));
            after[position] = best.row();
        }
    }
}
