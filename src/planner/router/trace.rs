//! A* from the goal back to the start, with the dynamic program's costs as the estimate.
//!
//! The estimate is exact unless the route needs a wall on an edge that it also crosses. So the
//! trace follows the best leg of each layer, and turns to a runner-up only when the cost jumps.

use super::legs::{Choice, Legs, Tail, Uses};
use super::{Costs, Request};
use crate::grid::Cell;
use crate::planner::conflicts::INFINITE;
use crate::planner::model::route::{Leg, Route, STEP};
use crate::planner::model::schedule::Layer;

/// A leg, linked to the legs that follow it.
#[derive(Clone, Copy)]
struct Link {
    leg: Leg,
    /// What this leg and those that follow do on its line.
    uses: Uses,
    next: Option<u32>,
}

#[derive(Default)]
pub struct Tracer {
    links: Vec<Link>,
    waiting: Vec<Tail>,
}

impl Tracer {
    pub fn trace(&mut self, request: &Request, costs: &Costs) -> Option<(Route, i32)> {
        self.links.clear();
        self.waiting.clear();
        let (layer, cell) = (request.layers.len(), request.robot.goal);
        let prospect = Choice::new(costs.before(layer, cell), 0);
        let mut tail = Tail { layer, cell, cost: 0, prospect, first: None, is_resumed: false };
        let mut patience = request.patience;
        while tail.layer > 0 {
            if self.stands_still(request, costs, tail) {
                tail.layer -= 1;
                continue;
            }
            tail = match self.extend(request, costs, tail) {
                Some(longer) if longer.prospect <= tail.prospect || patience == 0 => longer,
                longer => {
                    patience = patience.checked_sub(1)?;
                    self.waiting.extend(longer);
                    self.take_most_promising()?
                }
            };
        }
        let mut legs = Vec::with_capacity(request.layers.len());
        legs.extend(self.chain(tail.first).map(|link| link.leg));
        let cost = tail.cost + costs.before(0, tail.cell);
        // Large credits can make an infinite estimate look finite, and lead to another cell.
        let route = Route { start: tail.cell, rides: request.rides, legs };
        (route.start == request.robot.start).then_some((route, cost))
    }

    /// The short cut for most walk layers. No walk through a cell costs less than the best walk
    /// to it. If that shows standing still to be best, it also bounds the runner-up.
    fn stands_still(&mut self, request: &Request, costs: &Costs, tail: Tail) -> bool {
        let layer = request.layers[tail.layer - 1];
        if layer.is_slide || tail.is_resumed {
            return false;
        }
        let (position, line) = (tail.cell.position(layer.axis), tail.cell.line(layer.axis));
        let (window, after) =
            (costs.windows.at(layer.index(), layer.axis), &costs.tables[tail.layer].1);
        let through = |from| {
            if window.contains(&from) { after[(from, line)] } else { INFINITE }
        };
        let beside = through(position.wrapping_sub(1)).min(through(position + 1));
        let walking = i32::from(beside) + i32::from(STEP);
        let stands = costs.before(tail.layer - 1, tail.cell) < walking;
        if stands {
            self.keep_for_later(request, tail, Choice::new(tail.cost + walking, 0));
        }
        stands
    }

    fn keep_for_later(&mut self, request: &Request, tail: Tail, prospect: Choice) {
        if prospect.total() < request.ceiling {
            self.waiting.push(Tail { prospect, is_resumed: true, ..tail });
        }
    }

    /// Puts the best untried leg in front of a tail, and notes the runner-up for later.
    fn extend(&mut self, request: &Request, costs: &Costs, tail: Tail) -> Option<Tail> {
        let layer = request.layers[tail.layer - 1];
        let uses = || self.uses(tail, layer);
        let legs = Legs::new(request, costs, tail);
        let [best, runner_up] = legs.two_best(uses);
        if best.total() >= request.ceiling {
            return None;
        }
        let leg = legs.leg(best);
        let cell = Cell::on(layer.axis, leg.from(), leg.line());
        let mut first = tail.first;
        if layer.is_slide || leg.length() > 0 {
            first = Some(self.links.len() as u32);
            self.links.push(Link { leg, uses: legs.uses_with(leg, uses()), next: tail.first });
        }
        self.keep_for_later(request, tail, runner_up);
        let cost = best.total() - costs.before(tail.layer - 1, cell);
        Some(Tail {
            layer: tail.layer - 1,
            cell,
            cost,
            prospect: Choice::new(best.total(), 0),
            is_resumed: false,
            first,
        })
    }

    /// Of equals the latest wins, which is likely the nearest to the start.
    fn take_most_promising(&mut self) -> Option<Tail> {
        let places = (0..self.waiting.len()).rev();
        let best = places.min_by_key(|&place| self.waiting[place].prospect.total())?;
        Some(self.waiting.swap_remove(best))
    }

    fn chain(&self, first: Option<u32>) -> impl Iterator<Item = &Link> {
        let link = |index: Option<u32>| index.map(|index| &self.links[index as usize]);
        std::iter::successors(link(first), move |last| link(last.next))
    }

    /// What a tail does on the line through its first cell.
    fn uses(&self, tail: Tail, layer: Layer) -> Uses {
        let line = (layer.axis, tail.cell.line(layer.axis));
        let on_line = |link: &&Link| (link.leg.layer.axis, link.leg.line()) == line;
        self.chain(tail.first).find(on_line).map_or(Uses::default(), |link| link.uses)
    }
}
