//! The forward pass through one run: from the least costs before the run to those after it.
//!
//! In a *closed* run a robot can only slide and then rest. In an *open* run it can also wait at a
//! wall, hop to a neighbouring line, and slide on. Positions are the outer loop and times the inner
//! one, so that the costs of one position stay in registers. Each line is a vector lane, so a hop
//! is a rotation by one lane.

use super::request::Request;
use super::timeline::{TIME_PAIRS, TimePair, Timeline, UNREACHED};
use crate::lanes::{INFINITE, Lanes, Row, Table, WIDTH};
use crate::planner::conflicts::{RestCostRow, RunView, TransposedEdges};
use crate::planner::model::run_range::RunRange;

/// The inputs of the forward pass through one run.
pub struct RunPass<'a, V> {
    pub request: &'a Request<'a>,
    pub view: RunView<'a>,
    pub edges: &'a TransposedEdges,
    pub noise: &'a [Row; WIDTH],
    pub range: RunRange,
    /// The least costs when the run begins, at every position of `range`.
    pub before: &'a Table,
    /// What to add to all costs when the run ends, and what to subtract. Bytes have no sign, so
    /// this is one signed amount in two parts. It keeps the least cost of the table small.
    pub shift: [V; 2],
}

impl<V: Lanes> RunPass<'_, V> {
    /// Fills `after` with the least cost of ending the run on each cell, and returns the least of
    /// them all. With `timelines` the run allows hops, and the costs at each time are left there
    /// for the traceback. `slides` is working memory.
    #[inline(always)]
    pub fn work_out(
        &self,
        timelines: Option<&mut [Timeline]>,
        slides: &mut Table,
        after: &mut Table,
    ) -> u8 {
        let by_lane = match (timelines, self.range.heading.ascends) {
            (None, false) => self.closed::<false>(slides, after),
            (None, true) => self.closed::<true>(slides, after),
            (Some(timelines), false) => self.open::<false>(timelines, after),
            (Some(timelines), true) => self.open::<true>(timelines, after),
        };
        by_lane.to_row().into_iter().fold(INFINITE, u8::min)
    }

    /// Fills `after` with the least costs of ending a run without hops, and returns the least on
    /// each line. `ASCENDS` says whether the run goes toward higher positions. `slides` is working
    /// memory, with one row for each position from which a slide can start.
    #[inline(always)]
    fn closed<const ASCENDS: bool>(&self, slides: &mut Table, after: &mut Table) -> V {
        let range = self.range.with_constant_heading(ASCENDS);
        let mut lead_in = V::splat(0);
        for depth in (0..range.ends_from).rev() {
            let position = range.position(depth);
            slides[depth] = V::load(&self.before[position]).plus(lead_in).to_row();
            lead_in = lead_in
                .plus(V::load(&self.edges.crossing_cost[range.heading.edge_behind(position)]));
        }
        let mut least = V::splat(INFINITE);
        for depth in range.ends_from..range.depths {
            let position = range.position(depth);
            let times = range.times(depth);
            let mut rests = RestCostRow::new(
                &self.view,
                self.edges,
                range.heading,
                position,
                times.start.max(1),
            );
            let starts = depth.saturating_sub(range.length)..depth.min(range.starts_before);
            for slide in slides.rows_mut(starts).iter_mut().rev() {
                *slide = rests.slide_in(V::load(slide)).to_row();
                rests.tick();
            }
            let started = V::load(&self.before[position]);
            let cost = self.finish(&rests, position, started);
            (slides[depth], after[position], least) =
                (started.to_row(), cost.to_row(), least.min(cost));
        }
        least
    }

    /// Fills `after` with the least cost of ending the run on each cell, for a run that allows
    /// hops, and returns the least on each line. For the traceback, it also fills one of the
    /// `timelines` for each position that the robot can use, with the costs there at each time of
    /// the run.
    #[inline(always)]
    fn open<const ASCENDS: bool>(&self, timelines: &mut [Timeline], after: &mut Table) -> V {
        let range = self.range.with_constant_heading(ASCENDS);
        let hops = self.request.limits.hops;
        let step = V::splat(self.request.limits.step_cost);
        let after_last_hop = (hops.pair_of(range.length - 1) + 1).min(TIME_PAIRS);
        let ends_on_a_hop_time = hops.start_of(after_last_hop) == range.length;
        let mut earlier = &UNREACHED;
        let mut least = V::splat(INFINITE);
        for (depth, pairs) in timelines[..range.depths].iter_mut().enumerate() {
            let position = range.position(depth);
            let hop = self.view.hop_costs::<V>(position).plus(step);
            let started = V::load(&self.before[position]);
            let rests = RestCostRow::new(&self.view, self.edges, range.heading, position, 1);
            let mut row = HopRow { rests, hop_costs: [hop, hop.rotate_down()], standing: started };
            if hops.first == 1 {
                pairs[0].riding[1] = started.to_row();
            } else {
                pairs[0].riding = [started.to_row(), row.slide_in(&earlier[0].riding[0]).to_row()];
                row.rests.tick();
            }
            // Some of these times are of no use at this depth, but to skip them would lose as much
            // in mispredicted branches as it saves.
            for pair in 1..after_last_hop {
                pairs[pair] = row.pass(&earlier[pair - 1].riding[1], &earlier[pair].riding[0]);
            }
            if depth >= range.ends_from {
                if ends_on_a_hop_time {
                    let slid = row.slide_in(&earlier[(after_last_hop - 1) % TIME_PAIRS].riding[1]);
                    pairs[after_last_hop % TIME_PAIRS].riding[0] = slid.to_row();
                }
                let cost = self.finish(&row.rests, position, started);
                (after[position], least) = (cost.to_row(), least.min(cost));
            }
            earlier = pairs;
        }
        least
    }

    /// Returns the least cost of ending the run at `position`, with the noise and the shift added.
    /// `started` is the cost of being there already when the run begins.
    #[inline(always)]
    fn finish(&self, rests: &RestCostRow<V>, position: usize, started: V) -> V {
        let [added, subtracted] = self.shift;
        rests.finish(started, added.plus(V::load(&self.noise[position % WIDTH])), subtracted)
    }
}

