//! One layer of the dynamic program, on a strip of lines: a walk, a slide, or staying parked.

use super::EdgeCosts;
use crate::grid::Direction;
use crate::lanes::{Lanes, Row, Strip, Table, WIDTH};
use crate::planner::conflicts::{INFINITE, MOST_PRICED, PARKED, Slides};
use crate::planner::model::route::STEP;
use crate::planner::model::run::Run;
use std::ops::Range;

/// The inputs of one layer for a strip of lines, all seen along its axis.
pub struct Moves<'a, V> {
    pub strip: Strip<V>,
    pub before: &'a Table,
    pub from: Range<usize>,
    pub to: Range<usize>,
    pub prices: &'a Table,
    pub edges: &'a EdgeCosts,
    pub claiming: &'a Table,
}

impl<V: Lanes> Moves<'_, V> {
    /// One sweep up the lines and one down.
    #[inline(always)]
    pub fn walk(&self, after: &mut Table) {
        let strip = self.strip;
        let mut best = V::splat(INFINITE);
        for position in self.to.clone() {
            best = self.step_or_stand(best, position, position);
            strip.store(&mut after[position], best);
        }
        best = V::splat(INFINITE);
        for position in self.to.clone().rev() {
            best = self.step_or_stand(best, position + 1, position);
            let either_way = best.min(strip.load(&after[position]));
            strip.store(&mut after[position], either_way);
        }
    }

    #[inline(always)]
    fn step_or_stand(&self, so_far: V, edge: usize, position: usize) -> V {
        let strip = self.strip;
        let step = V::splat(STEP).plus(strip.load(&self.edges.crossing[edge]));
        let step = step.plus(strip.load(&self.claiming[position]));
        so_far.plus(step).min(strip.load(&self.before[position]))
    }
}

/// The inputs of the layer of one run.
pub struct RunMoves<'a, V> {
    pub moves: Moves<'a, V>,
    pub slides: &'a Slides,
    pub noise: &'a [Row; WIDTH],
}

/// What it costs to stop on one position of each line.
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

impl<V: Lanes> RunMoves<'_, V> {
    /// `ASCENDS` repeats the run's direction, so that the loops are compiled for it.
    #[inline(always)]
    pub fn slide<const ASCENDS: bool>(&self, scratch: &mut Table, after: &mut Table) {
        let (Moves { strip, before, from, to, .. }, slides) = (&self.moves, self.slides);
        let passing = self.passing_costs(scratch);
        let direction = Direction::new(slides.run.direction.axis(), ASCENDS);
        let run = Run { direction, ..slides.run };
        let (zero, one) = (V::splat(0), V::splat(1));
        for end in to.clone() {
            let Ending { ahead, stop, behind, relief, moving_relief } = self.ending(run, end);
            let lengths = run.lengths(from, end);
            let mut best = V::splat(INFINITE);
            if lengths.start == 0 {
                best = strip.load(&before[end]).plus_if_less(stop, zero, ahead);
                best = best.plus_if_less(relief, V::splat(PARKED), behind);
            }
            let (mut start, mut travel) = (end, zero);
            let shortest = lengths.start.max(1);
            for _ in 1..shortest {
                travel = travel.plus(strip.load(&passing[run.edge_behind(start)]));
                start = run.behind(start);
            }
            let (mut length, overtaking) = (V::splat(shortest as i16), behind.plus(one));
            for _ in shortest..lengths.end {
                travel = travel.plus(strip.load(&passing[run.edge_behind(start)]));
                start = run.behind(start);
                let ending =
                    moving_relief.if_less(length, overtaking).plus(stop.if_less(length, ahead));
                best = best.min(travel.plus(strip.load(&before[start])).plus(ending));
                length = length.plus(one);
            }
            self.arrive(best, end, after);
        }
    }

    /// The robot stays put: the slides that pass overtake it, and it supports the one behind.
    #[inline(always)]
    pub fn park(&self, after: &mut Table) {
        let Moves { strip, before, to, prices, .. } = &self.moves;
        for end in to.clone() {
            let Ending { behind, relief, .. } = self.ending(self.slides.run, end);
            let front = self.slides.run.edge_ahead(end);
            let passes = V::splat(MOST_PRICED).min(strip.load(&self.slides.passes[front]));
            let cost = passes.times(strip.load(&prices[front])).plus(strip.load(&before[end]));
            self.arrive(cost.plus_if_less(relief, V::splat(PARKED), behind), end, after);
        }
    }

    /// The cost of sliding across each edge: its crossing, and any overtake of a parked robot.
    #[inline(always)]
    fn passing_costs<'a>(&'a self, scratch: &'a mut Table) -> &'a Table {
        let (Moves { strip, from, to, prices, edges, .. }, slides) = (&self.moves, self.slides);
        if slides.barriers.iter().fold(0, |any, line| any | line) == 0 {
            return &edges.crossing;
        }
        for position in from.start.min(to.start)..from.end.max(to.end) {
            let edge = slides.run.edge_ahead(position);
            let (crossing, price) = (strip.load(&edges.crossing[edge]), strip.load(&prices[edge]));
            let shortest = strip.load(&slides.shortest[position]);
            strip.store(&mut scratch[edge], crossing.plus_if_less(price, shortest, V::splat(0)));
        }
        scratch
    }

    #[inline(always)]
    fn ending(&self, run: Run, end: usize) -> Ending<V> {
        let (Moves { strip, prices, edges, .. }, slides) = (&self.moves, self.slides);
        let here = strip.load(&slides.shortest[end]);
        let ahead = strip.load(&slides.shortest[run.ahead(end)]);
        let behind = strip.load(&slides.shortest[run.behind(end)]);
        let (front, back) = (run.edge_ahead(end), run.edge_behind(end));
        let relief = V::splat(0).minus(strip.load(&edges.stopping[back]));
        // Another robot that ends here may need that wall already, or give that support.
        Ending {
            ahead,
            stop: strip.load(&edges.stopping[front]).if_less(ahead, here.plus(V::splat(1))),
            behind,
            relief: relief.if_less(behind, here),
            moving_relief: relief.minus(strip.load(&prices[back])).if_less(behind, here),
        }
    }

    #[inline(always)]
    fn arrive(&self, cost: V, end: usize, after: &mut Table) {
        let Moves { strip, claiming, .. } = self.moves;
        let noise = strip.load(&self.noise[end % WIDTH]);
        strip.store(&mut after[end], cost.plus(strip.load(&claiming[end])).plus(noise));
    }
}
