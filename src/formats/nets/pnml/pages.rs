//! Gathers the nodes and arcs of a net from all its pages.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::transition::is_subprocess;
use crate::formats::text::xml_tree::Element;
use crate::run::Result;

#[derive(Clone, Copy)]
pub(super) enum ArcEnd {
    Place(usize),
    Transition(usize),
    /// A transition whose page takes its place, together with that page's own arcs.
    Expanded,
}

#[derive(Default)]
pub(super) struct Pages<'a> {
    /// Each with its id.
    pub places: Vec<(Element<'a>, &'a str)>,
    pub transitions: Vec<(Element<'a>, &'a str)>,
    pub arcs: Vec<Element<'a>>,
    pub final_markings: Vec<Element<'a>>,
    pub expanded: usize,
    nodes: FxHashMap<&'a str, ArcEnd>,
    /// The transitions whose ids are also those of places.
    namesakes: BTreeMap<&'a str, ArcEnd>,
    references: FxHashMap<&'a str, &'a str>,
}

impl<'a> Pages<'a> {
    pub fn gather(net: Element<'a>) -> Result<Self> {
        let (mut pages, mut filled_pages) = (Self::default(), FxHashSet::default());
        let (mut transitions, mut pending) = (Vec::new(), vec![(net, 0)]);
        while let Some((element, nets)) = pending.pop() {
            let id = || element.attribute("id").ok_or_else(|| element.error("this node has no id"));
            if element.is("net") || element.is("page") {
                if element.is("page")
                    && element.child("net").is_some_and(|net| net.child("transition").is_some())
                {
                    filled_pages.extend(element.attribute("id"));
                }
                pending.extend(
                    element
                        .children()
                        .rev()
                        .map(|child| (child, nets + usize::from(element.is("net")))),
                );
            } else if element.is("place") {
                // The net of a subprocess repeats the places around it.
                if nets == 1 || !matches!(pages.nodes.get(id()?), Some(ArcEnd::Place(_))) {
                    pages.add(element, id()?, ArcEnd::Place(pages.places.len()))?;
                    pages.places.push((element, id()?));
                }
            } else if element.is("transition") {
                transitions.push((element, id()?));
            } else if element.is("arc") {
                pages.arcs.push(element);
            } else if element.is("referencePlace") || element.is("referenceTransition") {
                pages.references.insert(id()?, element.attribute("ref").unwrap_or_default());
            } else if element.is("finalmarkings") {
                pages.final_markings.extend(element.all("marking"));
            }
        }
        for (element, id) in transitions {
            if is_subprocess(element) && filled_pages.contains(id) {
                pages.add(element, id, ArcEnd::Expanded)?;
                pages.expanded += 1;
            } else {
                pages.add(element, id, ArcEnd::Transition(pages.transitions.len()))?;
                pages.transitions.push((element, id));
            }
        }
        Ok(pages)
    }

    fn add(&mut self, element: Element<'a>, id: &'a str, node: ArcEnd) -> Result<()> {
        let is_namesake =
            matches!((self.nodes.get(id), node), (Some(ArcEnd::Place(_)), ArcEnd::Transition(_)));
        let earlier =
            if is_namesake { self.namesakes.insert(id, node) } else { self.nodes.insert(id, node) };
        match earlier {
            Some(_) => Err(element.error(format!("the id {id:?} is used twice"))),
            None => Ok(()),
        }
    }

    /// One id of both a place and a transition, if there is any.
    pub fn shared_id(&self) -> Option<&'a str> {
        self.namesakes.keys().next().copied()
    }

    /// An arc's source and target. An end with a shared id is of the kind that the other is not.
    pub fn ends(&self, arc: Element<'a>) -> Result<(ArcEnd, ArcEnd)> {
        let source = self.resolve(arc, "source")?;
        let target = self.resolve(arc, "target")?;
        let id = |end: &str| arc.attribute(end).unwrap_or_default();
        match (self.namesakes.get(id("source")), self.namesakes.get(id("target"))) {
            (Some(_), Some(_)) => Err(arc.error(format!(
                "the id {:?} is used twice, for a place and a transition, and this arc could start \
                 at either; give one of them another id",
                id("source")
            ))),
            (Some(&transition), None) if matches!(target, ArcEnd::Place(_)) => {
                Ok((transition, target))
            }
            (None, Some(&transition)) if matches!(source, ArcEnd::Place(_)) => {
                Ok((source, transition))
            }
            _ => Ok((source, target)),
        }
    }

    /// The node that an attribute of an element names, through any references.
    pub fn resolve(&self, element: Element<'a>, attribute: &str) -> Result<ArcEnd> {
        const LONGEST_CHAIN: usize = 1_000;
        let id = element.attribute(attribute).unwrap_or_default();
        let mut chain = std::iter::successors(Some(id), |id| self.references.get(id).copied())
            .take(LONGEST_CHAIN);
        let node = chain.find_map(|id| self.nodes.get(id).copied());
        node.ok_or_else(|| {
            element.error(format!("the {attribute} {id:?} is not a place or transition of the net"))
        })
    }
}
