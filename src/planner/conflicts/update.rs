//! Inserts a route into the conflict tables or removes it, leg by leg. A removal also adds up what
//! the route's conflicts cost, which is the figure that the anneal's new route must beat.

use super::ConflictTables;
use super::tables::{EdgeTables, Reservations, ones};
use super::traffic::RunTraffic;
use crate::grid::Cell;
use crate::lanes::{Kernel, Lanes, WIDTH};
use crate::planner::model::leg::{Kind, Leg};
use crate::planner::model::route::Route;

/// The largest credit for supporting one robot, in units of cost. The router's costs are unsigned
/// bytes, and it keeps its cheapest partial route at this value, so that taking off a credit cannot
/// go below 0.
///
/// The cost of a removed route is what the router's new route must beat. So a removal keeps to the
/// same cap, or else a robot that gives much support could never change its route.
pub const MOST_CREDIT: u8 = 40;

/// What one route adds to the sum of all penalties: `charges − credits`, in units of cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ConflictCost {
    /// The penalties for the conflicts that the route is part of, plus the hop penalties of the
    /// edges that it hops over. The cost of its steps is not included.
    pub charges: i32,
    /// The penalties that the route spares the robots that it supports, each capped at
    /// [`MOST_CREDIT`].
    pub credits: i32,
}

/// The insertion (`SIGN` = 1) or the removal (`SIGN` = −1) of one robot's route. Only a removal
/// returns the route's cost.
pub struct TableUpdate<'a, const SIGN: i16> {
    pub tables: &'a mut ConflictTables,
    pub robot: usize,
    pub route: &'a Route,
}

impl<const SIGN: i16> Kernel for TableUpdate<'_, SIGN> {
    type Output = ConflictCost;

    #[inline(always)]
    fn run<V: Lanes>(self) -> ConflictCost {
        let ConflictTables { edges, boundaries, runs, count, .. } = self.tables;
        let mut tally = Tally::<SIGN> {
            robot: self.robot,
            conflicts: 0,
            conflict_cost: ConflictCost::default(),
        };
        tally.reserve(&mut boundaries[0], self.route.start);
        // All crossings go first, so that the capped credit of a removed rest counts only the
        // crossings of other robots. The step that parks a robot counts as no crossing, because the
        // robot then blocks that edge as a wall would.
        for leg in self.route.legs.iter().filter(|leg| leg.kind != Kind::Park) {
            tally.cross(&mut edges[leg.axis() as usize], *leg);
        }
        for leg in &self.route.legs {
            let edges = &mut edges[leg.axis() as usize];
            let run = leg.begins.run();
            if leg.kind == Kind::Rest {
                let traffic = &mut runs[run];
                let reservations = &mut boundaries[run + 1];
                let others = tally.reserve(reservations, leg.end());
                tally.record_in_run(traffic, reservations, *leg);
                tally.rest(traffic, edges, *leg, others > 0);
            } else if matches!(leg.kind, Kind::Step | Kind::Park) {
                tally.reserve(&mut boundaries[run], leg.end());
            } else {
                tally.hop_or_wait(&mut runs[run], &boundaries[run + 1], edges, *leg);
            }
        }
        *count = count.wrapping_add_signed(isize::from(SIGN) * tally.conflicts as isize);
        // Nobody needs the cost of an insertion, and this lets the compiler leave its sums out.
        if SIGN < 0 { tally.conflict_cost } else { ConflictCost::default() }
    }
}

/// Changes the tables for one route, and adds up that route's conflicts and their cost on the way.
struct Tally<const SIGN: i16> {
    robot: usize,
    /// How many more conflicts the tables have when they hold the route than when they do not. It
    /// has the same sign for an insertion and for a removal.
    conflicts: i32,
    conflict_cost: ConflictCost,
}

impl<const SIGN: i16> Tally<SIGN> {
    /// Counts that the route has this many more `conflicts`, each of which costs `penalty`.
    #[inline(always)]
    fn charge(&mut self, conflicts: i32, penalty: u8) {
        self.conflicts += conflicts;
        self.conflict_cost.charges += conflicts * i32::from(penalty);
    }

