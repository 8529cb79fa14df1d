//! The legs that can precede the end of a route, priced one by one.

use super::{Costs, EdgeCosts, Request, UNREACHABLE};
use crate::grid::Cell;
use crate::lanes::{Table, WIDTH};
use crate::planner::conflicts::Slides;
use crate::planner::model::route::{Leg, STEP};
use crate::planner::model::schedule::Layer;
use std::ops::Range;

/// The edges of one line that a route crosses, and those that it needs as walls, as bits.
#[derive(Clone, Copy, Default)]
pub struct Uses {
    crossed: u32,
    needed: u32,
}

/// The estimated cost of a whole route and the start of its next leg, packed to compare fast.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Choice(i32);

impl Choice {
    const NONE: Self = Self::new(UNREACHABLE, 0);

    pub const fn new(total: i32, from: usize) -> Self {
        Self(total * WIDTH as i32 + from as i32)
    }

    pub fn total(self) -> i32 {
        self.0.div_euclid(WIDTH as i32)
    }

    fn from(self) -> usize {
        self.0.rem_euclid(WIDTH as i32) as usize
    }
}

/// The end of a route: from `cell`, just before layer number `layer`, to the goal.
#[derive(Clone, Copy)]
pub struct Tail {
    pub layer: usize,
    pub cell: Cell,
    pub cost: i32,
    /// No leg that is still to be tried in front of this tail is better than this.
    pub prospect: Choice,
    /// Whether its best leg has been tried.
    pub is_resumed: bool,
    pub first: Option<u32>,
}

/// The legs of one layer that end where a tail begins.
pub struct Legs<'a> {
    request: &'a Request<'a>,
    costs: &'a Costs,
    prices: &'a Table,
    edge_costs: &'a EdgeCosts,
    tail: Tail,
    layer: Layer,
    line: usize,
    end: usize,
    starts: Range<usize>,
}

impl<'a> Legs<'a> {
    pub fn new(request: &'a Request, costs: &'a Costs, tail: Tail) -> Self {
        let layer = request.layers[tail.layer - 1];
        Self {
            request,
            costs,
            prices: &request.conflicts.edges[layer.axis as usize].price,
            edge_costs: &costs.edges[layer.axis as usize],
            tail,
            layer,
            line: tail.cell.line(layer.axis),
            end: tail.cell.position(layer.axis),
            starts: costs.windows.at(layer.index(), layer.axis),
        }
    }

    pub fn leg(&self, choice: Choice) -> Leg {
        Leg::new(self.layer, self.line, choice.from(), self.end)
    }

    /// Adds what one of these legs does to what the tail does on their line.
    pub fn uses_with(&self, leg: Leg, mut uses: Uses) -> Uses {
        uses.crossed |= leg.edge_bits();
        if self.layer.is_slide && self.request.rides {
            let slides = self.slides();
            let is_unsupported =
                (leg.length() as i16) < slides.shortest[(slides.run.ahead(self.end), self.line)];
            uses.needed |= u32::from(is_unsupported) << slides.run.edge_ahead(self.end);
        }
        uses
    }

    /// The best leg that the tail has not yet tried, and the next best.
    pub fn two_best(&self, uses: impl Fn() -> Uses) -> [Choice; 2] {
        let mut best = [Choice::NONE; 2];
        if !self.layer.is_slide {
            self.rank_walks(uses, &mut best);
        } else if self.request.rides {
            self.rank_slides(uses(), &mut best);
        } else {
            // A parked robot needs no wall, so the dynamic program has its cost right.
            self.rank(self.end, self.after(self.end), &mut best);
        }
        best
    }

    fn rank(&self, from: usize, cost_to_tail: i32, best: &mut [Choice; 2]) {
        let choice = Choice::new(cost_to_tail + self.tail.cost, from);
        let choice = if choice < self.tail.prospect { Choice::NONE } else { choice };
        *best = [best[0].min(choice), best[1].min(best[0].max(choice))];
    }

