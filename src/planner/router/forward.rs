//! The dynamic program: all 30 lines at once, one to a lane.

use super::{Costs, EdgeCosts, Noise, Request};
use crate::grid::{Axis, SIDE};
use crate::lanes::{Kernel, Lanes, Table};
use crate::planner::conflicts::{Edges, INFINITE, MOST_PRICED, PARKED, Slides};
use crate::planner::route::STEP;
use std::ops::Range;

pub struct Forward<'a> {
    pub request: &'a Request<'a>,
    pub costs: &'a mut Costs,
}

impl Kernel for Forward<'_> {
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self { request, costs } = self;
        let conflicts = request.conflicts;
        place_at_start(request, costs);
        for (edges, edge_costs) in conflicts.edges.iter().zip(&mut costs.edges) {
            price_edges::<V>(edges, request.wall_cost, edge_costs);
        }
        for (number, layer) in request.layers.iter().enumerate() {
            let axis = layer.axis;
            let from = costs.windows.at(layer.index(), axis);
            let to = costs.windows.at(layer.boundary_after(), axis);
            let (done, to_come) = costs.tables.split_at_mut(number + 1);
            let ((last_axis, before), (next_axis, after)) = (&done[number], &mut to_come[0]);
            *next_axis = axis;
            if *last_axis != axis {
                before.transpose::<V>(from.clone(), &mut costs.transposed);
            }
            let moves = Moves {
                before: if *last_axis == axis { before } else { &costs.transposed },
                from,
                to,
                prices: &conflicts.edges[axis as usize].price,
                edges: &costs.edges[axis as usize],
                claiming: &conflicts.boundaries[layer.boundary_after()].cost[axis as usize],
            };
            if !layer.is_slide {
                moves.walk::<V>(after);
                continue;
            }
            let run = RunMoves {
                moves,
                slides: &conflicts.runs[layer.index()],
                noise: request.noise,
                number: layer.index(),
            };
            match (request.rides, run.slides.run.direction.ascends()) {
                (true, true) => run.slide::<V, true>(&mut costs.passing, after),
                (true, false) => run.slide::<V, false>(&mut costs.passing, after),
                (false, _) => run.park::<V>(after),
            }
        }
    }
}

#[inline(always)]
fn place_at_start(request: &Request, costs: &mut Costs) {
    if costs.tables.len() <= request.layers.len() {
        costs.tables.resize(request.layers.len() + 1, (Axis::Vertical, Table::default()));
    }
    let (axis, start) = (request.layers[0].axis, request.robot.start);
    let at = (start.position(axis), start.line(axis));
    costs.tables[0] = (axis, Table::filled(INFINITE));
    costs.tables[0].1[at] = request.conflicts.boundaries[0].cost[axis as usize][at];
}

#[inline(always)]
fn price_edges<V: Lanes>(edges: &Edges, wall_cost: i16, costs: &mut EdgeCosts) {
    let (most, one) = (V::splat(MOST_PRICED), V::splat(1));
    for edge in 0..=SIDE {
        let (price, needs): (V, V) = (edges.price.lanes(edge), edges.needs.lanes(edge));
        price.times(most.min(needs)).store(&mut costs.crossing[edge]);
        let stopping = price.times(most.min(edges.crossings.lanes(edge)));
        stopping.plus_if_less(V::splat(wall_cost), needs, one).store(&mut costs.stopping[edge]);
    }
}

/// The inputs of one layer, all seen along its axis.
struct Moves<'a> {
    before: &'a Table,
    from: Range<usize>,
    to: Range<usize>,
    prices: &'a Table,
    edges: &'a EdgeCosts,
    claiming: &'a Table,
}

impl Moves<'_> {
    /// One sweep up the lines and one down.
    #[inline(always)]
    fn walk<V: Lanes>(&self, after: &mut Table) {
        let mut best = V::splat(INFINITE);
        for position in self.to.clone() {
            best = self.step_or_stand(best, position, position);
            best.store(&mut after[position]);
        }
        best = V::splat(INFINITE);
        for position in self.to.clone().rev() {
            best = self.step_or_stand(best, position + 1, position);
            best.min(after.lanes(position)).store(&mut after[position]);
        }
    }

    #[inline(always)]
    fn step_or_stand<V: Lanes>(&self, so_far: V, edge: usize, position: usize) -> V {
        let step = V::splat(STEP).plus(self.edges.crossing.lanes(edge));
        so_far.plus(step.plus(self.claiming.lanes(position))).min(self.before.lanes(position))
    }
}

/// The inputs of the layer of one run.
struct RunMoves<'a> {
    moves: Moves<'a>,
    slides: &'a Slides,
    noise: &'a Noise,
    number: usize,
}

