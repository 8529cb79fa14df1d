//! The anneal on one schedule: take a robot out, reroute it against the others, put it back.

mod agenda;
mod cooling;
mod fleet;
mod openings;
pub mod parking;
pub mod recall;
#[cfg(test)]
mod tests;

use super::fallback;
use super::journal::Event;
use super::params::Params;
use super::workshop::Workshop;
use crate::planner::model::route;
use crate::planner::model::schedule::Schedule;
use crate::sim::Replay;
use agenda::Agenda;
use cooling::Cooling;
use fleet::{Fleet, Visit};
use rand::Rng;

/// By this stage of the cooling, a jam is plain to see.
const JAM_STAGE: f64 = 0.15;
/// It has so many times the conflicts that the cooling aims for.
const JAM_EXCESS: f64 = 2.5;
/// Stages at which the routes are mended, in case their conflicts never clear.
const MENDING_STAGES: [f64; 4] = [0.88, 0.93, 0.97, 1.0];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OnJam {
    Stop,
    Persist,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Cooled,
    Jammed,
    /// A robot had no route, or the time ran out first.
    Unroutable,
}

/// Anneals a schedule, to be fully cooled when the progress reaches `until`.
pub fn run(shop: &mut Workshop, schedule: Schedule, until: f64, on_jam: OnJam) -> Ending {
    let params = shop.params;
    let Some(mut anneal) = Anneal::start(shop, &params, schedule) else {
        return Ending::Unroutable;
    };
    anneal.cool(shop, JAM_STAGE, until);
    if on_jam == OnJam::Stop && anneal.is_jammed() && !shop.has_reached(until) {
        return Ending::Jammed;
    }
    for stage in MENDING_STAGES {
        anneal.cool(shop, stage, until);
        anneal.mend(shop);
        if shop.has_reached(1.0) {
            // Another mending would find the same routes, and overrun the limit once more.
            break;
        }
    }
    Ending::Cooled
}

struct Anneal<'a> {
    fleet: Fleet<'a>,
    cooling: Cooling,
    has_settled: bool,
}

impl<'a> Anneal<'a> {
    /// Routes the robots in turn. `None` if one of them has no route, or the time is up.
    fn start<'b: 'a>(
        shop: &mut Workshop<'b>,
        params: &'a Params,
        schedule: Schedule,
    ) -> Option<Self> {
        let robots = shop.problem.robots.len();
        let mut fleet = Fleet::new(shop.problem, params, shop.backend, schedule, &mut shop.rng);
        for _ in 0..robots {
            shop.budget.take_iteration()?;
            fleet.add_robot(&mut shop.rng)?;
        }
        let mut anneal = Self { fleet, cooling: Cooling::new(*params, robots), has_settled: false };
        anneal.note_if_settled(shop);
        Some(anneal)
    }

    /// Cools evenly to `stage`, at the pace that would end the anneal when the progress reaches
    /// `end`. Stops early if the schedule could not beat the record even with no steps.
    fn cool(&mut self, shop: &mut Workshop, stage: f64, end: f64) {
        let (first_stage, began) = (self.cooling.stage(), shop.budget.progress());
        let until = shop
            .budget
            .part_way_to(end, 1.0 - (1.0 - stage) / (1.0 - first_stage).max(f64::EPSILON));
        while !shop.has_reached(until) && shop.best.could_improve(self.fleet.schedule().commands())
        {
            let share = ((shop.budget.progress() - began) / (until - began)).min(1.0);
            let stage = first_stage + (stage - first_stage) * share;
            self.cooling.advance(stage, self.fleet.conflicts().count(), self.has_settled);
            self.sweep(shop);
            let (commands, conflicts) = (self.fleet.commands(), self.fleet.conflicts().count());
            shop.note(|| Event::Sweep {
                stage,
                commands,
                conflicts,
                price: self.cooling.base_price(),
            });
        }
    }

    /// An anneal that is merely short of time has many conflicts too, but few steps as yet.
    fn is_jammed(&self) -> bool {
        let steps = self.fleet.commands() - self.fleet.schedule().commands();
        3 * steps > self.fleet.routes().len()
            && self.fleet.conflicts().count() as f64 > JAM_EXCESS * self.cooling.target()
    }

    /// Offers the routes as they are, with their conflicts mended by individual steps.
    fn mend(&self, shop: &mut Workshop) {
        if shop.best.could_improve(self.fleet.commands() + self.fleet.conflicts().count()) {
            let walls = self.fleet.conflicts().walls();
            let replay = fallback::mend(
                shop.problem,
                self.fleet.schedule(),
                self.fleet.routes(),
                walls,
                &shop.budget,
            );
            shop.best.offer(replay, self.fleet.schedule());
            shop.note(|| Event::Mending);
        }
    }

    fn sweep(&mut self, shop: &mut Workshop) {
        let (began, mut reroutes, mut recalls) = (shop.budget.elapsed(), 0, 0);
        self.fleet.reprice(self.cooling.temperature(), self.cooling.pricings(&mut shop.rng));
        let agenda =
            Agenda::draw(self.fleet.routes(), self.fleet.conflicts(), &shop.params, &mut shop.rng);
        for robot in agenda.robots() {
            let (visit, count) = match shop.rng.random::<f64>() < self.cooling.recall_chance() {
                true => (Visit::Recall, &mut recalls),
                false => (Visit::Reroute, &mut reroutes),
            };
            self.fleet.visit(robot, visit, &mut shop.rng);
            *count += 1;
            self.note_if_settled(shop);
            // In a jam, a whole sweep can take many milliseconds.
            if shop.budget.is_overdue() {
                break;
            }
        }
        shop.budget.spend_on_sweep(reroutes, recalls, shop.budget.elapsed() - began);
    }

    fn note_if_settled(&mut self, shop: &mut Workshop) {
        self.has_settled |= self.fleet.conflicts().count() == 0;
        if self.fleet.conflicts().count() == 0 && shop.best.could_improve(self.fleet.commands()) {
            let plan = route::plan(
                self.fleet.schedule(),
                self.fleet.routes(),
                self.fleet.conflicts().walls(),
            );
            let replay = Replay::of(shop.problem, plan);
            debug_assert_eq!(replay.distance, 0, "routes without conflicts replay exactly");
            shop.best.offer(replay, self.fleet.schedule());
        }
    }
}
