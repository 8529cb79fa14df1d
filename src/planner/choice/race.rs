//! Anneals several schedules side by side, and drops the worse half again and again.

use crate::planner::anneal::Anneal;
use crate::planner::model::schedule::Schedule;
use crate::planner::workshop::Workshop;

/// Stages of the winner's cooling at which it is salvaged, in case its conflicts never clear.
const SALVAGE_STAGES: [f64; 4] = [0.88, 0.93, 0.97, 1.0];

/// The winner is fully cooled when the progress reaches `until`.
pub fn run(shop: &mut Workshop, schedules: Vec<Schedule>, until: f64) {
    let heats_end = shop.budget.part_way_to(until, shop.params.race_share);
    let mut field = Vec::new();
    for schedule in schedules {
        if !shop.has_reached(if field.is_empty() { until } else { heats_end }) {
            field.extend(Anneal::start(shop, schedule));
        }
    }
    let mut stage = 0.0;
    let heats = field.len().next_power_of_two().ilog2();
    for heat in 1..=heats {
        // Early heats share their time among more entrants, so they cool less.
        stage = shop.params.race_cooling * (f64::from(heat) / f64::from(heats)).powi(2);
        let heat_ends = shop.budget.part_way_to(heats_end, 1.0 / f64::from(heats - heat + 1));
        run_heat(shop, &mut field, stage, heat_ends);
    }
    let Some(winner) = field.first_mut() else {
        return;
    };
    for next_stage in SALVAGE_STAGES {
        let stage_ends = shop.budget.part_way_to(until, (next_stage - stage) / (1.0 - stage));
        winner.cool(shop, next_stage, stage_ends);
        winner.salvage(shop);
        if shop.has_reached(1.0) {
            // Another salvage would find the same routes, and overrun the limit once more.
            break;
        }
        stage = next_stage;
    }
}

fn run_heat(shop: &mut Workshop, field: &mut Vec<Anneal>, stage: f64, until: f64) {
    let size = field.len();
    for (place, anneal) in field.iter_mut().enumerate() {
        let turn_ends = shop.budget.part_way_to(until, 1.0 / (size - place) as f64);
        anneal.cool(shop, stage, turn_ends);
    }
    field.sort_by(|one, other| one.outlook().total_cmp(&other.outlook()));
    field.truncate(size.div_ceil(2));
}
