//! Tests that each conflict raises, and pays, the penalty of its own edge or cell and no other.

use super::Crowd;
use super::recount::{Recount, Site, equal_pairs};
use crate::grid::{Cell, Edge};
use crate::planner::conflicts::{ConflictTables, PenaltyRule, STEP};
use crate::planner::model::leg::{Kind, Leg};
use crate::planner::model::route::Route;
use crate::testing::{Random, for_seeds};
use rand::prelude::*;

/// Updates the crowd's penalties once. The bases and rises, for edges and then for cells, are in
/// units of cost.
fn update_penalties(
    crowd: &mut Crowd,
    bases_and_rises: [(u8, u8); 2],
    decay: f64,
    toll_share: f64,
) {
    let commands = |cost| f64::from(cost) / f64::from(STEP);
    let rng = &mut Random::seed_from_u64(0);
    let penalty_rules = bases_and_rises
        .map(|(base, rise)| PenaltyRule::new(commands(base), commands(rise), decay, rng));
    crowd.conflicts.update_penalties(penalty_rules, toll_share);
}

/// Returns a crowd whose penalties differ from place to place, yet are so low that no cost or
/// credit meets its cap.
fn with_uneven_penalties(robots: usize, rng: &mut Random) -> Crowd {
    let mut crowd = Crowd::at_penalty(robots, 1, rng);
    update_penalties(&mut crowd, [(1, 2), (2, 3)], 0.0, 1.0);
    crowd
}

fn penalty(conflicts: &ConflictTables, site: Site) -> usize {
    match site {
        Site::Edge(edge) => conflicts.edge_at(edge).penalty as usize,
        Site::Cell { boundary, cell } => conflicts.reservations_at(boundary, cell).1 as usize,
    }
}

fn hop_penalty(conflicts: &ConflictTables, hop: Leg) -> usize {
    conflicts.hop_penalty_at(hop.begins.run(), (hop.line(), hop.edges().start)) as usize
}

fn hops(routes: &[Route]) -> impl Iterator<Item = Leg> {
    routes.iter().flat_map(|route| route.legs.clone()).filter(|leg| leg.kind == Kind::Hop)
}

fn hop_penalties(Crowd { routes, conflicts, .. }: &Crowd) -> usize {
    hops(routes).map(|hop| hop_penalty(conflicts, hop)).sum()
}

fn all_penalties_and_hop_penalties(crowd: &Crowd) -> i32 {
    let recount = Recount::of(&crowd.schedule, &crowd.routes);
    let penalties: usize = recount.sites().map(|site| penalty(&crowd.conflicts, site)).sum();
    (penalties + hop_penalties(crowd)) as i32
}

#[test]
fn penalties_rise_where_conflicts_stand_and_nowhere_else() {
    let mut raised_by_hops_alone = 0;
    for_seeds(40, |rng| {
        let mut crowd = Crowd::new(25, rng);
        update_penalties(&mut crowd, [(3, 9), (5, 21)], 0.25, 0.0);
        let Recount { plain, of_hops, .. } = Recount::of(&crowd.schedule, &crowd.routes);
        for edge in Edge::rows().flatten().filter(|&edge| !crowd.walls.contains(edge)) {
            let expected = if plain.contains(&Site::Edge(edge)) { 9..=10 } else { 3..=3 };
            assert!(expected.contains(&penalty(&crowd.conflicts, Site::Edge(edge))), "{edge:?}");
        }
        for boundary in 0..=crowd.schedule.runs().len() {
            for site in Cell::all().map(|cell| Site::Cell { boundary, cell }) {
                let expected = match (plain.contains(&site), of_hops.contains(&site)) {
                    (false, false) => 5..=5,
                    (true, false) => 20..=21,
                    // Each of the hops adds a rise.
                    (false, true) => 20..=127,
                    (true, true) => 36..=127,
                };
                assert!(expected.contains(&penalty(&crowd.conflicts, site)), "{site:?}");
            }
        }
        raised_by_hops_alone += of_hops.iter().filter(|site| !plain.contains(site)).count();
    });
    assert!(raised_by_hops_alone > 100, "only {raised_by_hops_alone}");
}

#[test]
fn a_hop_penalty_rises_once_for_each_conflicting_hop_over_its_edge() {
    let (mut penalised, mut free) = (0, 0);
    for_seeds(100, |rng| {
        let mut crowd = Crowd::new(25, rng);
        // A hop penalty rises by a share of the cells' rise, and decays twice as fast: 32 × 0.5 ×
        // 0.75.
        update_penalties(&mut crowd, [(4, 1), (4, 32)], 0.125, 0.5);
        let conflicting = Recount::of(&crowd.schedule, &crowd.routes).conflicting_hops;
        let place = |hop: Leg| (hop.begins.run(), hop.line(), hop.edges());
        // The very same hop by two robots may count once or twice.
        if !equal_pairs(&conflicting).is_empty() {
            return;
        }
        for hop in hops(&crowd.routes) {
            let sharing = conflicting.iter().filter(|&&other| place(other) == place(hop)).count();
            assert_eq!(hop_penalty(&crowd.conflicts, hop), 12 * sharing, "{hop:?}");
            *(if sharing > 0 { &mut penalised } else { &mut free }) += 1;
        }
    });
    assert!(penalised > 100 && free > 100, "only {penalised} and {free}");
}

#[test]
fn a_conflict_cost_is_what_its_route_adds_to_all_penalties_and_hop_penalties() {
    for_seeds(60, |rng| {
        let mut crowd = with_uneven_penalties(25, rng);
        while !crowd.routes.is_empty() {
            let before = all_penalties_and_hop_penalties(&crowd);
            let route = crowd.routes.pop().unwrap();
            let conflict_cost = crowd.conflicts.remove(crowd.routes.len(), &route);
            assert_eq!(
                conflict_cost.charges - conflict_cost.credits,
                before - all_penalties_and_hop_penalties(&crowd)
            );
        }
    });
}

#[test]
fn without_support_the_quick_charges_count_each_plain_conflict_from_both_sides() {
    let mut compared = 0;
    for_seeds(800, |rng| {
        let crowd = with_uneven_penalties(6, rng);
        let Crowd { schedule, routes, conflicts, .. } = &crowd;
        let rests: Vec<Leg> = routes.iter().flat_map(Route::rests).collect();
        let has_company = |rest: &Leg| {
            let in_its_line = rests.iter().filter(|other| {
                (other.begins.run(), other.line()) == (rest.begins.run(), rest.line())
            });
            in_its_line.filter(|other| other.to().abs_diff(rest.to()) <= 1).count() > 1
        };
        if !rests.iter().any(has_company) {
            let plain = Recount::of(schedule, routes).plain;
            let penalties: usize = plain.iter().map(|&site| penalty(conflicts, site)).sum();
            let charges = routes.iter().map(|route| conflicts.charges(route)).sum::<i32>() as usize;
            assert_eq!(charges, 2 * penalties + hop_penalties(&crowd));
            compared += plain.len();
        }
    });
    assert!(compared > 500, "only {compared} conflicts were compared");
}
