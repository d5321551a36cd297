//! One process, as its nodes and sequence flows.

use rustc_hash::{FxHashMap, FxHashSet};

use super::elements::{
    described, flag, id_of, is_attached_flow, name_of, reference, refusal, without_prefix,
};

use crate::formats::nets::routing::BranchOdds;
use crate::formats::text::xml_tree::Element;
use crate::run::{Meter, Result, Warnings, counted};

/// These say nothing about which activity can come next.
const HARMLESS: &str = "association auditing categoryValueRef correlationSubscription dataInputAssociation dataObject \
    dataObjectReference dataOutputAssociation dataStore dataStoreReference documentation extensionElements group \
    humanPerformer incoming ioBinding ioSpecification laneSet monitoring multiInstanceLoopCharacteristics outgoing performer \
    potentialOwner property resourceRole standardLoopCharacteristics supportedInterfaceRef supports textAnnotation";
/// A task that is done a fixed number of times gets a transition for each.
pub(super) const MOST_ROUNDS: u64 = 1_000;

/// Probabilities by the ids of their flows and events.
pub(super) type Stated<'a> = FxHashMap<&'a str, f64>;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum FlowNodeKind {
    Task,
    /// One with content, or the process itself.
    Subprocess,
    Start,
    /// An intermediate event that waits for something.
    Catching,
    /// An intermediate event that does not, or an end event.
    Throwing,
    Boundary,
    Exclusive,
    Parallel,
    Inclusive,
}

/// How often an activity is done in a row.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Rounds {
    pub least: u64,
    pub most: Option<u64>,
}

impl Rounds {
    pub const ONCE: Self = Self { least: 1, most: Some(1) };
}

/// What an event does beside passing its token on.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum EventEffect {
    #[default]
    None,
    /// It ends a subprocess at once. The token goes on from a boundary event, or else from that subprocess.
    Ends {
        scope: usize,
        boundary: Option<usize>,
    },
    /// It also starts a token at this boundary event.
    Raises(usize),
    /// A boundary event that can come at any time of its activity.
    Interrupts,
    /// One that does not interrupt, and comes at most so many times.
    HappensUpTo(usize),
    HappensOften,
}

pub(super) struct FlowNode<'a> {
    pub element: Element<'a>,
    pub kind: FlowNodeKind,
    /// The subprocess that it is in.
    pub scope: usize,
    /// The nodes directly in it.
    pub members: Vec<usize>,
    pub incoming: Vec<usize>,
    pub outgoing: Vec<usize>,
    pub boundaries: Vec<usize>,
    pub rounds: Rounds,
    pub effect: EventEffect,
    /// The stated probability of a start or boundary event.
    pub chance: Option<f64>,
    /// The weight with which such an event comes, or with which a process starts at this node.
    pub race_weight: f64,
    /// Of a task, beside its boundary events.
    pub completing_weight: f64,
    /// The name of an event that a log may have among its activities.
    pub loggable: Option<&'a str>,
}

pub(super) struct SequenceFlow<'a> {
    pub element: Element<'a>,
    pub id: &'a str,
    pub source: usize,
    pub target: usize,
    pub condition: Option<&'a str>,
    pub is_default: bool,
    /// Whether its source can go on without it.
    pub is_optional: bool,
    /// At an exclusive split, `first` is its probability.
    pub odds: BranchOdds,
}

/// Which of its outgoing flows a node takes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum SplitKind {
    All,
    One,
    Some,
}

pub(super) struct Diagram<'a> {
    /// The process is the first, and each subprocess comes before its members.
    pub nodes: Vec<FlowNode<'a>>,
    pub flows: Vec<SequenceFlow<'a>>,
    pub by_id: FxHashMap<&'a str, usize>,
    /// By node.
    pub splits: Vec<SplitKind>,
}

impl<'a> Diagram<'a> {
    pub const PROCESS: usize = 0;

