//! What it costs to end a run at one position of each line.

use super::costs::EdgeCosts;
use super::request::Request;
use crate::lanes::{INFINITE, Lanes, Row, Table, WIDTH};
use crate::planner::conflicts::MOST_RELIEF;
use crate::planner::model::course::Course;

/// Each time of a run, in every lane.
static CLOCKS: Table = {
    let (mut clocks, mut time) = ([[0; WIDTH]; WIDTH], 0);
    while time < WIDTH {
        clocks[time] = [time as u8; WIDTH];
        time += 1;
    }
    Table::of(clocks)
};

/// The tables that price one run.
#[derive(Clone, Copy)]
pub struct Track<'a> {
    pub edges: &'a EdgeCosts,
    pub arrival: &'a Table,
    pub claiming: &'a Table,
    pub noise: &'a [Row; WIDTH],
    /// What a hop pays for its edge.
    pub hopping: &'a Table,
    pub tolls: &'a Table,
}

impl<'a> Track<'a> {
    #[inline(always)]
    pub fn new(request: &Request<'a>, edges: &'a [EdgeCosts; 2], number: usize) -> Self {
        let (conflicts, traffic) = (request.conflicts, &request.conflicts.runs[number]);
        let axis = traffic.run.direction.axis() as usize;
        Self {
            edges: &edges[axis],
            arrival: &traffic.arrival,
            claiming: &conflicts.boundaries[number + 1].cost[axis],
            noise: request.noise.table(number),
            hopping: &conflicts.edges[1 - axis].crossing,
            tolls: &traffic.tolls.table,
        }
    }
}

/// What is added to all costs when a run ends, and what is taken off.
#[derive(Clone, Copy)]
pub struct Shift<V> {
    pub up: V,
    pub down: V,
}

/// One position of each line: what a rest there costs, and the cheapest rests so far.
pub struct Spot<V> {
    /// The time of the run.
    clock: V,
    entering: V,
    pub wall: V,
    /// A rest that begins before `ahead` needs the wall, and pays `stopping`.
    ahead: V,
    stopping: V,
    /// One that begins by `behind` supports the robot there, and spares it its wall. That earns a
    /// relief, and a refund for having crossed that edge. A later rest forfeits both.
    behind: V,
    relief: V,
    refund: V,
    forfeit: V,
    /// Without the cost of entering.
    rest_by_slide: V,
    rest_by_hop: V,
}

impl<V: Lanes> Spot<V> {
    #[inline(always)]
    pub fn new(track: &Track, course: &Course, position: usize, time: usize) -> Self {
        let (Track { edges, arrival, .. }, [behind, ahead]) = (*track, course.neighbours(position));
        let (behind, here, ahead) =
            (V::load(&arrival[behind]), V::load(&arrival[position]), V::load(&arrival[ahead]));
        let back = course.edge_behind(position);
        let wall = V::load(&edges.stopping[course.edge_ahead(position)]);
        // Another robot that rests here may need that wall already, or give that support.
        let relief =
            V::load(&edges.stopping[back]).min(V::splat(MOST_RELIEF)).if_less(behind, here);
        let refund = V::load(&edges.price[back]).if_less(behind, here);
        Self {
            clock: V::load(&CLOCKS[time]),
            entering: V::load(&edges.crossing[back]),
            wall,
            ahead,
            stopping: wall.if_less(ahead, here.plus(V::splat(1))),
            behind,
            relief,
            refund,
            forfeit: relief.plus(refund),
            rest_by_slide: V::splat(INFINITE),
            rest_by_hop: V::splat(INFINITE),
        }
    }

    #[inline(always)]
    pub fn tick(&mut self) {
        self.clock = self.clock.plus(V::splat(1));
    }

    /// Slides in from the cell behind, to arrive just now. Returns that cost.
    #[inline(always)]
    pub fn slide_in(&mut self, earlier: V) -> V {
        let clock = self.clock;
        let ending =
            self.stopping.if_less(clock, self.ahead).plus(self.forfeit.if_less(self.behind, clock));
        self.rest_by_slide = self.rest_by_slide.min(earlier.plus(ending));
        earlier.plus(self.entering)
    }

    #[inline(always)]
    pub fn land(&mut self, landed: V) {
        let stopping = self.stopping.if_less(self.clock, self.ahead);
        self.rest_by_hop = self.rest_by_hop.min(landed.plus(stopping));
    }

    /// The cheapest end of the run here, shifted. `started` is the cost of starting here.
    #[inline(always)]
    pub fn finish(&self, track: &Track, position: usize, started: V, shift: Shift<V>) -> V {
        let at_once = started.plus(self.stopping.if_less(V::splat(0), self.ahead));
        // The relief is charged to the rests that do not earn it, and then taken off them all.
        let resting = at_once
            .min(self.rest_by_slide.plus(self.entering.minus(self.refund)))
            .min(self.rest_by_hop.plus(self.relief));
        let ending =
            V::load(&track.claiming[position]).plus(V::load(&track.noise[position % WIDTH]));
        resting.plus(ending.plus(shift.up)).minus(self.relief.plus(shift.down))
    }
}
