//! The net of a tree with weights. In Ebi's semantics all leaves that can go next race, and so does ending.
//!
//! A silent transition for routing would join that race and change its odds. So the net has none, and a leaf has
//! one transition for each **way in**: each set of places that enables it. A loop, say, is left by whatever follows it.

use super::{BlockKind, ProcessTree};
use crate::formats::nets::draft::Draft;
use crate::formats::nets::routing::{RoutedNet, RoutedTransition};
use crate::run::{Meter, Result};

/// Of those of one block, no two are ever marked together.
#[derive(Clone)]
struct WayIn {
    takes: Vec<usize>,
    /// For the other branches, if this starts a block that has several.
    gives: Vec<usize>,
}

struct RaceWriter<'a> {
    tree: &'a ProcessTree,
    net: RoutedNet<'a>,
    titles: Vec<String>,
    /// By block: the place that it marks when it is over, if it needs no more than one.
    after: Vec<usize>,
    /// By child of a block with several branches: its place before it starts, and after another has taken its turn.
    waiting: Vec<usize>,
    done: Vec<usize>,
    /// By block, each marking of its own places in which it may end.
    endings: Vec<Vec<Vec<usize>>>,
    held_bytes: usize,
}

pub(super) fn net_of(tree: &ProcessTree, ending_weight: f64, meter: &Meter<'_>) -> Result<Draft> {
    let (meter, count) = (meter.fresh_holding(tree.bytes), tree.blocks.len());
    let [after, waiting, done] = [(); 3].map(|()| vec![0; count]);
    let (net, titles, endings) = (RoutedNet::new(&meter), tree.titles(), vec![Vec::new(); count]);
    let mut writer = RaceWriter { tree, net, titles, after, waiting, done, endings, held_bytes: 0 };
    (0..count).for_each(|index| writer.add_places(index));
    (0..count).rev().try_for_each(|index| writer.find_endings(index))?;
    let mut ways_in = vec![Vec::new(); count];
    ways_in[0].push(WayIn { takes: vec![RoutedNet::SOURCE], gives: Vec::new() });
    (0..count).try_for_each(|index| writer.write(index, &mut ways_in))?;
    let sink = writer.net.place("end");
    for ending in &writer.endings[0] {
        writer.net.add(RoutedTransition::silent("end", ending, &[sink]).weighted(ending_weight))?;
    }
    writer.net.keep_used_places(RoutedNet::SOURCE);
    Ok(writer.net.draft())
}