/// What it costs to stop on one position of every line.
struct Ending<V> {
    /// A slide shorter than `ahead` needs a wall, and pays `stop`.
    ahead: V,
    stop: V,
    /// One no longer than `behind` supports the robot there, and spares it its wall. The `relief`
    /// is negative; `moving_relief` also cancels the slide's own crossing of that wall.
    behind: V,
    relief: V,
    moving_relief: V,
}

impl RunMoves<'_> {
    /// `ASCENDS` repeats the run's direction, so that the loops are compiled for it.
    #[inline(always)]
    fn slide<V: Lanes, const ASCENDS: bool>(&self, scratch: &mut Table, after: &mut Table) {
        let (Moves { before, from, to, .. }, slides) = (&self.moves, self.slides);
        assert!(slides.run.direction.ascends() == ASCENDS);
        let passing = self.passing_costs::<V>(scratch);
        let (zero, one) = (V::splat(0), V::splat(1));
        for end in to.clone() {
            let Ending { ahead, stop, behind, relief, moving_relief } = self.ending::<V>(end);
            let lengths = slides.lengths(from, end);
            let mut best = V::splat(INFINITE);
            if lengths.start == 0 {
                best = before.lanes::<V>(end).plus_if_less(stop, zero, ahead);
                best = best.plus_if_less(relief, V::splat(PARKED), behind);
            }
            let (mut start, mut length, mut travel) = (end, zero, zero);
            for cells in 1..lengths.end {
                travel = travel.plus(passing.lanes(slides.edge_behind(start)));
                start = slides.behind(start);
                let one_less = length;
                length = length.plus(one);
                if cells >= lengths.start {
                    let cost = travel.plus(before.lanes(start)).plus_if_less(
                        moving_relief,
                        one_less,
                        behind,
                    );
                    best = best.min(cost.plus_if_less(stop, length, ahead));
                }
            }
            self.arrive(best, end, after);
        }
    }

    /// The robot stays put: the slides that pass overtake it, and it supports the one behind.
    #[inline(always)]
    fn park<V: Lanes>(&self, after: &mut Table) {
        for end in self.moves.to.clone() {
            let Ending { behind, relief, .. } = self.ending::<V>(end);
            let front = self.slides.edge_ahead(end);
            let passes = V::splat(MOST_PRICED).min(self.slides.passes.lanes(front));
            let cost =
                passes.times(self.moves.prices.lanes(front)).plus(self.moves.before.lanes(end));
            self.arrive(cost.plus_if_less(relief, V::splat(PARKED), behind), end, after);
        }
    }

    /// The cost of sliding across each edge: its crossing, and any overtake of a parked robot.
    #[inline(always)]
    fn passing_costs<'a, V: Lanes>(&'a self, scratch: &'a mut Table) -> &'a Table {
        let (Moves { from, to, prices, edges, .. }, slides) = (&self.moves, self.slides);
        if slides.barriers.iter().fold(0, |any, line| any | line) == 0 {
            return &edges.crossing;
        }
        for position in from.start.min(to.start)..from.end.max(to.end) {
            let edge = slides.edge_ahead(position);
            let crossing: V = edges.crossing.lanes(edge);
            let cost = crossing.plus_if_less(
                prices.lanes(edge),
                slides.shortest.lanes(position),
                V::splat(0),
            );
            cost.store(&mut scratch[edge]);
        }
        scratch
    }

    #[inline(always)]
    fn ending<V: Lanes>(&self, end: usize) -> Ending<V> {
        let (slides, stopping) = (self.slides, &self.moves.edges.stopping);
        let here: V = slides.shortest.lanes(end);
        let ahead = slides.shortest.lanes(slides.ahead(end));
        let behind = slides.shortest.lanes(slides.behind(end));
        let back = slides.edge_behind(end);
        let relief = V::splat(0).minus(stopping.lanes(back));
        // Another robot that ends here may need that wall already, or give that support.
        Ending {
            ahead,
            stop: stopping
                .lanes::<V>(slides.edge_ahead(end))
                .if_less(ahead, here.plus(V::splat(1))),
            behind,
            relief: relief.if_less(behind, here),
            moving_relief: relief.minus(self.moves.prices.lanes(back)).if_less(behind, here),
        }
    }

    #[inline(always)]
    fn arrive<V: Lanes>(&self, cost: V, end: usize, after: &mut Table) {
        let noise = V::load(self.noise.row(self.number, end));
        cost.plus(self.moves.claiming.lanes(end)).plus(noise).store(&mut after[end]);
    }
}