/// One position of all lines in a run with hops, while the forward pass goes through the run's
/// times.
struct HopRow<V> {
    rests: RestCostRow<V>,
    /// The cost of hopping here from the line with the next lower number, and from that with the
    /// next higher one.
    hop_costs: [V; 2],
    /// The least cost of having come here by now, from the run's start or by a slide. Such a robot
    /// may pay for a wall, wait, and hop later. A robot that has hopped here must slide on before
    /// it hops again.
    standing: V,
}

impl<V: Lanes> HopRow<V> {
    /// Advances by two times, at the first of which a robot may hop, and returns the costs of being
    /// here at both. `before_first` and `before_second` are the costs from which a robot slides in
    /// at those two times.
    #[inline(always)]
    fn pass(&mut self, before_first: &Row, before_second: &Row) -> TimePair {
        let slid = self.slide_in(before_first);
        let poised = slid.min(self.standing.plus(self.rests.wall));
        let from_below = poised.rotate_up().plus(self.hop_costs[0]);
        let landed = from_below.min(poised.rotate_down().plus(self.hop_costs[1]));
        self.rests.land(landed);
        self.rests.tick();
        let next = self.slide_in(before_second);
        self.rests.tick();
        TimePair { riding: [slid.min(landed).to_row(), next.to_row()], landed: landed.to_row() }
    }

    /// Returns the cost of sliding in at the present time, where `earlier` is the cost of being one
    /// cell behind, one command ago.
    #[inline(always)]
    fn slide_in(&mut self, earlier: &Row) -> V {
        let slid = self.rests.slide_in(V::load(earlier));
        self.standing = self.standing.min(slid);
        slid
    }
}
