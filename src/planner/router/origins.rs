//! The dynamic program read backwards: the legs by which a robot can have come to a place.

use super::costs::{Costs, Course, widen};
use super::request::Request;
use crate::grid::{Axis, Cell, Direction};
use crate::lanes::{INFINITE, WIDTH};
use crate::planner::conflicts::{Edges, MOST_RELIEF};
use crate::planner::model::leg::{Kind, Leg, Moment};
use crate::planner::model::run::Run;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum State {
    /// After the sheet's layer.
    Done,
    /// At some time of the sheet's run: in whatever way,
    Riding,
    /// just after a slide,
    Slid,
    /// just after a hop,
    Hopped,
    /// or just before one.
    Poised,
}

#[derive(Clone, Copy)]
pub struct Place {
    pub state: State,
    pub sheet: u8,
    pub time: u8,
    pub cell: Cell,
}

/// Takes each origin: the cost of reaching it, the cost from there on, its place and the leg.
pub trait Collector {
    /// Origins that cost this much in all are not wanted.
    fn ceiling(&self) -> i32;
    fn take(&mut self, reaching: i32, onward: i32, place: Place, leg: Option<Leg>);
}

/// The origins of one place.
pub struct Origins<'a, C> {
    request: &'a Request<'a>,
    costs: &'a Costs,
    collector: &'a mut C,
    place: Place,
    /// The layer's run or boundary, its axis, and the place as seen along that.
    index: usize,
    axis: Axis,
    position: usize,
    line: usize,
    edges: &'a Edges,
    course: &'a Course,
    /// That of the costs within the layer.
    offset: i32,
}

impl<'a, C: Collector> Origins<'a, C> {
    #[inline(always)]
    pub fn collect(request: &'a Request, costs: &'a Costs, place: Place, collector: &'a mut C) {
        let sheet = &costs.sheets[usize::from(place.sheet)];
        let (index, axis, course) = (sheet.layer.index(), sheet.layer.axis, &sheet.course);
        let (position, line) = place.cell.along(axis);
        let edges = &request.conflicts.edges[axis as usize];
        let offset = costs.sheets[usize::from(place.sheet) - 1].offset;
        let mut origins = Self {
            request,
            costs,
            collector,
            place,
            index,
            axis,
            position,
            line,
            edges,
            course,
            offset,
        };
        match place.state {
            State::Done if sheet.layer.is_run => origins.rests(),
            State::Done => origins.steps(),
            State::Hopped => origins.hops(),
            State::Riding | State::Slid | State::Poised => {
                if place.state == State::Poised {
                    origins.waits();
                } else if place.state == State::Riding {
                    origins.landing(origins.depth(), place.time.into(), 0, None);
                }
                origins.slides();
            }
        }
    }

    #[inline(always)]
    fn offer(
        &mut self,
        reaching: i32,
        onward: i32,
        origin: impl FnOnce(&Self) -> (Place, Option<Leg>),
    ) {
        if reaching + onward < self.collector.ceiling() {
            let (place, leg) = origin(self);
            self.collector.take(reaching, onward, place, leg);
        }
    }

    #[inline(always)]
    fn steps(&mut self) {
        let (sheet, cell) = (usize::from(self.place.sheet), self.place.cell);
        let window = self.costs.windows.at(self.index, self.axis);
        let entering = i32::from(self.request.step_cost) + self.claim(self.index);
        for ascends in [false, true] {
            let position = if ascends { self.position.wrapping_sub(1) } else { self.position + 1 };
            if window.contains(&position) {
                let from = Cell::on(self.axis, position, self.line);
                let crossing = widen(self.edges.crossing[(self.position.max(position), self.line)]);
                self.offer(self.costs.after(sheet, from), entering + crossing, |this| {
                    let (direction, begins) =
                        (Direction::new(this.axis, ascends), Moment::new(this.index, 0));
                    (
                        Place { cell: from, ..this.place },
                        Some(Leg::new(Kind::Step, direction, begins, from, 0)),
                    )
                });
            }
        }
        self.offer(self.before(cell), 0, |this| (this.at(State::Riding, 0, cell), None));
    }

    #[inline(always)]
    fn rests(&mut self) {
        let (run, depth, cell, line) = (self.run(), self.depth(), self.place.cell, self.line);
        let arrival = &self.request.conflicts.runs[self.index].arrival;
        let [behind, here, ahead] =
            [run.behind(self.position), self.position, run.ahead(self.position)]
                .map(|position| usize::from(arrival[(position, line)]));
        let (front, back) =
            ((run.edge_ahead(self.position), line), (run.edge_behind(self.position), line));
        let stopping = i32::from(ahead <= here) * i32::from(self.edges.stopping[front]);
        let relief =
            i32::from(behind < here) * i32::from(self.edges.stopping[back].min(MOST_RELIEF));
        let noise = self.request.noise.table(self.index)[self.position % WIDTH][line % WIDTH];
        let ending = self.claim(self.index + 1) + i32::from(noise);
        for time in self.course.times(depth) {
            let onward =
                ending + i32::from(time < ahead) * stopping - i32::from(time == 0) * relief;
            let origin = |state| {
                move |this: &Self| {
                    (this.at(state, time, cell), Some(this.leg(Kind::Rest, time, cell, run.length)))
                }
            };
            self.offer(self.riding(depth, time), onward, origin(State::Riding));
            if behind < here && (1..=behind).contains(&time) {
                let credit = relief + i32::from(self.edges.price[back]);
                self.offer(self.slid(depth, time), onward - credit, origin(State::Slid));
            }
        }
    }