    pub fn read(
        process: Element<'a>,
        definitions: Element<'a>,
        stated: &Stated<'_>,
        warnings: &mut Warnings,
        meter: &Meter<'_>,
    ) -> Result<Self> {
        let (nodes, flows, by_id, splits) = Default::default();
        let mut diagram = Self { nodes, flows, by_id, splits };
        diagram.add_node(process, FlowNodeKind::Subprocess, Self::PROCESS)?;
        let (mut scope, mut flows) = (0, Vec::new());
        while let Some(&FlowNode { element, kind, .. }) = diagram.nodes.get(scope) {
            for child in element.children().filter(|_| kind == FlowNodeKind::Subprocess) {
                meter.tick(2_000)?;
                if child.is("sequenceFlow") {
                    flows.extend(is_attached_flow(child).then_some(child));
                } else if let Some(kind) = kind_of(child)? {
                    diagram.add_node(child, kind, scope)?;
                }
            }
            scope += 1;
        }
        for flow in flows {
            let ends = ["sourceRef", "targetRef"]
                .map(|end| diagram.by_id.get(reference(flow, end)?).copied());
            let [Some(source), Some(target)] = ends else {
                return Err(refusal(flow, "does not connect two nodes of its process"));
            };
            diagram.add_flow(flow, source, target)?;
        }
        diagram.splits =
            (0..diagram.nodes.len()).map(|node| diagram.settle_split(node, stated)).collect();
        warnings.extend(diagram.assumptions(definitions));
        Ok(diagram)
    }

    fn add_node(&mut self, element: Element<'a>, kind: FlowNodeKind, scope: usize) -> Result<()> {
        let index = self.nodes.len();
        if index != Self::PROCESS {
            if self.by_id.insert(without_prefix(id_of(element)), index).is_some() {
                return Err(refusal(element, "has the id of another node"));
            }
            self.nodes[scope].members.push(index);
        }
        let (rounds, effect) = (rounds_of(element, kind)?, EventEffect::None);
        let (members, incoming, outgoing, boundaries) = Default::default();
        self.nodes.push(FlowNode {
            element,
            kind,
            scope,
            members,
            incoming,
            outgoing,
            boundaries,
            rounds,
            effect,
            chance: None,
            race_weight: 1.0,
            completing_weight: 1.0,
            loggable: None,
        });
        Ok(())
    }

    pub fn add_flow(&mut self, element: Element<'a>, source: usize, target: usize) -> Result<()> {
        let (from, to) = (&self.nodes[source], &self.nodes[target]);
        if from.scope != to.scope {
            return Err(refusal(element, "crosses the border of a subprocess"));
        } else if to.kind == FlowNodeKind::Boundary || from.element.is("endEvent") {
            return Err(refusal(element, "leads into a boundary event or out of an end event"));
        }
        let (id, condition) = (id_of(element), element.label("conditionExpression").map(str::trim));
        let is_default = reference(from.element, "default") == Some(without_prefix(id));
        self.nodes[source].outgoing.push(self.flows.len());
        self.nodes[target].incoming.push(self.flows.len());
        self.flows.push(SequenceFlow {
            element,
            id,
            source,
            target,
            condition,
            is_default,
            is_optional: false,
            odds: BranchOdds { first: 1.0, further: 1.0 },
        });
        Ok(())
    }

    /// Marks a node's optional flows. Outside an exclusive gateway, a flow is always taken unless it has a condition
    /// or a probability under 1, or is the default beside such a flow.
    fn settle_split(&mut self, node: usize, stated: &Stated<'_>) -> SplitKind {
        let (FlowNode { kind, outgoing, .. }, flows) = (&self.nodes[node], &mut self.flows);
        if outgoing.len() < 2 || *kind == FlowNodeKind::Parallel {
            return SplitKind::All;
        }
        let has_condition = |&own: &usize| !flows[own].is_default && flows[own].condition.is_some();
        // Miners give an inclusive gateway no conditions, and mean any of its flows.
        let takes_any = *kind == FlowNodeKind::Exclusive
            || (*kind == FlowNodeKind::Inclusive && !outgoing.iter().any(has_condition));
        let is_open = |own: &usize| {
            let is_unsure =
                stated.get(without_prefix(flows[*own].id)).is_some_and(|&own| own < 1.0);
            takes_any || has_condition(own) || is_unsure
        };
        let (default, others): (Vec<usize>, Vec<usize>) =
            outgoing.iter().partition(|&&own| flows[own].is_default);
        let open: Vec<usize> = others.into_iter().filter(is_open).collect();
        if open.is_empty() {
            return SplitKind::All;
        }
        open.iter().chain(&default).for_each(|&own| flows[own].is_optional = true);
        match kind {
            FlowNodeKind::Exclusive => SplitKind::One,
            FlowNodeKind::Inclusive => SplitKind::Some,
            _ if outgoing.len() == 2 && !default.is_empty() => SplitKind::One,
            _ => SplitKind::Some,
        }
    }

