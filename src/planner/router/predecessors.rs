//! The dynamic program read backwards: the ways by which a robot can have come to a place.

use super::costs::{ForwardCosts, LayerCosts};
use super::ranking::Ranking;
use super::request::Request;
use super::timeline::{TIME_PAIRS, Timeline};
use crate::grid::{Cell, Direction};
use crate::lanes::{INFINITE, Table, WIDTH};
use crate::planner::conflicts::{RestCost, RunView, widen};
use crate::planner::model::leg::{Kind, Leg, Moment};
use crate::planner::model::run_range::RunRange;

/// A choice is a time, with this added for the second of two ways at that time.
const SECOND: usize = WIDTH;

#[derive(Clone, Copy, Default)]
pub struct Node {
    pub kind: NodeKind,
    pub layers_done: u8,
    pub cell: Cell,
}

#[derive(Clone, Copy, Default)]
pub enum NodeKind {
    /// After the sheet's layer.
    #[default]
    AfterLayer,
    /// In an open run, from `time` to `until`. Only a slide will do, unless `may_have_hopped`.
    Standing { time: u8, until: u8, may_have_hopped: bool },
    /// Just after a hop.
    Landed { time: u8 },
}

/// Where a choice leads. A rest or a wait in an open run takes two, and the second gives its leg.
pub struct Predecessor {
    pub node: Node,
    pub leg: Option<Leg>,
    /// What the tables charge for the way to `node`.
    pub reaching: i32,
}

/// The origins of one place. Costs in here lack the offset of the sheet before.
#[derive(Clone, Copy)]
pub struct Predecessors<'a> {
    request: &'a Request<'a>,
    costs: &'a ForwardCosts,
    node: Node,
    layer_costs: &'a LayerCosts,
    /// The costs before the layer, and the place, both along the layer's axis.
    before: &'a Table,
    position: usize,
    line: usize,
}

impl<'a> Predecessors<'a> {
    /// Offers the ranking the cost of reaching the place by each origin, and follows its choice.
    #[inline(always)]
    pub fn choose(
        request: &'a Request,
        costs: &'a ForwardCosts,
        node: Node,
        ranking: &mut Ranking,
    ) -> Option<Predecessor> {
        let number = usize::from(node.layers_done);
        let layer_costs = &costs.by_layer[number];
        let previous = &costs.by_layer[number - 1];
        let before =
            if layer_costs.is_transposed { &layer_costs.transposed } else { &previous.table };
        let (position, line) = node.cell.along(layer_costs.layer.axis);
        let this = Self { request, costs, node, layer_costs, before, position, line: line % WIDTH };
        ranking.add_to_offers(previous.offset);
        let predecessor = match node.kind {
            NodeKind::AfterLayer if !layer_costs.layer.is_run => this.walk(ranking),
            NodeKind::AfterLayer if !request.limits.hops.is_open(layer_costs.layer.index()) => {
                this.closed_run(ranking)
            }
            NodeKind::AfterLayer => this.open_run(ranking),
            NodeKind::Standing { time, until, may_have_hopped } => {
                this.slide(time.into(), until.into(), may_have_hopped, ranking)
            }
            NodeKind::Landed { time } => this.hop(time.into(), ranking),
        }?;
        Some(Predecessor { reaching: predecessor.reaching + previous.offset, ..predecessor })
    }

    /// One step from either side, or none.
    #[inline(always)]
    fn walk(&self, ranking: &mut Ranking) -> Option<Predecessor> {
        const NO_STEP: usize = 2;
        let Self { request, layer_costs, position, line, .. } = *self;
        let boundary = layer_costs.layer.index();
        let axis = layer_costs.layer.axis;
        let window = self.costs.windows.at(boundary, axis);
        let reservation_cost = request.conflicts.reservation_cost(boundary, axis);
        let entry_cost =
            i32::from(request.limits.step_cost) + widen(reservation_cost[(position, line)]);
        let sides = [position + 1, position.wrapping_sub(1)];
        for (side, from) in sides.into_iter().enumerate() {
            let outside = INFINITE * u8::from(!window.contains(&from));
            let edge = self.costs.edges[axis as usize].crossing_cost[(position + 1 - side, line)];
            ranking.offer(
                side,
                widen(layer_costs.table[(from, line)] | outside) + entry_cost + widen(edge),
            );
        }
        let staying = widen(self.before[(position, line)]);
        ranking.offer(NO_STEP, staying);
        Some(match ranking.choice()? {
            NO_STEP => Predecessor { node: self.start_at(position), leg: None, reaching: staying },
            side => {
                let cell = self.cell(sides[side]);
                let direction = Direction::new(axis, side == 1);
                let step = Leg::single(Kind::Step, direction, Moment::new(boundary, 0), cell);
                let reaching = layer_costs.table[(sides[side], line)].into();
                Predecessor { node: Node { cell, ..self.node }, leg: Some(step), reaching }
            }
        })
    }

