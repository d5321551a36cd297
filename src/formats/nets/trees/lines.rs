//! Process trees with one node a line: Ebi's, which count each operator's children, and those of ProM's
//! Inductive Miner, which indent them.

use super::{BlockKind, ProcessTree, blocks, races};
use crate::formats::input::Text;
use crate::formats::nets::draft::Draft;
use crate::formats::text::lines::Lines;
use crate::formats::text::number::excerpt;
use crate::run::{Error, Meter, Result};

pub(crate) const HEADER: &str = "process tree";
pub(crate) const WEIGHTED_HEADER: &str = "stochastic process tree";

fn operator(word: &str) -> Option<BlockKind> {
    use BlockKind::{Concurrent, Interleaved, Loop, Or, Sequence, Xor};
    [Sequence, Xor, Concurrent, Or, Interleaved, Loop].into_iter().find(|kind| kind.word() == word)
}

pub(crate) fn read_counted(text: &mut Text<'_>) -> Result<Draft> {
    let meter = text.meter;
    let (tree, ending_weight) = Lines::parse(text, |lines| {
        let is_weighted = !lines.skip(HEADER)? && lines.skip(WEIGHTED_HEADER)?;
        let tree = counted_nodes(lines, is_weighted, meter)?;
        let has_ending = is_weighted && !tree.blocks.is_empty();
        let ending_weight =
            has_ending.then(|| weight(lines, "the weight of termination")).transpose()?;
        lines.expect_end("the tree")?;
        Ok((tree, ending_weight))
    })?;
    match ending_weight {
        _ if tree.blocks.is_empty() => Ok(Draft::without_traces()),
        Some(weight) => races::net_of(&tree, weight, meter),
        None => blocks::net_of(&tree, meter),
    }
}

fn weight(lines: &mut Lines<'_, '_>, what: &str) -> Result<f64> {
    match lines.number(what)? {
        weight if weight > 0.0 => Ok(weight),
        other => Err(Error::input(format!("{what} is {other}, but must be above 0"))),
    }
}

fn counted_nodes(
    lines: &mut Lines<'_, '_>,
    is_weighted: bool,
    meter: &Meter<'_>,
) -> Result<ProcessTree> {
    // Each open operator, with its number of children.
    let (mut tree, mut open) = (ProcessTree::default(), Vec::<(usize, u64)>::new());
    loop {
        let line = match open.is_empty() {
            true => lines.next()?,
            false => Some(lines.expect("a node of the process tree")?),
        };
        let Some(line) = line.map(str::trim_start) else { return Ok(tree) };
        let kind = match line.strip_prefix("activity ") {
            Some(label) => BlockKind::Activity(label.to_owned()),
            None if line.trim_end() == "tau" => BlockKind::Silent,
            None => operator(line.trim_end()).ok_or_else(|| {
                Error::input(format!(
                    "{} is neither `activity X`, `tau` nor an operator of a process tree",
                    excerpt(line)
                ))
            })?,
        };
        let index = tree.add(kind, open.last().map(|&(parent, _)| parent), meter)?;
        if !tree.blocks[index].kind.is_leaf() {
            match lines.count("the number of children in the process tree")? {
                0 => return Err(Error::input("an operator needs at least one child")),
                children => open.push((index, children)),
            }
            meter.check_nesting(open.len())?;
        } else if is_weighted {
            tree.blocks[index].weight = weight(lines, "the weight of a leaf")?;
        }
        while open
            .pop_if(|&mut (parent, count)| tree.blocks[parent].children.len() as u64 == count)
            .is_some()
        {}
        if open.is_empty() {
            return Ok(tree);
        }
    }
}

/// Whether a text starts with an operator and an indented child.
pub(crate) fn is_indented(start: &str) -> bool {
    let mut lines = start.lines();
    lines.next().and_then(|first| operator(first.trim_end())).is_some()
        && lines.next().is_some_and(|second| indentation(second) > 0)
}

fn indentation(line: &str) -> usize {
    let blank = if line.starts_with('\t') { '\t' } else { ' ' };
    line.len() - line.trim_start_matches(blank).len()
}

pub(crate) fn read_indented(text: &mut Text<'_>) -> Result<Draft> {
    let meter = text.meter;
    // The nodes that may get another child, each with its indentation.
    let (mut tree, mut open) = (ProcessTree::default(), Vec::<(usize, usize)>::new());
    Lines::parse(text, |lines| {
        while let Some(mut line) = lines.raw()?.map(str::to_owned) {
            // A quoted name may go on over several lines.
            let mut is_open = line.matches('"').count() % 2 == 1;
            while is_open {
                let more = lines.raw()?.ok_or_else(|| Error::input("a quote is never closed"))?;
                is_open = more.matches('"').count() % 2 == 0;
                line.extend(["\n", more]);
                meter.check_line(line.len())?;
            }
            if line.trim().is_empty() {
                continue;
            }
            let depth = indentation(&line);
            while open.pop_if(|&mut (_, own)| own >= depth).is_some() {}
            let parent = open.last().map(|&(parent, _)| parent);
            match parent {
                None if !tree.blocks.is_empty() => {
                    return Err(Error::input("the process tree has a second root"));
                }
                Some(parent) if tree.blocks[parent].kind.is_leaf() => {
                    return Err(Error::input(
                        "this line is indented below one that is no operator",
                    ));
                }
                _ => {}
            }
            let kind = match &line[depth..] {
                "tau" => BlockKind::Silent,
                word => {
                    operator(word.trim_end()).unwrap_or_else(|| BlockKind::Activity(unquoted(word)))
                }
            };
            open.push((tree.add(kind, parent, meter)?, depth));
            meter.check_nesting(open.len())?;
        }
        Ok(())
    })?;
    for index in 0..tree.blocks.len() {
        let block = &mut tree.blocks[index];
        match (&block.kind, block.children.len()) {
            // ProM does not quote every activity that is named like an operator.
            (kind, 0) if !kind.is_leaf() => {
                block.kind = BlockKind::Activity(kind.word().to_owned())
            }
            // It leaves out a loop's last children if they are silent.
            (BlockKind::Loop, 1) => _ = tree.add(BlockKind::Silent, Some(index), meter)?,
            (BlockKind::Loop, 3) => block.kind = BlockKind::LoopWithExit,
            (BlockKind::Loop, 4..) => {
                return Err(Error::input("a loop has more children than do, redo and exit"));
            }
            _ => {}
        }
    }
    blocks::net_of(&tree, meter)
}

/// ProM quotes a name as CSV does, and once more if it has an apostrophe.
fn unquoted(name: &str) -> String {
    fn inner(text: &str) -> Option<&str> {
        text.strip_prefix('"')?.strip_suffix('"')
    }
    let name = inner(name).filter(|_| name.contains('\'')).unwrap_or(name);
    inner(name).map_or_else(|| name.to_owned(), |quoted| quoted.replace("\"\"", "\""))
}