    #[inline(always)]
    fn slides(&mut self) {
        let (run, arrives) = (self.run(), usize::from(self.place.time));
        let (mut position, mut onward) = (self.position, 0);
        for (depth, time) in (0..self.depth()).rev().zip((0..arrives).rev()) {
            onward += widen(self.edges.crossing[(run.edge_behind(position), self.line)]);
            position = run.behind(position);
            let riding = self.riding(depth, time);
            if riding + onward >= self.collector.ceiling() {
                return;
            }
            if time == 0 {
                let cell = Cell::on(self.axis, position, self.line);
                let slide = self.leg(Kind::Slide, 0, cell, arrives);
                self.collector.take(riding, onward, self.at(State::Riding, 0, cell), Some(slide));
            }
            self.landing(depth, time, onward, Some(arrives));
        }
    }

    /// A hop onto this line, and a slide from there until `arrives`, if any.
    #[inline(always)]
    fn landing(&mut self, depth: usize, time: usize, onward: i32, arrives: Option<usize>) {
        if self.course.is_open(time) {
            let [below, above] = self.hop_costs(depth, time).map(|(poised, hop)| poised + hop);
            self.offer(below.min(above), onward, |this| {
                let cell = Cell::on(this.axis, this.course.position(depth), this.line);
                (
                    this.at(State::Hopped, time, cell),
                    arrives.map(|until| this.leg(Kind::Slide, time, cell, until)),
                )
            });
        }
    }

    #[inline(always)]
    fn hops(&mut self) {
        let time = usize::from(self.place.time);
        for ((poised, hop), ascends) in
            self.hop_costs(self.depth(), time).into_iter().zip([true, false])
        {
            self.offer(poised, hop, |this| {
                let direction = Direction::new(this.axis.other(), ascends);
                let from = this.place.cell.step(direction.opposite());
                let hop = Leg::new(Kind::Hop, direction, Moment::new(this.index, time), from, 0);
                (this.at(State::Poised, time, from), Some(hop))
            });
        }
    }

    #[inline(always)]
    fn waits(&mut self) {
        let (depth, cell, leaves) = (self.depth(), self.place.cell, usize::from(self.place.time));
        let stopping =
            widen(self.edges.stopping[(self.run().edge_ahead(self.position), self.line)]);
        for time in self.course.times(depth).start..leaves {
            let standing = if time == 0 { self.riding(depth, 0) } else { self.slid(depth, time) };
            self.offer(standing, stopping, |this| {
                (this.at(State::Slid, time, cell), Some(this.leg(Kind::Wait, time, cell, leaves)))
            });
        }
    }

    /// From the line below and from the one above: the cost of being poised, and of the hop.
    #[inline(always)]
    fn hop_costs(&self, depth: usize, time: usize) -> [(i32, i32); 2] {
        let poised = &self.costs.poised[self.course.poised_row(depth, time)].0;
        let across = &self.request.conflicts.edges[self.axis.other() as usize];
        let position = self.course.position(depth);
        let (hopping, tolls) = (
            &across.hopping[position],
            &self.request.conflicts.runs[self.index].tolls.table[position],
        );
        [(self.line + WIDTH - 1, self.line), (self.line + 1, self.line + 1)].map(|(line, edge)| {
            let hop = i32::from(self.request.step_cost)
                + widen(hopping[edge % WIDTH])
                + i32::from(tolls[edge % WIDTH]);
            (widen(poised[line % WIDTH]) + self.offset, hop)
        })
    }

    /// Time 0 is the end of the sheet before.
    #[inline(always)]
    fn at(&self, state: State, time: usize, cell: Cell) -> Place {
        let state = if time == 0 { State::Done } else { state };
        Place { state, sheet: self.place.sheet - u8::from(time == 0), time: time as u8, cell }
    }

    #[inline(always)]
    fn leg(&self, kind: Kind, time: usize, start: Cell, until: usize) -> Leg {
        Leg::new(kind, self.run().direction, Moment::new(self.index, time), start, until - time)
    }

    #[inline(always)]
    fn before(&self, cell: Cell) -> i32 {
        let sheet = usize::from(self.place.sheet) - 1;
        let axis = self.costs.sheets[sheet].layer.axis;
        let is_priced = self.costs.windows.at(self.index, axis).contains(&cell.position(axis));
        if is_priced { self.costs.after(sheet, cell) } else { widen(INFINITE) }
    }

    #[inline(always)]
    fn riding(&self, depth: usize, time: usize) -> i32 {
        widen(self.costs.riding[self.course.riding_row(depth, time)].0[self.line % WIDTH])
            + self.offset
    }

    #[inline(always)]
    fn slid(&self, depth: usize, time: usize) -> i32 {
        let back = self.run().edge_behind(self.course.position(depth));
        let earlier =
            depth.checked_sub(1).map_or(widen(INFINITE), |depth| self.riding(depth, time - 1));
        earlier + widen(self.edges.crossing[(back, self.line)])
    }

    #[inline(always)]
    fn claim(&self, boundary: usize) -> i32 {
        let claims = &self.request.conflicts.boundaries[boundary];
        claims.cost[self.axis as usize][(self.position, self.line)].into()
    }

    #[inline(always)]
    fn run(&self) -> Run {
        self.request.conflicts.runs[self.index].run
    }

    #[inline(always)]
    fn depth(&self) -> usize {
        self.course.depth(self.position)
    }
}
