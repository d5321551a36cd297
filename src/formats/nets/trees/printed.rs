//! A process tree as pm4py prints it: `->( 'a', *( 'b', tau ) )`.

use super::{BlockKind, ProcessTree, blocks};
use crate::formats::input::Text;
use crate::formats::nets::draft::Draft;
use crate::formats::text::lines::Lines;
use crate::formats::text::number::excerpt;
use crate::run::{Error, Meter, Result};

/// The operator that a text starts with, and what follows its bracket.
fn operator(text: &str) -> Option<(BlockKind, &str)> {
    use BlockKind::{Concurrent, Interleaved, Loop, Or, Sequence, Xor};
    let all = [
        ("->", Sequence),
        ("X", Xor),
        ("+", Concurrent),
        ("*", Loop),
        ("O", Or),
        ("<>", Interleaved),
    ];
    all.into_iter().find_map(|(sign, kind)| {
        Some((kind, text.strip_prefix(sign)?.trim_start().strip_prefix('(')?))
    })
}

/// A table's header may start like a tree, as with `X(east,north)`, but it goes on otherwise.
pub(crate) fn starts_like_one(start: &str) -> bool {
    operator(start.trim_start()).is_some_and(|(_, rest)| {
        let rest = rest.trim_start();
        let is_unquoted =
            rest.starts_with("tau") || (rest.contains(',') && rest.trim_end().ends_with(')'));
        rest.starts_with(['\'', '"']) || operator(rest).is_some() || is_unquoted
    })
}

pub(crate) fn read(text: &mut Text<'_>) -> Result<Draft> {
    let (meter, mut whole) = (text.meter, String::new());
    Lines::parse(text, |lines| {
        while let Some(line) = lines.raw()? {
            whole.extend([line, "\n"]);
            meter.check_memory(whole.len())?;
        }
        Ok(())
    })?;
    let mut rest = whole.trim();
    let tree = nodes(&mut rest, meter).map_err(|error| {
        let before = &whole[..whole.trim_end().len() - rest.len()];
        let in_line = before.rsplit('\n').next().unwrap_or_default();
        error
            .on_line(1 + before.matches('\n').count() as u64)
            .in_column(1 + in_line.chars().count() as u64)
    })?;
    blocks::net_of(&tree, meter)
}

/// Leaves `rest` at the fault, if there is one.
fn nodes(rest: &mut &str, meter: &Meter<'_>) -> Result<ProcessTree> {
    let (mut tree, mut open) = (ProcessTree::default(), Vec::new());
    loop {
        *rest = rest.trim_start();
        let (kind, after) = operator(rest).map_or_else(|| leaf(rest), Ok)?;
        let index = tree.add(kind, open.last().copied(), meter)?;
        *rest = after.trim_start();
        if !tree.blocks[index].kind.is_leaf() {
            open.push(index);
            meter.check_nesting(open.len())?;
            continue;
        }
        while let Some((after, &closed)) = rest.strip_prefix(')').zip(open.last()) {
            if tree.blocks[closed].kind == BlockKind::Loop && tree.blocks[closed].children.len() < 2
            {
                return Err(Error::input("a loop needs the children do and redo"));
            }
            open.pop();
            *rest = after.trim_start();
        }
        *rest = match (open.is_empty(), rest.strip_prefix(',')) {
            (true, _) if rest.is_empty() => return Ok(tree),
            (true, _) => {
                return Err(Error::input(format!("{} follows the process tree", excerpt(rest))));
            }
            (false, Some(after)) => after,
            (false, None) => {
                return Err(Error::input(
                    "the process tree needs a comma or a closing bracket here",
                ));
            }
        };
    }
}

/// pm4py escapes nothing, so a name ends at the first quote that only brackets part from a comma or the end. Its older versions
/// have no quotes.
fn leaf(text: &str) -> Result<(BlockKind, &str)> {
    let activity = |name: &str| BlockKind::Activity(name.to_owned());
    if let Some(quote) = text.chars().next().filter(|own| ['\'', '"'].contains(own)) {
        let mut ends = text.match_indices(quote).skip(1).map(|(at, _)| at);
        let after =
            |at: &usize| text[at + 1..].chars().find(|&own| own != ')' && !own.is_whitespace());
        let end = ends.find(|at| after(at).is_none_or(|own| own == ','));
        let end = end.ok_or_else(|| Error::input("a quote in the process tree is never closed"))?;
        return Ok((activity(&text[1..end]), &text[end + 1..]));
    }
    let (name, after) = text.split_at(text.find([',', ')', '(']).unwrap_or(text.len()));
    match name.trim() {
        name if name.is_empty() || after.starts_with('(') => Err(Error::input(format!(
            "{} is neither an activity in quotes, `tau` nor an operator of a process tree",
            excerpt(text)
        ))),
        "tau" | "τ" => Ok((BlockKind::Silent, after)),
        name => Ok((activity(name), after)),
    }
}