    /// Transitions pass flows by their indices, and splits by these numbers.
    pub fn number_of_split(&self, node: usize) -> usize {
        self.flows.len() + node
    }

    /// They pass this one where they take a token from a node's entry, if a boundary event's chance rests on that.
    pub fn number_of_entry(&self, node: usize) -> usize {
        self.number_of_split(node) + self.nodes.len()
    }

    /// And this one where they decide for an event that has a chance.
    pub fn number_of_race(&self, event: usize) -> usize {
        self.number_of_entry(event) + self.nodes.len()
    }

    /// The subprocesses around a node, from the inside out, up to the process.
    pub fn scopes_around(&self, node: usize) -> impl Iterator<Item = usize> {
        let outer = |&own: &usize| (own != Self::PROCESS).then(|| self.nodes[own].scope);
        std::iter::successors(outer(&node), outer)
    }

    /// A node and all that is in it, however deep.
    pub fn with_content(&self, node: usize) -> impl Iterator<Item = usize> {
        let mut pending = vec![node];
        std::iter::from_fn(move || {
            pending.pop().inspect(|&own| pending.extend(&self.nodes[own].members))
        })
    }

    /// Where a subprocess starts: at one of its start events, or if it has none, at all nodes that no flow leads to.
    pub fn starts_of(&self, scope: usize) -> Result<(Vec<usize>, SplitKind)> {
        let is_event = |node: &FlowNode<'_>| {
            node.kind == FlowNodeKind::Start || flag(node.element, "instantiate") == Some(true)
        };
        let is_first = |&member: &usize| {
            let node = &self.nodes[member];
            node.kind == FlowNodeKind::Start
                || (node.incoming.is_empty() && node.kind != FlowNodeKind::Boundary)
        };
        let firsts = self.nodes[scope].members.iter().copied().filter(is_first);
        let (events, others): (Vec<usize>, Vec<usize>) =
            firsts.partition(|&own| is_event(&self.nodes[own]));
        match (events.is_empty(), others.first()) {
            (true, None) => {
                Err(refusal(self.nodes[scope].element, "has no node at which it starts"))
            }
            (true, Some(_)) => Ok((others, SplitKind::All)),
            (false, None) => Ok((events, SplitKind::One)),
            (false, Some(&stray)) => Err(refusal(
                self.nodes[stray].element,
                "has no incoming sequence flow, although there is a start event; connect it or remove it",
            )),
        }
    }

    fn assumptions(&self, definitions: Element<'a>) -> impl Iterator<Item = String> {
        let processes: FxHashSet<&str> = definitions
            .all("process")
            .filter(|own| own.child("sequenceFlow").is_some())
            .map(id_of)
            .collect();
        let tasks = || {
            self.nodes
                .iter()
                .filter(|node| node.kind == FlowNodeKind::Task)
                .map(|node| node.element)
        };
        let unnamed: Vec<_> = tasks().filter(|&own| name_of(own).is_none()).collect();
        let calling: Vec<_> = tasks()
            .filter(|&own| reference(own, "calledElement").is_some_and(|id| processes.contains(id)))
            .collect();
        let is_open = |node: &&FlowNode<'_>| {
            node.rounds.most.is_none()
                && node.element.child("multiInstanceLoopCharacteristics").is_some()
        };
        let open: Vec<_> = self.nodes.iter().filter(is_open).map(|node| node.element).collect();
        let kinds = [
            (unnamed, "no name, and so no event in a trace"),
            (calling, "another process to call, and became one activity"),
            (open, "several instances, which were taken to be any number from 1"),
        ];
        kinds.into_iter().filter_map(|(elements, what)| {
            let count = counted(elements.len(), "activity has", "activities have");
            Some(format!("{count} {what}, such as {}", described(*elements.first()?)))
        })
    }
}

