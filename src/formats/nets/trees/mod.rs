//! Process trees: [`ptml`], [`printed`] and the formats of [`lines`] give a tree, and [`blocks`] or [`races`] its net.

mod blocks;
pub(crate) mod lines;
pub(crate) mod printed;
pub(crate) mod ptml;
mod races;

use super::routing::short_name;
use crate::run::{Meter, Result};

#[derive(Clone, PartialEq)]
enum BlockKind {
    Activity(String),
    Silent,
    Sequence,
    Xor,
    Concurrent,
    /// One child or more, concurrently.
    Or,
    /// All children in any order, but one at a time.
    Interleaved,
    /// The first child, and then any number of times one of the others and the first again.
    Loop,
    /// A loop of the first two children, and then the third.
    LoopWithExit,
}

impl BlockKind {
    fn is_leaf(&self) -> bool {
        matches!(self, Self::Activity(_) | Self::Silent)
    }

    fn word(&self) -> &'static str {
        match self {
            Self::Activity(_) => "activity",
            Self::Silent => "tau",
            Self::Sequence => "sequence",
            Self::Xor => "xor",
            Self::Concurrent => "concurrent",
            Self::Or => "or",
            Self::Interleaved => "interleaved",
            Self::Loop | Self::LoopWithExit => "loop",
        }
    }
}

struct Block {
    kind: BlockKind,
    parent: usize,
    children: Vec<usize>,
    /// Of a leaf, if the tree has weights.
    weight: f64,
}

/// The root is the first block, and each comes before its children.
#[derive(Default)]
struct ProcessTree {
    blocks: Vec<Block>,
    bytes: usize,
}

impl ProcessTree {
    fn add(&mut self, kind: BlockKind, parent: Option<usize>, meter: &Meter<'_>) -> Result<usize> {
        let index = self.blocks.len();
        self.bytes += 512 + if let BlockKind::Activity(label) = &kind { label.len() } else { 0 };
        meter.check_memory(self.bytes)?;
        meter.tick(200)?;
        parent.into_iter().for_each(|parent| self.blocks[parent].children.push(index));
        self.blocks.push(Block {
            kind,
            parent: parent.unwrap_or(0),
            children: Vec::new(),
            weight: 1.0,
        });
        Ok(index)
    }

    /// By block, words that find it in a drawing of the tree, such as `loop of pay`.
    fn titles(&self) -> Vec<String> {
        let mut first_activity: Vec<Option<&str>> = vec![None; self.blocks.len()];
        for (index, block) in self.blocks.iter().enumerate().rev() {
            first_activity[index] = match &block.kind {
                BlockKind::Activity(label) => Some(short_name(label)),
                _ => block.children.iter().find_map(|&child| first_activity[child]),
            };
        }
        let of_operator =
            |index: usize| match (self.blocks[index].kind.word(), first_activity[index]) {
                (word, Some(activity)) => format!("{word} of {activity}"),
                (word, None) => word.to_owned(),
            };
        let title = |(index, block): (usize, &Block)| match &block.kind {
            BlockKind::Activity(label) => short_name(label).to_owned(),
            BlockKind::Silent if index > 0 => format!("tau in {}", of_operator(block.parent)),
            _ => of_operator(index),
        };
        self.blocks.iter().enumerate().map(title).collect()
    }
}
