//! The dynamic program: many lines at once, one to a lane.

use super::moves::{Moves, RunMoves};
use super::{Costs, EdgeCosts, Request};
use crate::grid::{Axis, SIDE};
use crate::lanes::{Kernel, Lanes, Strip, Table};
use crate::planner::conflicts::{Edges, INFINITE, MOST_PRICED};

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
            for strip in Strip::<V>::covering(costs.windows.at(layer.index(), axis.other())) {
                if *last_axis != axis {
                    before.transpose(from.clone(), strip, &mut costs.transposed);
                }
                let moves = Moves {
                    strip,
                    before: if *last_axis == axis { before } else { &costs.transposed },
                    from: from.clone(),
                    to: to.clone(),
                    prices: &conflicts.edges[axis as usize].price,
                    edges: &costs.edges[axis as usize],
                    claiming: &conflicts.boundaries[layer.boundary_after()].cost[axis as usize],
                };
                if !layer.is_slide {
                    moves.walk(after);
                    continue;
                }
                let run = RunMoves {
                    moves,
                    slides: &conflicts.runs[layer.index()],
                    noise: request.noise.table(layer.index()),
                };
                match (request.rides, run.slides.run.direction.ascends()) {
                    (true, true) => run.slide::<true>(&mut costs.passing, after),
                    (true, false) => run.slide::<false>(&mut costs.passing, after),
                    (false, _) => run.park(after),
                }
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
    for strip in Strip::<V>::covering(0..SIDE) {
        for edge in 0..=SIDE {
            let (price, needs) = (strip.load(&edges.price[edge]), strip.load(&edges.needs[edge]));
            strip.store(&mut costs.crossing[edge], price.times(most.min(needs)));
            let stopping = price.times(most.min(strip.load(&edges.crossings[edge])));
            let stopping = stopping.plus_if_less(V::splat(wall_cost), needs, one);
            strip.store(&mut costs.stopping[edge], stopping);
        }
    }
}