fn kind_of(element: Element<'_>) -> Result<Option<FlowNodeKind>> {
    if HARMLESS.split(' ').any(|name| element.is(name)) {
        return Ok(None);
    }
    let is_several = |attribute: &str| {
        element.attribute(attribute).and_then(|own| own.trim().parse::<u64>().ok()) > Some(1)
    };
    let fault = match () {
        () if flag(element, "triggeredByEvent") == Some(true) => Some("is an event subprocess"),
        () if flag(element, "isForCompensation") == Some(true) => Some("is for compensation"),
        () if is_several("startQuantity") || is_several("completionQuantity") => {
            Some("takes or gives several tokens at once")
        }
        () if element.attribute("eventGatewayType") == Some("Parallel") => {
            Some("waits for all its events")
        }
        () => None,
    };
    if let Some(fault) = fault {
        return Err(refusal(element, &format!("{fault}, which cannot be read as a net")));
    }
    let has_content =
        || element.children().any(|child| !HARMLESS.split(' ').any(|name| child.is(name)));
    Ok(Some(match element.name().to_lowercase().as_str() {
        "subprocess" if has_content() => FlowNodeKind::Subprocess,
        "task" | "usertask" | "manualtask" | "servicetask" | "scripttask" | "businessruletask"
        | "sendtask" | "receivetask" | "callactivity" | "subprocess" => FlowNodeKind::Task,
        "startevent" => FlowNodeKind::Start,
        "intermediatecatchevent" => FlowNodeKind::Catching,
        "intermediatethrowevent" | "endevent" => FlowNodeKind::Throwing,
        "boundaryevent" => FlowNodeKind::Boundary,
        "exclusivegateway" | "eventbasedgateway" => FlowNodeKind::Exclusive,
        "parallelgateway" => FlowNodeKind::Parallel,
        "inclusivegateway" => FlowNodeKind::Inclusive,
        _ => return Err(refusal(element, "cannot be read as a net")),
    }))
}

fn rounds_of(element: Element<'_>, kind: FlowNodeKind) -> Result<Rounds> {
    let count = |text: Option<&str>| text?.trim().parse::<u64>().ok().filter(|&count| count > 0);
    let rounds = match (
        element.child("standardLoopCharacteristics"),
        element.child("multiInstanceLoopCharacteristics"),
    ) {
        (Some(marker), _) => Rounds {
            least: u64::from(flag(marker, "testBefore") != Some(true)),
            most: count(marker.attribute("loopMaximum")),
        },
        (None, Some(marker)) => {
            // The instances of one task show the same events, whether they run together or in turn.
            if kind == FlowNodeKind::Subprocess && flag(marker, "isSequential") != Some(true) {
                return Err(refusal(
                    element,
                    "has several instances at the same time, which cannot be read as a net",
                ));
            }
            let most = count(marker.label("loopCardinality"));
            Rounds {
                least: most.filter(|_| marker.label("completionCondition").is_none()).unwrap_or(1),
                most,
            }
        }
        (None, None) => Rounds::ONCE,
    };
    match rounds.most {
        Some(2..) if kind == FlowNodeKind::Subprocess => {
            Err(refusal(element, "counts its rounds, which only a task can be read with"))
        }
        Some(most) if most > MOST_ROUNDS => Err(refusal(
            element,
            &format!("counts more than {MOST_ROUNDS} rounds; remove that limit"),
        )),
        _ => Ok(rounds),
    }
}
