//! One run of the dynamic program: slides, waits, hops and rests.
//!
//! Positions are the outer loop and time is the inner one, so that a position's prices stay in
//! registers, and a hop is a rotation by one lane.

use super::costs::{AlignedRow, Course};
use super::request::Request;
use crate::lanes::{INFINITE, Lanes, Table, WIDTH};
use crate::planner::conflicts::{MOST_RELIEF, Traffic};

pub struct Ride<'a, V> {
    pub request: &'a Request<'a>,
    pub run: usize,
    pub course: Course,
    /// The costs when the run begins, and what to add to them.
    pub before: &'a Table,
    pub outside: V,
    /// What to take off the costs when it ends.
    pub surplus: u8,
}

impl<V: Lanes> Ride<'_, V> {
    /// Returns the least cost that it leaves in each lane of `after`.
    #[inline(always)]
    pub fn work_out(
        &self,
        riding: &mut [AlignedRow],
        poised: &mut [AlignedRow],
        after: &mut Table,
    ) -> V {
        let (course, conflicts) = (self.course, self.request.conflicts);
        let &Traffic { run, ref arrival, ref tolls, .. } = &conflicts.runs[self.run];
        let axis = run.direction.axis();
        let [along, across] = [axis, axis.other()].map(|axis| &conflicts.edges[axis as usize]);
        let claiming = &conflicts.boundaries[self.run + 1].cost[axis as usize];
        let noise = self.request.noise.table(self.run);
        let (step, infinite) = (V::splat(self.request.step_cost), V::splat(INFINITE));

        let (mut rows_behind, mut riding) =
            riding[course.riding_rows()].split_at_mut(run.length + 1);
        rows_behind.fill(AlignedRow([INFINITE; WIDTH]));
        let (mut least, mut position) = (infinite, course.position(0));
        let (mut behind, mut here) =
            (V::load(&arrival[run.behind(position)]), V::load(&arrival[position]));
        for depth in 0..course.depths {
            let rows;
            (rows, riding) = riding.split_at_mut(run.length + 1);
            let (front, back) = (run.edge_ahead(position), run.edge_behind(position));
            let (ahead, wall) =
                (V::load(&arrival[run.ahead(position)]), V::load(&along.stopping[front]));
            // Another robot that rests here may need that wall already, or give that support.
            let relief =
                V::load(&along.stopping[back]).min(V::splat(MOST_RELIEF)).if_less(behind, here);
            let refund = V::load(&along.price[back]).if_less(behind, here);
            let hopping =
                V::load(&across.hopping[position]).plus(V::load(&tolls.table[position])).plus(step);
            let mut spot = Spot {
                entering: V::load(&along.crossing[back]),
                hopping: [hopping, hopping.rotate_down()],
                wall,
                ahead,
                stopping: wall.if_less(ahead, here.plus(V::splat(1))),
                behind,
                forfeit: relief.plus(refund),
                standing: infinite,
                rest_by_slide: infinite,
                rest_by_hop: infinite,
            };
            let (times, mut rest_at_once) = (course.times(depth), infinite);
            if times.start == 0 {
                spot.standing = V::load(&self.before[position]).plus(self.outside);
                rows[0].0 = spot.standing.row();
                rest_at_once = spot.standing.plus(spot.stopping.if_less(V::splat(0), ahead));
            }
            let times = times.start.max(1)..times.end;
            let poised = &mut poised[course.poised_row(depth, times.start)..];
            spot.pass_time(
                &course,
                times.start,
                &rows_behind[times.start - 1..],
                &mut rows[times],
                poised,
            );

            // The relief is charged to the rests that do not earn it, and then taken off them all.
            let resting = rest_at_once
                .min(spot.rest_by_slide.plus(spot.entering.minus(refund)))
                .min(spot.rest_by_hop.plus(relief));
            let ending = V::load(&claiming[position]).plus(V::load(&noise[position % WIDTH]));
            let cost = resting.plus(ending).minus(relief.plus(V::splat(self.surplus)));
            after[position] = cost.row();
            least = least.min(cost);
            (rows_behind, behind, here, position) = (rows, here, ahead, run.ahead(position));
        }
        least
    }
}

/// One position of each line: what it costs to use, and the cheapest uses so far.
struct Spot<V> {
    entering: V,
    /// From the lane below, and from the one above.
    hopping: [V; 2],
    wall: V,
    /// A rest that begins before `ahead` needs the wall, and pays `stopping`.
    ahead: V,
    stopping: V,
    /// One that begins by `behind` supports the robot there, and spares it its wall. That earns a
    /// relief, and a refund for having crossed that edge. A later rest forfeits both.
    behind: V,
    forfeit: V,
    /// Here by now, from the start or by a slide, and so able to wait.
    standing: V,
    /// Without the cost of entering.
    rest_by_slide: V,
    rest_by_hop: V,
}

/// Each time of a run, in every lane.
static CLOCKS: [AlignedRow; WIDTH] = {
    let (mut clocks, mut time) = ([AlignedRow([0; WIDTH]); WIDTH], 0);
    while time < WIDTH {
        clocks[time].0 = [time as u8; WIDTH];
        time += 1;
    }
    clocks
};

impl<V: Lanes> Spot<V> {
    /// Fills `rows`, which begin at `time`, from the rows one cell behind and one command earlier.
    #[inline(always)]
    fn pass_time(
        &mut self,
        course: &Course,
        time: usize,
        earlier: &[AlignedRow],
        rows: &mut [AlignedRow],
        poised: &mut [AlignedRow],
    ) {
        let (earlier, clocks) = (&earlier[..rows.len()], &CLOCKS[time..][..rows.len()]);
        let hops_end = course.hops_before.saturating_sub(time).min(rows.len());
        let (mut row, mut poised) = (0, poised.iter_mut());
        if hops_end > 0 && course.is_open(time) {
            rows[0] = self.slide_and_hop(&earlier[0], &clocks[0], poised.next());
            row = 1;
        }
        while row + 1 < hops_end {
            rows[row] = AlignedRow(self.slide(&earlier[row], &clocks[row]).row());
            rows[row + 1] = self.slide_and_hop(&earlier[row + 1], &clocks[row + 1], poised.next());
            row += 2;
        }
        for row in row..rows.len() {
            rows[row] = AlignedRow(self.slide(&earlier[row], &clocks[row]).row());
        }
    }

    #[inline(always)]
    fn slide(&mut self, earlier: &AlignedRow, clock: &AlignedRow) -> V {
        let (earlier, clock) = (V::load(&earlier.0), V::load(&clock.0));
        let ending =
            self.stopping.if_less(clock, self.ahead).plus(self.forfeit.if_less(self.behind, clock));
        self.rest_by_slide = self.rest_by_slide.min(earlier.plus(ending));
        let slid = earlier.plus(self.entering);
        self.standing = self.standing.min(slid);
        slid
    }

    #[inline(always)]
    fn slide_and_hop(
        &mut self,
        earlier: &AlignedRow,
        clock: &AlignedRow,
        poised: Option<&mut AlignedRow>,
    ) -> AlignedRow {
        let slid = self.slide(earlier, clock);
        let ready = slid.min(self.standing.plus(self.wall));
        poised.expect("there is a row for each open time").0 = ready.row();
        let hopped =
            ready.rotate_up().plus(self.hopping[0]).min(ready.rotate_down().plus(self.hopping[1]));
        let stopping = self.stopping.if_less(V::load(&clock.0), self.ahead);
        self.rest_by_hop = self.rest_by_hop.min(hopped.plus(stopping));
        AlignedRow(slid.min(hopped).row())
    }
}