    /// A slide of any length from the run's start, and a rest.
    #[inline(always)]
    fn closed_run(&self, ranking: &mut Ranking) -> Option<Predecessor> {
        let range = self.range();
        let view = self.view();
        let depth = self.depth();
        let rest = self.rest(ranking);
        let line = self.line;
        let mut slide_cost = 0;
        for time in 0..depth.min(range.length) + 1 {
            let from = range.heading.behind(self.position, time);
            let rest_cost = rest.charge(time, 0) - rest.credit(time, u8::from(time > 0));
            ranking.offer(time, widen(self.before[(from, line)]) + slide_cost + rest_cost);
            slide_cost += view.entry_cost(from, line);
        }
        let from = range.position(depth - ranking.choice()?);
        let leg = self.leg(0, from, range.length);
        let reaching = self.before[(from, line)].into();
        Some(Predecessor { node: self.start_at(from), leg: Some(leg), reaching })
    }

    /// The time at which the rest begins. Only one that no hop begins can earn a credit.
    #[inline(always)]
    fn open_run(&self, ranking: &mut Ranking) -> Option<Predecessor> {
        let rest = self.rest(ranking);
        let times = self.range().times(self.depth());
        let timeline = &self.timelines()[self.depth()];
        for time in times.clone() {
            ranking
                .offer(time, widen(self.riding(timeline, time, self.line)) + rest.charge(time, 0));
        }
        for time in times.start..rest.supports_before {
            let cost = self.slid(self.line, time) + rest.charge(time, 0)
                - rest.credit(time, u8::from(time > 0));
            ranking.offer(SECOND + time, cost);
        }
        let choice = ranking.choice()?;
        let (time, may_have_hopped) = (choice % SECOND, choice < SECOND);
        let reaching = match may_have_hopped {
            true => self.riding(timeline, time, self.line).into(),
            false => self.slid(self.line, time),
        };
        let until = self.range().length as u8;
        let kind = NodeKind::Standing { time: time as u8, until, may_have_hopped };
        Some(Predecessor { node: Node { kind, ..self.node }, leg: None, reaching })
    }

    /// The cells of the slide, which begins at the run's start or with a hop.
    #[inline(always)]
    fn slide(
        &self,
        arrives: usize,
        until: usize,
        may_have_hopped: bool,
        ranking: &mut Ranking,
    ) -> Option<Predecessor> {
        let range = self.range();
        let depth = self.depth();
        let line = self.line;
        let hops = self.request.limits.hops;
        let view = self.view();
        let timelines = &self.timelines()[..=depth];
        let landed = |timeline: &Timeline, time| {
            let no_hops =
                INFINITE * u8::from((hops.half_of_pair(time) == 1) | (time == range.length));
            timeline[hops.pair_of(time) % TIME_PAIRS].landed[line] | no_hops
        };
        let mut slide_cost = 0;
        for (cells, timeline) in (0..arrives).zip(timelines.iter().rev()) {
            let must_slide = INFINITE * u8::from((cells == 0) & !may_have_hopped);
            ranking
                .offer(cells, widen(landed(timeline, arrives - cells) | must_slide) + slide_cost);
            slide_cost += view.entry_cost(range.heading.behind(self.position, cells), line);
        }
        if arrives <= depth {
            ranking.offer(
                arrives,
                widen(self.before[(range.position(depth - arrives), line)]) + slide_cost,
            );
        }
        let cells = ranking.choice()?;
        let from = range.position(depth - cells);
        let time = arrives - cells;
        let leg = Some(self.leg(time, from, until));
        Some(if time == 0 {
            Predecessor {
                node: self.start_at(from),
                leg,
                reaching: self.before[(from, line)].into(),
            }
        } else {
            let kind = NodeKind::Landed { time: time as u8 };
            let cell = self.cell(from);
            let reaching = landed(&timelines[depth - cells], time).into();
            Predecessor { node: Node { kind, cell, ..self.node }, leg, reaching }
        })
    }

