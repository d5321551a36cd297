//! An LDLf formula, in which each path is a small automaton of **points**.
//!
//! A point is the formula "the path can go on from here to where its goal holds". Tests consume
//! nothing, so under a star points depend on each other at one position. Their value is then the
//! least fixpoint, which no cycle of tests can make true by itself.

use crate::model::Names;
use crate::run::{Meter, Result};
use crate::spec::dfa::Specification;
use crate::spec::obligations::Obligations;
use crate::spec::progression::{Id, Progression, TRUE, both, either, not};

enum LdlNode {
    True,
    Activity(u32),
    And(Id, Id),
    /// It holds if one of its edges does.
    Point(Vec<PathEdge>),
}

#[derive(Clone, Copy)]
struct PathEdge {
    condition: Id,
    /// Whether the target is to hold after the current activity, and not before it.
    consumes: bool,
    target: Id,
}

/// A path that has no goal yet.
pub(super) struct Path {
    entry: Id,
    exit: Id,
    points: Vec<Id>,
}

pub(super) struct LdlFormula {
    nodes: Vec<LdlNode>,
    /// Nodes that are worked out together, each group after those that it depends on.
    groups: Vec<Vec<Id>>,
}

impl Default for LdlFormula {
    fn default() -> Self {
        Self { nodes: vec![LdlNode::True], groups: vec![vec![TRUE]] }
    }
}

fn merged(first: Vec<Id>, second: Vec<Id>) -> Vec<Id> {
    let (mut longer, shorter) =
        if first.len() < second.len() { (second, first) } else { (first, second) };
    longer.extend(shorter);
    longer
}

impl LdlFormula {
    fn add(&mut self, node: LdlNode) -> Id {
        self.nodes.push(node);
        2 * (self.nodes.len() as Id - 1)
    }

    fn add_alone(&mut self, node: LdlNode) -> Id {
        let id = self.add(node);
        self.groups.push(vec![id]);
        id
    }

    fn link(&mut self, point: Id, target: Id) {
        if let LdlNode::Point(edges) = &mut self.nodes[point as usize / 2] {
            edges.push(PathEdge { condition: TRUE, consumes: false, target });
        }
    }

    pub fn activity(&mut self, activity: u32) -> Id {
        self.add_alone(LdlNode::Activity(activity))
    }

    pub fn and(&mut self, left: Id, right: Id) -> Id {
        self.add_alone(LdlNode::And(left, right))
    }

    pub fn implies(&mut self, left: Id, right: Id) -> Id {
        not(self.and(left, not(right)))
    }

    pub fn after_any_step(&mut self, target: Id) -> Id {
        self.add_alone(LdlNode::Point(vec![PathEdge { condition: TRUE, consumes: true, target }]))
    }

    pub fn end(&mut self) -> Id {
        not(self.after_any_step(TRUE))
    }

    fn edge(&mut self, condition: Id, consumes: bool) -> Path {
        let exit = self.add(LdlNode::Point(Vec::new()));
        let entry = self.add(LdlNode::Point(vec![PathEdge { condition, consumes, target: exit }]));
        Path { entry, exit, points: vec![exit, entry] }
    }

    pub fn step(&mut self, condition: Id) -> Path {
        self.edge(condition, true)
    }

    pub fn test(&mut self, condition: Id) -> Path {
        self.edge(condition, false)
    }

    pub fn sequence(&mut self, first: Path, second: Path) -> Path {
        self.link(first.exit, second.entry);
        Path { entry: first.entry, exit: second.exit, points: merged(first.points, second.points) }
    }

    pub fn union(&mut self, first: Path, second: Path) -> Path {
        let [entry, exit] = [(); 2].map(|()| self.add(LdlNode::Point(Vec::new())));
        for part in [&first, &second] {
            self.link(entry, part.entry);
            self.link(part.exit, exit);
        }
        Path { entry, exit, points: merged(merged(first.points, second.points), vec![entry, exit]) }
    }

    pub fn star(&mut self, body: Path) -> Path {
        let hub = self.add(LdlNode::Point(Vec::new()));
        self.link(hub, body.entry);
        self.link(body.exit, hub);
        Path { entry: hub, exit: hub, points: merged(body.points, vec![hub]) }
    }