    /// Adds or removes a reservation of `cell`, and returns the number of other reservations of
    /// that cell.
    #[inline(always)]
    fn reserve(&mut self, reservations: &mut Reservations, cell: Cell) -> u16 {
        reservations.add(cell, SIGN);
        let others = reservations.count_at(cell) - u16::from(SIGN > 0);
        self.charge(others.into(), reservations.penalty_at(cell));
        others
    }

    /// Adds or removes the leg's crossings of edges, and charges for each wall that is needed on
    /// those edges.
    #[inline(always)]
    fn cross(&mut self, edges: &mut EdgeTables, leg: Leg) {
        edges.add_crossings(leg, SIGN);
        for edge in ones(edges.needed[leg.line() % WIDTH] & leg.edge_bits()) {
            self.charge(edges.needs[(leg.line(), edge)].into(), edges.penalty[(leg.line(), edge)]);
        }
    }

    /// Adds the leg to the record of where the robots are during its run, or removes it. Charges
    /// for each conflict between the leg and another in which one of the two is a hop.
    #[inline(always)]
    fn record_in_run(&mut self, traffic: &mut RunTraffic, reservations: &Reservations, leg: Leg) {
        if SIGN < 0 {
            traffic.record(self.robot, leg, false);
        }
        if traffic.may_conflict_with_hop(leg) {
            let before = self.conflicts;
            traffic
                .for_each_hop_conflict(leg, |cell| self.charge(1, reservations.penalty_at(cell)));
            traffic.hop_conflicts += i32::from(SIGN) * (self.conflicts - before);
        }
        if SIGN > 0 {
            traffic.record(self.robot, leg, true);
        }
    }

    /// Adds or removes a hop, which pays its hop penalty, or a wait, which needs the wall ahead if
    /// it stands still for any time.
    #[inline(always)]
    fn hop_or_wait(
        &mut self,
        traffic: &mut RunTraffic,
        reservations: &Reservations,
        edges: &mut EdgeTables,
        leg: Leg,
    ) {
        self.record_in_run(traffic, reservations, leg);
        if leg.kind == Kind::Hop {
            self.conflict_cost.charges += i32::from(traffic.hop_penalties.of(leg));
            // `record_in_run` has counted the hop and the robot's own leg before it as a pair, but
            // those two are no conflict.
            self.charge(-1, reservations.penalty_at(leg.start()));
            traffic.hop_conflicts -= i32::from(SIGN);
        } else {
            self.need(edges, leg, leg.stands());
        }
    }

    /// Updates the arrival on the cell where a rest ends, and with it the needs for the walls ahead
    /// of that cell and behind it. The charge and the credit are those that `view::RestCost`
    /// predicts. `is_shared` says whether another robot ends the run on the same cell, in which
    /// case a removal must look up that robot's arrival.
    #[inline(always)]
    fn rest(
        &mut self,
        traffic: &mut RunTraffic,
        edges: &mut EdgeTables,
        leg: Leg,
        is_shared: bool,
    ) {
        let position = leg.to();
        let line = leg.line();
        let heading = leg.direction.heading();
        let old = traffic.arrival[(position, line)];
        let new = match (SIGN > 0, is_shared) {
            (true, _) => old.min(leg.arrival() as u8),
            (false, true) => traffic.earliest_rest(leg.end()),
            (false, false) => traffic.run.length as u8,
        };
        traffic.arrival[(position, line)] = new;
        let ahead = traffic.arrival[(heading.ahead(position, 1), line)];
        let behind = traffic.arrival[(heading.behind(position, 1), line)];
        self.need(edges, leg, (new < ahead) != (old < ahead));
        if (behind < new) != (behind < old) {
            let back = (line, heading.edge_behind(position));
            edges.add_needs(line, back.1, -SIGN);
            let spared = i32::from(edges.crossings[back]);
            self.conflicts -= spared;
            self.conflict_cost.credits +=
                (spared * i32::from(edges.penalty[back])).min(MOST_CREDIT.into());
        }
    }

    /// If `is_needed`, adds or removes a need for the wall ahead of the leg, and charges for each
    /// crossing of that edge.
    #[inline(always)]
    fn need(&mut self, edges: &mut EdgeTables, leg: Leg, is_needed: bool) {
        let at = (leg.line(), leg.edge_ahead());
        edges.add_needs(at.0, at.1, SIGN * i16::from(is_needed));
        self.charge(i32::from(is_needed) * i32::from(edges.crossings[at]), edges.penalty[at]);
    }
}
