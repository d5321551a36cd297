//! The net of a tree without weights. Each block takes a token from one place and puts it in another.

use super::{Block, BlockKind, ProcessTree};
use crate::formats::nets::draft::Draft;
use crate::formats::nets::routing::{BranchOdds, OptionalBranch, RoutedNet, RoutedTransition};
use crate::run::{Meter, Result};

struct BlockWriter<'a> {
    net: RoutedNet<'a>,
    titles: Vec<String>,
    /// By block, as its parent has set them. A block never gives its first place a token, nor takes one from
    /// its second.
    ends: Vec<[usize; 2]>,
}

pub(super) fn net_of(tree: &ProcessTree, meter: &Meter<'_>) -> Result<Draft> {
    let meter = meter.fresh_holding(tree.bytes);
    let mut net = RoutedNet::new(&meter);
    let sink = net.place("end");
    let mut writer = BlockWriter {
        net,
        titles: tree.titles(),
        ends: vec![[RoutedNet::SOURCE, sink]; tree.blocks.len()],
    };
    tree.blocks.iter().enumerate().try_for_each(|(index, block)| writer.write(index, block))?;
    writer.net.unweighted_draft()
}

impl BlockWriter<'_> {
    fn write(&mut self, index: usize, Block { kind, children, .. }: &Block) -> Result<()> {
        let ([from, to], title) = (self.ends[index], self.titles[index].clone());
        match kind {
            BlockKind::Activity(label) => {
                self.net.add(RoutedTransition::labelled(label, &[from], &[to]))?
            }
            BlockKind::Silent => self.net.route(title, &[from], &[to])?,
            BlockKind::Xor => children.iter().for_each(|&child| self.ends[child] = [from, to]),
            BlockKind::Sequence => {
                let mut before = from;
                for (rank, &child) in children.iter().enumerate() {
                    let after =
                        children.get(rank + 1).map_or(to, |&next| self.place("before", next));
                    (self.ends[child], before) = ([before, after], after);
                }
            }
            BlockKind::Loop | BlockKind::LoopWithExit => {
                let [before, after] = self.own_ends(children[0]);
                self.net.route(format!("enter {title}"), &[from], &[before])?;
                children[1..].iter().for_each(|&redo| self.ends[redo] = [after, before]);
                match children[..] {
                    [_, _, exit] if *kind == BlockKind::LoopWithExit => {
                        self.ends[exit] = [after, to]
                    }
                    _ => self.net.route(format!("leave {title}"), &[after], &[to])?,
                }
            }
            BlockKind::Concurrent => {
                let (starts, finishes) = self.branches(children);
                self.net.route(format!("split {title}"), &[from], &starts)?;
                self.net.route(format!("join {title}"), &finishes, &[to])?;
            }
            BlockKind::Or => {
                let (_, finishes) = self.branches(children);
                let branch = |&child: &usize| {
                    let [start, end] = self.ends[child];
                    OptionalBranch {
                        name: self.titles[child].clone(),
                        start,
                        end: Some(end),
                        odds: BranchOdds { first: 0.5, further: 0.5 },
                        passes: None,
                    }
                };
                let branches: Vec<OptionalBranch> = children.iter().map(branch).collect();
                self.net.choose_some(from, &branches, None, false)?;
                self.net.route(format!("join {title}"), &finishes, &[to])?;
            }
            BlockKind::Interleaved => {
                let turn = self.net.place(format!("turn in {title}"));
                let (mut waiting, mut done) = (vec![turn], vec![turn]);
                for &child in children {
                    let [before, after] = self.own_ends(child);
                    let [own_waiting, own_done] =
                        ["waiting for", "done with"].map(|words| self.place(words, child));
                    self.net.route(
                        format!("begin {}", self.titles[child]),
                        &[own_waiting, turn],
                        &[before],
                    )?;
                    self.net.route(
                        format!("finish {}", self.titles[child]),
                        &[after],
                        &[own_done, turn],
                    )?;
                    waiting.push(own_waiting);
                    done.push(own_done);
                }
                self.net.route(format!("split {title}"), &[from], &waiting)?;
                self.net.route(format!("join {title}"), &done, &[to])?;
            }
        }
        Ok(())
    }

    fn place(&mut self, words: &str, block: usize) -> usize {
        self.net.place(format!("{words} {}", self.titles[block]))
    }

    fn own_ends(&mut self, block: usize) -> [usize; 2] {
        self.ends[block] = ["before", "after"].map(|words| self.place(words, block));
        self.ends[block]
    }

    /// The place before each child, and the one after it.
    fn branches(&mut self, children: &[usize]) -> (Vec<usize>, Vec<usize>) {
        children
            .iter()
            .map(|&child| self.own_ends(child))
            .map(|[before, after]| (before, after))
            .unzip()
    }
}