    pub fn diamond(&mut self, mut path: Path, goal: Id) -> Id {
        self.link(path.exit, goal);
        path.points.sort_unstable();
        self.groups.push(path.points);
        path.entry
    }

    pub fn compile(
        &self,
        root: Id,
        text: &str,
        activities: Names,
        meter: &Meter<'_>,
    ) -> Result<Specification> {
        let needed = self.needed(root);
        let holds = |value: &Obligations| *value == Obligations::constant(true);
        let on_empty_trace = self.values(None, &needed, meter)?.iter().map(holds).collect();
        let after = |activity: u32, meter: &Meter<'_>| self.values(Some(activity), &needed, meter);
        Progression { root, on_empty_trace, after: &after }.compile(text, activities, meter)
    }

    /// A negation can be exponentially larger than its formula, so it is worked out only if needed.
    fn needed(&self, root: Id) -> Vec<bool> {
        let (mut needed, mut pending) = (vec![false; 2 * self.nodes.len()], vec![root]);
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut needed[id as usize], true) {
                let parts: Vec<Id> = match &self.nodes[id as usize / 2] {
                    LdlNode::True | LdlNode::Activity(_) => continue,
                    LdlNode::And(left, right) => vec![*left, *right],
                    LdlNode::Point(edges) => {
                        edges.iter().flat_map(|edge| [edge.condition, edge.target]).collect()
                    }
                };
                pending.extend(parts.into_iter().map(|part| part ^ (id & 1)));
            }
        }
        needed
    }

    /// Skips the points that only lead on, so that alternatives which meet again are one obligation.
    fn past_links(&self, mut id: Id) -> Id {
        while let LdlNode::Point(edges) = &self.nodes[id as usize / 2]
            && let [PathEdge { condition: TRUE, consumes: false, target }] = edges[..]
        {
            id = target ^ (id & 1);
        }
        id
    }

    /// By id, what must hold after the activity. Without one, the trace has ended.
    fn values(
        &self,
        activity: Option<u32>,
        needed: &[bool],
        meter: &Meter<'_>,
    ) -> Result<Vec<Obligations>> {
        let mut values: Vec<_> =
            (0..needed.len()).map(|id| Obligations::constant(id % 2 == 1)).collect();
        let mut bytes = 0;
        for group in &self.groups {
            let signed = group.iter().flat_map(|&id| [id, not(id)]);
            let mut members: Vec<Id> = signed.filter(|&id| needed[id as usize]).collect();
            let mut has_changed = true;
            while std::mem::take(&mut has_changed) {
                for &id in &members {
                    let value = self.value(id, activity, &values, meter)?;
                    has_changed |= value != values[id as usize] && group.len() > 1;
                    bytes += value.bytes().saturating_sub(values[id as usize].bytes());
                    meter.check_memory(bytes)?;
                    values[id as usize] = value;
                }
                // Sequences lead to later points, and unions to earlier ones.
                members.reverse();
            }
        }
        Ok(values)
    }

    fn value(
        &self,
        id: Id,
        activity: Option<u32>,
        values: &[Obligations],
        meter: &Meter<'_>,
    ) -> Result<Obligations> {
        let (sign, is_positive) = (id & 1, id & 1 == 0);
        let part = |part: Id| &values[(part ^ sign) as usize];
        match &self.nodes[id as usize / 2] {
            LdlNode::True => Ok(Obligations::constant(is_positive)),
            LdlNode::Activity(own) => {
                Ok(Obligations::constant((Some(*own) == activity) == is_positive))
            }
            LdlNode::And(left, right) => both(id, part(*left), part(*right), meter),
            LdlNode::Point(edges) => {
                let mut any = Obligations::constant(!is_positive);
                for edge in edges.iter().filter(|edge| !edge.consumes || activity.is_some()) {
                    let later = edge
                        .consumes
                        .then(|| Obligations::single(self.past_links(edge.target) ^ sign));
                    let target = later.as_ref().unwrap_or(part(edge.target));
                    any = either(id, &any, &both(id, part(edge.condition), target, meter)?, meter)?;
                }
                Ok(any)
            }
        }
    }
}
