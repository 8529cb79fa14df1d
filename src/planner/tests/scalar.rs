//! A plain search for the cheapest route, to check the router's forward pass against.

use crate::grid::{Cell, Direction, Edge, Walls};
use crate::planner::conflicts::tests::EdgeState;
use crate::planner::conflicts::{MOST_CREDIT, UNREACHABLE};
use crate::planner::model::run::Run;
use crate::planner::model::schedule::Layer;
use crate::planner::router::Request;
use crate::problem::Robot;
use std::collections::BTreeMap;

type Costs = BTreeMap<Cell, i32>;

fn lower(costs: &mut Costs, cell: Cell, cost: i32) {
    costs.entry(cell).and_modify(|least| *least = cost.min(*least)).or_insert(cost);
}

/// Solves a request to the router cell by cell, with no vectors, no windows and no cap on a cost.
pub struct ScalarSearch<'a> {
    pub request: &'a Request<'a>,
    pub walls: &'a Walls,
}

impl ScalarSearch<'_> {
    pub fn least_cost(&self) -> i32 {
        let Robot { start, goal } = self.request.robot;
        let mut costs = Costs::from([(start, self.reservation(0, start))]);
        for &layer in self.request.layers {
            costs = if layer.is_run {
                self.ride(layer.index(), &costs)
            } else {
                self.walk(layer, &costs)
            };
        }
        costs.get(&goal).copied().unwrap_or(UNREACHABLE)
    }

    fn walk(&self, layer: Layer, before: &Costs) -> Costs {
        let mut after = before.clone();
        for direction in [false, true].map(|ascends| Direction::new(layer.axis, ascends)) {
            for (&(mut here), &(mut cost)) in before {
                while let Some((next, crossing_cost)) = self.cross(here, direction) {
                    cost += crossing_cost
                        + i32::from(self.request.limits.step_cost)
                        + self.reservation(layer.index(), next);
                    lower(&mut after, next, cost);
                    here = next;
                }
            }
        }
        after
    }

    fn ride(&self, number: usize, before: &Costs) -> Costs {
        let Run { direction, length } = self.request.conflicts.view(number).run();
        let (mut riding, mut waiting, mut resting) = (before.clone(), Costs::new(), Costs::new());
        for (&cell, &cost) in before {
            lower(&mut resting, cell, cost + self.rest(number, 0, cell, false));
        }
        let mut slid = before.clone();
        for time in 1..=length {
            for (&cell, &cost) in &slid {
                lower(&mut waiting, cell, cost + self.edge(cell.edge(direction)).wall_cost);
            }
            let mut next = Costs::new();
            for (&cell, &cost) in &riding {
                if let Some((ahead, crossing_cost)) = self.cross(cell, direction) {
                    lower(&mut next, ahead, cost + crossing_cost);
                    lower(
                        &mut resting,
                        ahead,
                        cost + crossing_cost + self.rest(number, time, ahead, true),
                    );
                }
            }
            slid = next.clone();
            let hops = self.request.limits.hops;
            if hops.is_open(number) && time < length && time % 2 == hops.first % 2 {
                for (&cell, &cost) in slid.iter().chain(&waiting) {
                    let sides = [false, true]
                        .map(|ascends| Direction::new(direction.axis().other(), ascends));
                    for (beside, crossing_cost) in
                        sides.into_iter().filter_map(|side| self.cross(cell, side))
                    {
                        let (position, line) = cell.max(beside).along(direction.axis());
                        let hop_penalty =
                            self.request.conflicts.hop_penalty_at(number, (position, line));
                        let cost = cost
                            + crossing_cost
                            + i32::from(self.request.limits.step_cost)
                            + hop_penalty;
                        lower(&mut next, beside, cost);
                        lower(&mut resting, beside, cost + self.rest(number, time, beside, false));
                    }
                }
            }
            riding = next;
        }
        resting
    }

    fn cross(&self, from: Cell, direction: Direction) -> Option<(Cell, i32)> {
        let edge = from.edge(direction);
        (!self.walls.contains(edge)).then(|| (from.step(direction), self.edge(edge).crossing_cost))
    }

    /// Returns the cost of a rest: its reservation, its noise, and the change in the walls that are
    /// needed ahead of it and behind it.
    fn rest(&self, number: usize, time: usize, cell: Cell, has_slid: bool) -> i32 {
        let direction = self.request.conflicts.view(number).run().direction;
        let (position, line) = cell.along(direction.axis());
        let heading = direction.heading();
        let [behind, old, ahead] =
            [heading.behind(position, 1), position, heading.ahead(position, 1)]
                .map(|position| self.request.conflicts.arrival_at(number, (position, line)));
        let gained = i32::from(old.min(time) < ahead) - i32::from(old < ahead);
        let spared = i32::from(behind < old && time <= behind && (has_slid || time == 0));
        let front = self.edge(cell.edge(direction));
        let back = self.edge(cell.edge(direction.opposite()));
        gained * front.wall_cost
            - spared * (back.wall_cost.min(MOST_CREDIT.into()) + i32::from(has_slid) * back.penalty)
            + self.reservation(number + 1, cell)
            + i32::from(self.request.noise.table(number)[position][line])
    }

    fn edge(&self, edge: Edge) -> EdgeCost {
        let EdgeState { penalty, needs, crossings } = self.request.conflicts.edge_at(edge);
        EdgeCost { penalty, crossing_cost: penalty * needs, wall_cost: penalty * crossings }
    }

    fn reservation(&self, boundary: usize, cell: Cell) -> i32 {
        let (count, penalty) = self.request.conflicts.reservations_at(boundary, cell);
        count * penalty
    }
}

struct EdgeCost {
    penalty: i32,
    crossing_cost: i32,
    wall_cost: i32,
}
