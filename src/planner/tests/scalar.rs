//! A plain search to check the dynamic program against.

use crate::grid::{CELLS, Cell, Direction, Edge, Walls};
use crate::planner::conflicts::{MOST_PRICED, PARKED};
use crate::planner::model::route::STEP;
use crate::planner::model::run::Run;
use crate::planner::model::schedule::Layer;
use crate::planner::router::{Request, UNREACHABLE};
use crate::problem::Robot;

/// The router's problem, solved cell by cell with no lanes and no windows.
pub struct ScalarSearch<'a> {
    pub request: &'a Request<'a>,
    pub walls: &'a Walls,
}

impl ScalarSearch<'_> {
    pub fn least_cost(&self) -> i32 {
        let Robot { start, goal } = self.request.robot;
        let mut costs = vec![None; CELLS];
        costs[start.index()] = Some(self.claim(0, start));
        for &layer in self.request.layers {
            let mut next = vec![None; CELLS];
            for from in Cell::all() {
                let Some(so_far) = costs[from.index()] else {
                    continue;
                };
                for (to, cost) in
                    if layer.is_slide { self.slides(layer, from) } else { self.walks(layer, from) }
                {
                    next[to.index()] =
                        Some(next[to.index()].unwrap_or(i32::MAX).min(so_far + cost));
                }
            }
            costs = next;
        }
        costs[goal.index()].unwrap_or(UNREACHABLE)
    }

    fn walks(&self, layer: Layer, from: Cell) -> Vec<(Cell, i32)> {
        let mut walks = vec![(from, 0)];
        for direction in [false, true].map(|ascends| Direction::new(layer.axis, ascends)) {
            let (mut here, mut cost) = (from, 0);
            while !self.walls.contains(here.edge(direction)) {
                cost += self.edge(here.edge(direction)).crossing;
                here = here.step(direction);
                cost += i32::from(STEP) + self.claim(layer.index(), here);
                walks.push((here, cost));
            }
        }
        walks
    }

    fn slides(&self, layer: Layer, from: Cell) -> Vec<(Cell, i32)> {
        let tables = &self.request.conflicts.runs[layer.index()];
        let Run { direction, length: full } = tables.run;
        if !self.request.rides {
            let front = from.edge(direction);
            let passes = tables.passes[(front.position, front.line)].min(MOST_PRICED);
            return vec![(
                from,
                i32::from(passes) * self.edge(front).price + self.ending(layer, from, PARKED),
            )];
        }
        let (mut slides, mut here, mut travel) = (Vec::new(), from, 0);
        for length in 0..=full as i16 {
            slides.push((here, travel + self.ending(layer, here, length)));
            if self.walls.contains(here.edge(direction)) {
                break;
            }
            let edge = self.edge(here.edge(direction));
            let overtakes =
                tables.shortest[(here.position(layer.axis), here.line(layer.axis))] == PARKED;
            travel += edge.crossing + i32::from(overtakes) * edge.price;
            here = here.step(direction);
        }
        slides
    }

    /// The claim and the noise, and the change in the walls that are needed ahead and behind.
    fn ending(&self, layer: Layer, end: Cell, length: i16) -> i32 {
        let tables = &self.request.conflicts.runs[layer.index()];
        let (position, line) = (end.position(layer.axis), end.line(layer.axis));
        let [behind, old, ahead] =
            [tables.run.behind(position), position, tables.run.ahead(position)]
                .map(|position| tables.shortest[(position, line)]);
        let needs_wall = |own: i16, next: i16| i32::from(own != PARKED && own < next);
        let gained = (needs_wall(old.min(length), ahead) - needs_wall(old, ahead)).max(0);
        let spared = needs_wall(behind, old) - needs_wall(behind, old.min(length));
        let front = self.edge(end.edge(tables.run.direction));
        let back = self.edge(end.edge(tables.run.direction.opposite()));
        gained * front.stopping - spared * (back.stopping + i32::from(length > 0) * back.price)
            + self.claim(layer.index() + 1, end)
            + i32::from(self.request.noise.table(layer.index())[position][line])
    }

    fn edge(&self, edge: Edge) -> EdgeCost {
        let (edges, at) =
            (&self.request.conflicts.edges[edge.axis as usize], (edge.position, edge.line));
        let price = i32::from(edges.price[at]);
        let pairs = |count: i16| price * i32::from(count.min(MOST_PRICED));
        EdgeCost { price, crossing: pairs(edges.needs[at]), stopping: pairs(edges.crossings[at]) }
    }

    fn claim(&self, boundary: usize, cell: Cell) -> i32 {
        let (claims, at) =
            (&self.request.conflicts.boundaries[boundary], (cell.row(), cell.column()));
        i32::from(claims.price[at] * claims.count[at].min(MOST_PRICED))
    }
}

struct EdgeCost {
    price: i32,
    crossing: i32,
    stopping: i32,
}
