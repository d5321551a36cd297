//! PTML, the process trees of ProM and pm4py.

use rustc_hash::FxHashMap;

use super::{BlockKind, ProcessTree, blocks};
use crate::formats::input::Text;
use crate::formats::nets::draft::Draft;
use crate::formats::text::xml_tree::{Element, Tree};
use crate::run::{Result, counted};

/// These say who does the work, or how it looks.
const HARMLESS: [&str; 6] = ["resource", "role", "group", "originator", "variable", "processTree"];

struct Declared<'a> {
    element: Element<'a>,
    kind: BlockKind,
    /// Some writers give equal subtrees the same ids, and list each with its children.
    copies: usize,
    children: Vec<&'a str>,
}

pub(crate) fn read(text: &mut Text<'_>) -> Result<Draft> {
    let document = Tree::read(text)?;
    let root = document.root();
    let trees: Vec<Element<'_>> =
        if root.is("ptml") { root.all("processTree").collect() } else { vec![root] };
    let first = *trees
        .first()
        .ok_or_else(|| root.error("the PTML file has no <processTree>, and so no process tree"))?;
    let declared = declarations(first)?;
    let meter = &text.meter.fresh_holding(document.bytes());
    let mut tree = ProcessTree::default();
    let mut pending = vec![(first.attribute("root").unwrap_or_default(), first, None, 0)];
    while let Some((id, named_by, parent, depth)) = pending.pop() {
        let own = declared
            .get(id)
            .ok_or_else(|| named_by.error(format!("the tree has no node with the id {id:?}")))?;
        if depth >= declared.len() {
            return Err(own.element.error(format!("the node {id:?} is its own descendant")));
        }
        meter.check_nesting(depth).map_err(|error| own.element.locate(error))?;
        let children = own.children(id)?;
        let kind = match (&own.kind, children.len()) {
            // With more children, which only pm4py writes, all but the first are alternatives for redo.
            (BlockKind::Loop, 3) => BlockKind::LoopWithExit,
            (kind, _) => kind.clone(),
        };
        let index = tree.add(kind, parent, meter)?;
        pending.extend(
            children.iter().rev().map(|&child| (child, own.element, Some(index), depth + 1)),
        );
    }
    let mut draft = blocks::net_of(&tree, meter)?;
    if trees.len() > 1 {
        draft
            .warnings
            .push(format!("the file has {} trees, and only the first was read", trees.len()));
    }
    let conditions = first.all("expression").count();
    if conditions > 0 {
        let conditions = counted(conditions, "expression", "expressions");
        draft
            .warnings
            .push(format!("a net has no data, so the tree was read without its {conditions}"));
    }
    Ok(draft)
}

fn declarations(tree: Element<'_>) -> Result<FxHashMap<&str, Declared<'_>>> {
    let mut declared = FxHashMap::<&str, Declared<'_>>::default();
    for element in tree.children() {
        let (Some(kind), id) = (kind_of(element)?, element.attribute("id").unwrap_or_default())
        else {
            continue;
        };
        let first = || Declared { element, kind: kind.clone(), copies: 0, children: Vec::new() };
        let own = declared.entry(id).or_insert_with(first);
        if own.kind != kind {
            return Err(element.error(format!("the id {id:?} is used for two different nodes")));
        }
        own.copies += 1;
    }
    for edge in tree.all("parentsNode") {
        let [parent, child] =
            ["sourceId", "targetId"].map(|end| edge.attribute(end).unwrap_or_default());
        let unknown = || edge.error(format!("the tree has no node with the id {parent:?}"));
        declared.get_mut(parent).ok_or_else(unknown)?.children.push(child);
    }
    Ok(declared)
}

fn kind_of(element: Element<'_>) -> Result<Option<BlockKind>> {
    let name = element.name().to_lowercase();
    Ok(Some(match name.as_str() {
        "manualtask" => {
            BlockKind::Activity(element.attribute("name").unwrap_or_default().to_owned())
        }
        "automatictask" => BlockKind::Silent,
        // An event only passes on to its child.
        "sequence" | "timeoutevent" | "messageevent" => BlockKind::Sequence,
        "xor" | "def" | "deferredchoice" | "placeholder" => BlockKind::Xor,
        "and" => BlockKind::Concurrent,
        "or" => BlockKind::Or,
        "interleaved" => BlockKind::Interleaved,
        "xorloop" | "defloop" | "deferredloop" => BlockKind::Loop,
        // ProM's other elements link two ids, or belong to an expression.
        _ if element.attribute("sourceId").is_some()
            || name == "expression"
            || name.contains("property") =>
        {
            return Ok(None);
        }
        _ if HARMLESS.iter().any(|harmless| element.is(harmless)) => return Ok(None),
        _ => {
            let id = element.attribute("id").unwrap_or_default();
            return Err(element
                .error(format!("<{}> {id:?} is no known node of a process tree", element.name())));
        }
    }))
}

impl<'a> Declared<'a> {
    fn children(&self, id: &str) -> Result<&[&'a str]> {
        let fault = |what: &str| {
            Err(self.element.error(format!("<{}> {id:?} {what}", self.element.name())))
        };
        let once = &self.children[..self.children.len() / self.copies];
        let children =
            if once.repeat(self.copies) == self.children { once } else { &self.children };
        match children.len() {
            0 if !self.kind.is_leaf() => fault("has no children"),
            1.. if self.kind.is_leaf() => fault("is a task, but has children"),
            1 if self.kind == BlockKind::Loop => fault("needs the children do and redo"),
            _ if self.copies > 1 && children.len() != once.len() => {
                fault("is declared more than once, with different children")
            }
            _ => Ok(children),
        }
    }
}