    /// The line that the hop comes from, and the time since which the robot has stood there.
    #[inline(always)]
    fn hop(&self, time: usize, ranking: &mut Ranking) -> Option<Predecessor> {
        let Self { position, line, .. } = *self;
        let view = self.view();
        let range = self.range();
        let sides = [line + 1, (line + WIDTH - 1) % WIDTH];
        for (side, from) in sides.into_iter().enumerate() {
            let hop =
                i32::from(self.request.limits.step_cost) + view.hop_cost(position, line + 1 - side);
            let waiting = view.wall_cost(position, from);
            for since in range.times(self.depth()).start..time + 1 {
                let cost = self.slid(from, since) + i32::from(since < time) * waiting + hop;
                ranking.offer(side * SECOND + since, cost);
            }
        }
        let choice = ranking.choice()?;
        let layer = self.layer_costs.layer;
        let (side, since) = (choice / SECOND, choice % SECOND);
        let cell = Cell::on(layer.axis, position, sides[side]);
        let direction = Direction::new(layer.axis.other(), side == 1);
        let kind =
            NodeKind::Standing { time: since as u8, until: time as u8, may_have_hopped: false };
        Some(Predecessor {
            node: Node { kind, cell, ..self.node },
            leg: Some(Leg::single(Kind::Hop, direction, Moment::new(layer.index(), time), cell)),
            reaching: self.slid(sides[side], since),
        })
    }

    /// Adds to the offers what every rest on the place pays.
    #[inline(always)]
    fn rest(&self, ranking: &mut Ranking) -> RestCost {
        let Self { request, layer_costs, position, line, .. } = *self;
        let noise = request.noise.at(layer_costs.layer.index(), (position, line));
        ranking.add_to_offers(self.view().reservation_cost(position, line) + noise);
        self.view().rest(position, line)
    }

    /// From a position of this line to the place.
    #[inline(always)]
    fn leg(&self, begins: usize, from: usize, until: usize) -> Leg {
        let number = self.layer_costs.layer.index();
        let run = self.view().run();
        let kind = if until == run.length { Kind::Rest } else { Kind::Wait };
        let moment = Moment::new(number, begins);
        let ends = [from, self.position];
        Leg::between(kind, run.direction, moment, until - begins, self.line, ends)
    }

    #[inline(always)]
    fn riding(&self, timeline: &Timeline, time: usize, line: usize) -> u8 {
        let hops = self.request.limits.hops;
        timeline[hops.pair_of(time) % TIME_PAIRS].riding[hops.half_of_pair(time)][line % WIDTH]
    }

    /// The cost of being at this position of a line from the start, or just after a slide.
    #[inline(always)]
    fn slid(&self, line: usize, time: usize) -> i32 {
        match (self.depth(), time) {
            (_, 0) => widen(self.before[(self.position, line)]),
            (0, _) => widen(INFINITE),
            (depth, _) => {
                let earlier = self.riding(&self.timelines()[depth - 1], time - 1, line);
                widen(earlier) + self.view().entry_cost(self.position, line)
            }
        }
    }

    #[inline(always)]
    fn timelines(&self) -> &'a [Timeline] {
        &self.costs.timelines[self.layer_costs.first_timeline..]
    }

    #[inline(always)]
    fn start_at(&self, position: usize) -> Node {
        Node {
            kind: NodeKind::AfterLayer,
            layers_done: self.node.layers_done - 1,
            cell: self.cell(position),
        }
    }

    #[inline(always)]
    fn cell(&self, position: usize) -> Cell {
        Cell::on(self.layer_costs.layer.axis, position, self.line)
    }

    #[inline(always)]
    fn view(&self) -> RunView<'a> {
        self.request.conflicts.view(self.layer_costs.layer.index())
    }

    #[inline(always)]
    fn range(&self) -> &'a RunRange {
        &self.layer_costs.range
    }

    #[inline(always)]
    fn depth(&self) -> usize {
        self.range().depth(self.position)
    }
}