impl RaceWriter<'_> {
    /// Blocks that the same things follow share their place.
    fn add_places(&mut self, index: usize) {
        let parent = &self.tree.blocks[self.tree.blocks[index].parent];
        let mut place = |words: &str| self.net.place(format!("{words} {}", self.titles[index]));
        self.after[index] = match parent.kind {
            _ if index == 0 => place("after"),
            BlockKind::Xor => self.after[self.tree.blocks[index].parent],
            BlockKind::Sequence if parent.children.last() == Some(&index) => {
                self.after[self.tree.blocks[index].parent]
            }
            BlockKind::Concurrent | BlockKind::Or | BlockKind::Interleaved => {
                (self.waiting[index], self.done[index]) = (place("before"), place("done with"));
                place("after")
            }
            _ => place("after"),
        };
    }

    /// For so many lists of places, of this length.
    fn reserve(&mut self, lists: usize, length: usize) -> Result<()> {
        let bytes = lists.saturating_mul(64 + 8 * length);
        self.held_bytes = self.held_bytes.saturating_add(bytes);
        self.net.check_room_for(self.held_bytes)?;
        self.net.meter.tick(bytes)
    }

    fn find_endings(&mut self, index: usize) -> Result<()> {
        let block = &self.tree.blocks[index];
        let children = &block.children[..];
        let of_all = |children: &[usize]| {
            children.iter().flat_map(|&child| self.endings[child].clone()).collect()
        };
        let mut endings: Vec<Vec<usize>> = match block.kind {
            BlockKind::Activity(_) | BlockKind::Silent => vec![vec![self.after[index]]],
            BlockKind::Xor => of_all(children),
            BlockKind::Sequence => of_all(&children[children.len() - 1..]),
            BlockKind::Loop | BlockKind::LoopWithExit => of_all(&children[..1]),
            BlockKind::Interleaved => {
                let mut endings = Vec::new();
                for &last in children {
                    let others = Self::of_others(&self.done, children, last);
                    self.reserve(self.endings[last].len(), children.len())?;
                    endings
                        .extend(self.endings[last].iter().map(|own| [&own[..], &others].concat()));
                }
                endings
            }
            BlockKind::Concurrent | BlockKind::Or => {
                let mut endings = vec![Vec::new()];
                for &child in children {
                    let mut own = self.endings[child].clone();
                    own.extend((block.kind == BlockKind::Or).then(|| vec![self.waiting[child]]));
                    let length = longest(&endings) + longest(&own);
                    self.reserve(endings.len().saturating_mul(own.len()), length)?;
                    endings = endings
                        .iter()
                        .flat_map(|so_far| own.iter().map(move |more| [&so_far[..], more].concat()))
                        .collect();
                }
                // The last is the one in which no branch has started.
                endings.truncate(endings.len() - usize::from(block.kind == BlockKind::Or));
                endings
            }
        };
        endings.sort_unstable();
        endings.dedup();
        self.reserve(endings.len(), longest(&endings))?;
        self.endings[index] = endings;
        Ok(())
    }

    fn of_others(places: &[usize], children: &[usize], own: usize) -> Vec<usize> {
        children.iter().filter(|&&other| other != own).map(|&other| places[other]).collect()
    }

    fn after_any(&self, blocks: &[usize]) -> impl Iterator<Item = WayIn> {
        let endings = blocks.iter().flat_map(|&block| &self.endings[block]);
        endings.map(|ending| WayIn { takes: ending.clone(), gives: Vec::new() })
    }

    /// Writes a leaf's transitions, or hands the ways in down to an operator's children.
    fn write(&mut self, index: usize, ways_in: &mut [Vec<WayIn>]) -> Result<()> {
        let (block, own) = (&self.tree.blocks[index], std::mem::take(&mut ways_in[index]));
        let children = &block.children[..];
        for WayIn { takes, gives } in own.iter().filter(|_| block.kind.is_leaf()) {
            let outputs = [&[self.after[index]], &gives[..]].concat();
            let transition = match &block.kind {
                BlockKind::Activity(label) => RoutedTransition::labelled(label, takes, &outputs),
                _ => RoutedTransition::silent(&self.titles[index], takes, &outputs),
            };
            self.net.add(transition.weighted(block.weight))?;
        }
        for (rank, &child) in children.iter().enumerate() {
            let ways: Vec<WayIn> = match (&block.kind, rank) {
                (BlockKind::Xor, _) | (BlockKind::Sequence, 0) => own.clone(),
                (BlockKind::Sequence, _) => self.after_any(&children[rank - 1..rank]).collect(),
                (BlockKind::Loop, 0) => {
                    own.iter().cloned().chain(self.after_any(&children[1..])).collect()
                }
                (BlockKind::Loop, _) => self.after_any(&children[..1]).collect(),
                (kind, _) => self.ways_into_branch(kind, children, child, &own),
            };
            let length = ways.iter().map(|way| way.takes.len() + way.gives.len()).max();
            self.reserve(ways.len(), length.unwrap_or(0))?;
            ways_in[child] = ways;
        }
        Ok(())
    }

    fn ways_into_branch(
        &self,
        kind: &BlockKind,
        children: &[usize],
        child: usize,
        into_block: &[WayIn],
    ) -> Vec<WayIn> {
        let others = Self::of_others(&self.waiting, children, child);
        let as_first = |way: &WayIn| WayIn {
            takes: way.takes.clone(),
            gives: [&way.gives[..], &others].concat(),
        };
        let mut ways: Vec<WayIn> = into_block.iter().map(as_first).collect();
        let waiting = self.waiting[child];
        if *kind != BlockKind::Interleaved {
            ways.extend(
                (children.len() > 1).then(|| WayIn { takes: vec![waiting], gives: Vec::new() }),
            );
            return ways;
        }
        for &other in children.iter().filter(|&&other| other != child) {
            let after_it = |ending: &Vec<usize>| WayIn {
                takes: [&ending[..], &[waiting]].concat(),
                gives: vec![self.done[other]],
            };
            ways.extend(self.endings[other].iter().map(after_it));
        }
        ways
    }
}

fn longest(lists: &[Vec<usize>]) -> usize {
    lists.iter().map(Vec::len).max().unwrap_or(0)
}