    fn rank_walks(&self, uses: impl Fn() -> Uses, best: &mut [Choice; 2]) {
        let standing = self.before(self.end);
        self.rank(self.end, standing, best);
        for stride in [1, -1] {
            let (mut position, mut cost) = (self.end, 0);
            while let Some(from) =
                position.checked_add_signed(stride).filter(|from| self.starts.contains(from))
            {
                let edge = position.max(from);
                let Some(crossing) = self.crossing(edge) else {
                    break;
                };
                cost += i32::from(STEP) + self.claim(position) + crossing;
                // No walk through `from` costs less than the best walk to it.
                if self.after(from) + cost + self.tail.cost
                    >= self.request.ceiling.min(best[1].total() + 1)
                {
                    break;
                }
                cost += self.price_if(uses().needed, edge);
                self.rank(from, self.before(from) + cost, best);
                position = from;
            }
        }
    }

    /// Prices slides as the dynamic program does, and adds their conflicts with the tail.
    fn rank_slides(&self, uses: Uses, best: &mut [Choice; 2]) {
        let (slides, line, end) = (self.slides(), self.line, self.end);
        let shortest = |position| slides.shortest[(position, line)];
        let (behind, here, ahead) =
            (shortest(slides.run.behind(end)), shortest(end), shortest(slides.run.ahead(end)));
        let (front, back) = (slides.run.edge_ahead(end), slides.run.edge_behind(end));
        let stopping = |edge| i32::from(self.edge_costs.stopping[(edge, line)]);
        let stop =
            i32::from(ahead <= here) * (stopping(front) + self.price_if(uses.crossed, front));
        let mut relief = i32::from(behind < here) * stopping(back);
        let moving_relief = relief + i32::from(behind < here) * self.price(back);

        let before = &self.costs.tables[self.tail.layer - 1].1;
        let surcharged = uses.needed | slides.barriers[line];
        let noise = self.request.noise.table(self.layer.index())[end][line];
        let (mut from, mut travel) = (end, self.claim(end) + i32::from(noise));
        let lengths = slides.run.lengths(&self.starts, end);
        for length in 0..lengths.end as i16 {
            if length >= lengths.start as i16 {
                let ending = if length < ahead { stop } else { 0 }
                    - if length <= behind { relief } else { 0 };
                self.rank(from, i32::from(before[(from, line)]) + travel + ending, best);
            }
            let edge = slides.run.edge_behind(from);
            let Some(crossing) = self.crossing(edge) else {
                break;
            };
            travel += crossing;
            if surcharged >> edge & 1 == 1 {
                travel +=
                    self.price_if(uses.needed, edge) + self.price_if(slides.barriers[line], edge);
            }
            (from, relief) = (slides.run.behind(from), moving_relief);
        }
    }

    fn slides(&self) -> &Slides {
        &self.request.conflicts.runs[self.layer.index()]
    }

    /// The dynamic program's cost of a position on this line, before the layer.
    fn before(&self, position: usize) -> i32 {
        self.costs.before(self.tail.layer - 1, Cell::on(self.layer.axis, position, self.line))
    }

    fn after(&self, position: usize) -> i32 {
        self.costs.tables[self.tail.layer].1[(position, self.line)].into()
    }

    fn price(&self, edge: usize) -> i32 {
        self.prices[(edge, self.line)].into()
    }

    /// The edge's price if its bit is set.
    fn price_if(&self, edges: u32, edge: usize) -> i32 {
        (edges >> edge & 1) as i32 * self.price(edge)
    }

    /// `None` at a given wall, which no relief may ever pay for.
    fn crossing(&self, edge: usize) -> Option<i32> {
        Some(self.edge_costs.crossing[(edge, self.line)].into()).filter(|&cost| cost < UNREACHABLE)
    }

    fn claim(&self, position: usize) -> i32 {
        let claims = &self.request.conflicts.boundaries[self.layer.boundary_after()];
        claims.cost[self.layer.axis as usize][(position, self.line)].into()
    }
}
