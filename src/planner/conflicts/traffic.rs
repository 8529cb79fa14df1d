//! Where the robots are during one run. The tables of edges know no time, and those of cells know
//! only the boundaries between runs. This record adds the times within a run, which decide who
//! supports whom, and whom a hop runs into. `update` keeps it current.

use super::hop_penalties::HopPenalties;
use crate::grid::Cell;
use crate::lanes::{Table, WIDTH};
use crate::planner::model::leg::{Kind, Leg};
use crate::planner::model::run::Run;
use crate::problem::MOST_ROBOTS;

/// The rests, waits and hops of all robots in one run.
#[derive(Clone, Debug)]
pub struct RunTraffic {
    pub(super) run: Run,
    /// The earliest time at which a robot rests on each cell, or the run's length if none does. It
    /// is indexed by position and then by line. A rest needs a wall if its arrival is earlier than
    /// that of the cell ahead.
    pub(super) arrival: Table,
    pub(super) hop_penalties: HopPenalties,
    /// The number of conflicts in this run that involve a hop.
    pub(super) hop_conflicts: i32,
    rests: RestsByLine,
    waits: Vec<Leg>,
    hops: Vec<Leg>,
    /// The number of hops that begin or end on each cell, by position and then by line.
    touches: Table<u16>,
    /// For each line, a word with a bit set for each position whose `touches` is not 0.
    touched: [u32; WIDTH],
}

impl RunTraffic {
    pub fn new(run: Run) -> Self {
        Self {
            run,
            arrival: Table::filled(run.length as u8),
            hop_penalties: HopPenalties::default(),
            hop_conflicts: 0,
            rests: RestsByLine::new(),
            waits: Vec::new(),
            hops: Vec::new(),
            touches: Table::default(),
            touched: [0; WIDTH],
        }
    }

    /// Adds a robot's leg to the record if `is_present`, and otherwise removes it. For a rest, the
    /// caller updates `arrival` itself, because it needs both the old and the new value.
    #[inline(always)]
    pub fn record(&mut self, robot: usize, leg: Leg, is_present: bool) {
        match leg.kind {
            Kind::Rest => self.rests.toggle(robot, leg),
            Kind::Hop => self.record_hop(leg, is_present),
            _ => add_or_remove(&mut self.waits, leg, is_present),
        }
    }

    fn record_hop(&mut self, hop: Leg, is_present: bool) {
        add_or_remove(&mut self.hops, hop, is_present);
        for cell in [hop.start(), hop.end()] {
            let (position, line) = cell.along(self.run.direction.axis());
            let touches = &mut self.touches[(position, line)];
            let bits = &mut self.touched[line % WIDTH];
            *touches = if is_present { *touches + 1 } else { *touches - 1 };
            *bits = *bits & !(1 << position) | u32::from(*touches > 0) << position;
        }
    }

    /// Returns the earliest time at which a recorded robot rests on `cell`, or the run's length if
    /// none does.
    pub fn earliest_rest(&self, cell: Cell) -> u8 {
        let rests = self.rests.on(cell.line(self.run.direction.axis()));
        let times = rests.filter(|rest| rest.end() == cell).map(Leg::arrival);
        times.fold(self.run.length, usize::min) as u8
    }

    /// Returns `false` if `leg` is no hop and touches no cell of a recorded hop. That quick test
    /// rules out most legs.
    #[inline(always)]
    pub fn may_conflict_with_hop(&self, leg: Leg) -> bool {
        leg.kind == Kind::Hop || self.touched[leg.line() % WIDTH] & leg.cell_bits() != 0
    }

    /// Calls `report` with the cell of each conflict that `leg` would have with the recorded legs,
    /// where at least one of the two legs is a hop.
    pub fn for_each_hop_conflict(&self, leg: Leg, mut report: impl FnMut(Cell)) {
        if leg.kind == Kind::Hop {
            for cell in [leg.start(), leg.end()] {
                (0..self.robots_on(cell, leg.begins.time())).for_each(|_| report(cell));
            }
            (0..self.landings_like(leg)).for_each(|_| report(leg.end()));
        } else {
            for hop in &self.hops {
                let cell = leg.cell_at(hop.begins.time());
                cell.filter(|&cell| cell == hop.start() || cell == hop.end()).map(&mut report);
            }
        }
    }

    /// Lists the recorded hops that are in conflict, once for each of their two cells that has a
    /// conflict.
    pub fn conflicting_hops(&self) -> impl Iterator<Item = (Leg, Cell)> {
        self.hops.iter().take_while(|_| self.hop_conflicts > 0).flat_map(|&hop| {
            let robots = |cell| self.robots_on(cell, hop.begins.time());
            let is_start_shared = robots(hop.start()) > 1;
            let is_end_shared = robots(hop.end()) + self.landings_like(hop) > 1;
            is_start_shared
                .then_some((hop, hop.start()))
                .into_iter()
                .chain(is_end_shared.then_some((hop, hop.end())))
        })
    }

    /// Returns the number of robots on `cell` once `time` commands of the run are done, before any
    /// hops at that time.
    fn robots_on(&self, cell: Cell, time: usize) -> usize {
        let (position, line) = cell.along(self.run.direction.axis());
        let is_there = |leg: Leg| leg.position_at(time) == Some(position);
        let waiting = self.waits.iter().filter(|&&wait| wait.line() == line && is_there(wait));
        waiting.count() + self.rests.on(line).filter(|&rest| is_there(rest)).count()
    }

    /// Returns the number of recorded hops that land on the same cell at the same time as `hop`.
    fn landings_like(&self, hop: Leg) -> usize {
        self.hops
            .iter()
            .filter(|other| (other.begins, other.end()) == (hop.begins, hop.end()))
            .count()
    }
}

/// Adds `leg` to `legs` if `is_present`, and otherwise removes one copy of it.
fn add_or_remove(legs: &mut Vec<Leg>, leg: Leg, is_present: bool) {
    if is_present {
        legs.push(leg);
    } else if let Some(place) = legs.iter().position(|&other| other == leg) {
        legs.swap_remove(place);
    }
}

/// Each robot's last leg in one run, with an index to find the legs that lie on a given line.
#[derive(Clone, Debug)]
struct RestsByLine {
    legs: [Option<Leg>; MOST_ROBOTS],
    /// For each line, a word with a bit set for each robot whose leg lies on that line.
    robots: [u128; WIDTH],
}

impl RestsByLine {
    fn new() -> Self {
        Self { legs: [None; MOST_ROBOTS], robots: [0; WIDTH] }
    }

    /// Adds the robot's leg if it is absent, and removes it if it is present.
    #[inline(always)]
    fn toggle(&mut self, robot: usize, leg: Leg) {
        self.legs[robot] = Some(leg);
        self.robots[leg.line() % WIDTH] ^= 1 << robot;
    }

    fn on(&self, line: usize) -> impl Iterator<Item = Leg> {
        let mut robots = self.robots[line % WIDTH];
        std::iter::from_fn(move || {
            let leg = self.legs.get(robots.trailing_zeros() as usize)?;
            robots &= robots - 1;
            *leg
        })
    }
}
